/** Scores a site's canonicals against the URLs that are known to be one page. */
import { type Page, pathOf } from "../../src/cli/page/page.ts";
import { readPage } from "../../src/cli/page/read-page.ts";
import { keyOf } from "../../src/cli/url/key.ts";
import type { Program } from "./programs.ts";

export type Get = (
  url: string,
) => Promise<Pick<Response, "status" | "arrayBuffer"> & { headers: Iterable<[string, string]> }>;

/** A line for each fault. */
export interface Score {
  wrong: string[];
  left: string[];
  /** Pairs of `apart` that share a canonical. */
  joined: string[];
}

async function pageAt(get: Get, url: string): Promise<Page> {
  const response = await get(url);
  const body = Buffer.from(await response.arrayBuffer());
  const headers = new Headers([...response.headers]);
  return readPage(url, { status: response.status, headers, body, cut: false }).page;
}

function isIndexable({ status, noindex }: Page): boolean {
  return status === 200 && !noindex;
}

/** A page with no canonical stands for itself. */
async function canonicalOf(get: Get, url: string): Promise<string> {
  const page = await pageAt(get, url);
  if (!isIndexable(page)) throw new Error(`${url} is not an indexable page. Correct the list of known URLs.`);
  return keyOf(page.canonical ?? url);
}

/**
 * A canonical is right if it is one of the page's known URLs. Settings may also drop only some of a URL's
 * parameters. That is right if the result is indexable, and no other page has it or names it.
 */
export async function score({ pages, apart = [] }: Program, origin: string, get: Get): Promise<Score> {
  const canonicals = new Map<string, string>();
  for (const path of [...pages, ...apart].flat()) canonicals.set(path, await canonicalOf(get, origin + path));
  const result: Score = { wrong: [], left: [], joined: [] };
  for (const paths of pages) {
    const known = paths.map((path) => keyOf(origin + path));
    const others = pages.filter((other) => other !== paths).flat();
    const taken = new Set(others.flatMap((path) => [keyOf(origin + path), canonicals.get(path)]));
    const isRight = async (url: string): Promise<boolean> =>
      known.includes(url) ||
      (!taken.has(url) &&
        known.some((one) => pathOf({ url: one }) === pathOf({ url })) &&
        isIndexable(await pageAt(get, url)));
    const named = new Set<string>();
    for (const path of paths) {
      const canonical = canonicals.get(path) ?? "";
      if (!(await isRight(canonical))) result.wrong.push(`${path} names ${canonical}`);
      else if (!named.has(canonical) && named.add(canonical).size > 1) result.left.push(path);
    }
  }
  for (const [path = "", other = ""] of apart)
    if (canonicals.get(path) === canonicals.get(other)) result.joined.push(`${path} and ${other}`);
  return result;
}
