/** Loads pages as a command's options ask: plainly or through the Worker, and then perhaps in a browser. */
import type { Loaded } from "../config/project.ts";
import type { Loader } from "../crawl/crawl.ts";
import type { Guest } from "../crawl/guest.ts";
import type { Fetched } from "../crawl/http.ts";
import { namedTargets, type Read } from "../crawl/page.ts";
import { type Extent, readPage } from "../crawl/read-page.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { type RenderOptions, startRenderer } from "../render/renderer.ts";
import { startPreview } from "./preview.ts";
import { readRendered } from "./rendered.ts";
import { plainSource } from "./source.ts";

export interface Manner {
  /** The settings to put in front of the site. */
  preview?: Loaded | undefined;
  extent?: Extent;
}

export interface Loading {
  load: Loader;
  /** As `load`, with the response as it was sent. */
  open(url: string): Promise<Read & { fetched: Fetched }>;
  close(): Promise<void>;
}

export async function openLoader(
  guest: Guest,
  options: RenderOptions,
  { preview, extent = "main" }: Manner = {},
): Promise<Loading> {
  if (options.allowPost && !options.render)
    throw new CannotRun(
      "--allow-post is for the scripts of a page, which run only under --render. Add --render.",
    );
  const renderer = options.render ? await startRenderer(guest, options) : undefined;
  const source = preview
    ? await startPreview(guest, preview).catch(async (error: unknown) => {
        await renderer?.close();
        throw error;
      })
    : plainSource(guest);

  async function open(url: string): Promise<Read & { fetched: Fetched }> {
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

  return {
    open,
    async load(url) {
      const { fetched: _, ...read } = await open(url);
      return read;
    },
    async close() {
      await Promise.all([renderer?.close(), source.close()]);
    },
  };
}
