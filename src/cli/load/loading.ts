/** Loads pages as a command's options ask: plainly or through the Worker, and then perhaps in a browser. */
import type { Loaded } from "../config/project.ts";
import type { HttpClient } from "../fetch/client.ts";
import type { Fetched } from "../fetch/http.ts";
import type { Loader } from "../gather/crawl.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { namedTargets, type Page, type PageWithLinks } from "../page/page.ts";
import { type Extent, readPage } from "../page/read-page.ts";
import { type RenderOptions, startRenderer } from "../render/renderer.ts";
import { BreakageFinder } from "./breakage.ts";
import { type PageResponse, plainSource } from "./page-source.ts";
import { startPreview } from "./preview.ts";
import { isRenderable, readRendered } from "./rendered.ts";

export interface LoadOptions {
  /** The settings to put in front of the site. */
  preview?: Loaded | undefined;
  extent?: Extent;
}

export interface PageLoader {
  load: Loader;
  /** As `load`, with the response as it was sent. */
  open(url: string): Promise<PageWithLinks & { fetched: Fetched }>;
  close(): Promise<void>;
}

export async function openLoader(
  client: HttpClient,
  options: RenderOptions,
  { preview, extent = "main" }: LoadOptions = {},
): Promise<PageLoader> {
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

  const breakages = new BreakageFinder();

  async function read(url: string, sent: PageResponse): Promise<PageWithLinks & { asSent: Page }> {
    const asSent = readPage(url, sent.fetched, sent.address, extent);
    const result = renderer ? await readRendered(renderer, sent, asSent, extent) : asSent;
    return { ...result, asSent: asSent.page };
  }

  async function open(url: string): Promise<PageWithLinks & { fetched: Fetched }> {
    const sent = await source.get(url);
    const { fetched, address, fromOrigin } = sent;
    const { asSent, ...result } = await read(url, sent);
    const { page } = result;
    if (fromOrigin?.status === 200) {
      const { page: original } = readPage(url, fromOrigin, address, "nothing");
      page.before = namedTargets(original);
      page.originLinks = original.links;
      if (renderer && isRenderable(asSent) && !fetched.body.equals(fromOrigin.body)) {
        const sides = { worker: sent, bare: { fetched: fromOrigin, address } };
        const breakage = await breakages.find({
          asSent,
          behindWorker: page,
          render: async (side) => (await read(url, sides[side])).page,
        });
        if (breakage) page.breakage = breakage;
      }
    }
    return { ...result, fetched };
  }

  async function load(url: string): Promise<PageWithLinks> {
    const { fetched: _, ...result } = await open(url);
    return result;
  }

  return {
    open,
    load,
    async close() {
      await Promise.all([renderer?.close(), source.close()]);
    },
  };
}
