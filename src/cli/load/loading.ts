/** Loads pages as a command's options ask: plainly or through the Worker. */
import type { Loaded } from "../config/project.ts";
import type { Loader } from "../crawl/crawl.ts";
import type { FetchOptions, Guest } from "../crawl/guest.ts";
import type { Fetched } from "../crawl/http.ts";
import { namedTargets, type Read } from "../crawl/page.ts";
import { type Extent, readPage } from "../crawl/read-page.ts";
import { startPreview } from "./preview.ts";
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
  /** Sentences for the user, about what has been loaded so far. */
  notes(): string[];
  close(): Promise<void>;
}

export async function openLoader(
  guest: Guest,
  _options: FetchOptions,
  { preview, extent = "main" }: Manner = {},
): Promise<Loading> {
  const source = preview ? await startPreview(guest, preview) : plainSource(guest);

  const open: Loading["open"] = async (url) => {
    const { fetched, address, fromOrigin } = await source.get(url);
    const read = readPage(url, fetched, address, extent);
    if (fromOrigin?.status === 200) {
      const { page } = readPage(url, fromOrigin, address, "nothing");
      read.page.before = namedTargets(page);
    }
    return { ...read, fetched };
  };
  const load: Loader = async (url) => {
    const { fetched: _, ...read } = await open(url);
    return read;
  };
  return { load, open, notes: () => [], close: () => source.close() };
}
