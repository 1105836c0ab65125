/** One browser with a few tabs. Each page gets a profile of its own, so no page sees what another has stored. */
import PQueue from "p-queue";
import type { Browser } from "playwright-core";
import type { FetchOptions, HttpClient } from "../fetch/client.ts";
import type { Fetched } from "../fetch/http.ts";
import { launch } from "./launch.ts";
import { SubresourceFetcher } from "./subresource-fetcher.ts";
import { type Rendered, Tab, type TabOptions } from "./tab.ts";

export interface RenderOptions extends FetchOptions {
  concurrency?: number;
}

export interface Renderer {
  /** Throws only when the run is stopped. */
  render(address: string, fetched: Fetched): Promise<Rendered>;
  close(): Promise<void>;
}

/** Each tab is a process of some hundred MB. */
const MAX_TABS = 4;

const PROFILE = {
  // Search engines do not scroll. They make the window tall, so that lazy content loads.
  viewport: { width: 1280, height: 4000 },
  serviceWorkers: "block",
  acceptDownloads: false,
} as const;

async function renderIn(
  browser: Browser,
  options: TabOptions,
  address: string,
  fetched: Fetched,
): Promise<Rendered> {
  const context = await browser.newContext(PROFILE);
  try {
    const page = await context.newPage();
    return await new Tab(page, await context.newCDPSession(page), options).render(address, fetched);
  } finally {
    // Closing ends the page's process, even one that spins.
    await context.close().catch(() => undefined);
  }
}

export async function startRenderer(client: HttpClient, given: RenderOptions): Promise<Renderer> {
  const { timeout, concurrency = MAX_TABS, allowPost = false } = given;
  const timeoutMs = timeout * 1000;
  const fetcher = new SubresourceFetcher(client, timeoutMs, concurrency);
  const options = { client, fetcher, allowPost, timeoutMs, concurrency };
  const tabs = new PQueue({ concurrency: Math.min(concurrency, MAX_TABS) });
  const start = (): Promise<Browser> => launch(client.scope.given.protocol === "http:");
  let running = start();
  await running;

  async function render(address: string, fetched: Fetched): Promise<Rendered> {
    // A page may have brought the whole browser down.
    running = running.then((browser) => (browser.isConnected() ? browser : start()));
    return running
      .then((browser) => renderIn(browser, options, address, fetched))
      .catch(() => ({ obstacles: ["the browser failed on it"], errors: [] }));
  }

  return {
    // A run that is stopped waits for no tab: one that is closed while it opens never answers.
    render: (address, fetched) => tabs.add(() => render(address, fetched), { signal: client.signal }),
    async close() {
      tabs.clear();
      fetcher.close();
      await running.then((browser) => browser.close()).catch(() => undefined);
    },
  };
}
