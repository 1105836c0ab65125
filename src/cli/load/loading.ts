/** Loads pages as a command's options ask: plainly or through the Worker, and then perhaps in a browser. */
import type { Loaded } from "../config/project.ts";
import type { HttpClient } from "../fetch/client.ts";
import type { Fetched } from "../fetch/http.ts";
import type { Loader } from "../gather/crawl.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { namedTargets, type PageWithLinks } from "../page/page.ts";
import { type Extent, readPage } from "../page/read-page.ts";
import { type RenderOptions, startRenderer } from "../render/renderer.ts";
import { inOrder } from "./in-order.ts";
import { plainSource } from "./page-source.ts";
import { startPreview } from "./preview.ts";
import { readRendered } from "./rendered.ts";

export interface LoadOptions {
  /** The settings to put in front of the site. */
  preview?: Loaded | undefined;
  extent?: Extent;
}

export interface Loading {
  load: Loader;
  /** As `load`, with the response as it was sent. */
  open(url: string): Promise<PageWithLinks & { fetched: Fetched }>;
  close(): Promise<void>;
}

export async function openLoader(
  client: HttpClient,
  options: RenderOptions,
  { preview, extent = "main" }: LoadOptions = {},
): Promise<Loading> {
  if (options.allowPost && !options.render)
    throw new CannotRun(
      "--allow-post is for the scripts of a page, which run only under --render. Add --render.",
    );
  const renderer = options.render ? await startRenderer(client, options) : undefined;
  const source = preview
    ? await startPreview(client, preview).catch(async (error: unknown) => {
        await renderer?.close();
        throw error;
      })
    : plainSource(client);

  async function open(url: string): Promise<PageWithLinks & { fetched: Fetched }> {
    const sent = await source.get(url);
    const { fetched, address, fromOrigin } = sent;
    const asSent = readPage(url, fetched, address, extent);
    const read = renderer ? await readRendered(renderer, sent, asSent, extent) : asSent;
    if (fromOrigin?.status === 200) {
      const { page } = readPage(url, fromOrigin, address, "nothing");
      read.page.before = namedTargets(page);
      read.page.originLinks = page.links;
    }
    return { ...read, fetched };
  }

  async function load(url: string): Promise<PageWithLinks> {
    const { fetched: _, ...read } = await open(url);
    return read;
  }

  return {
    open,
    load: client.archive ? inOrder(load) : load,
    async close() {
      await Promise.all([renderer?.close(), source.close()]);
    },
  };
}
