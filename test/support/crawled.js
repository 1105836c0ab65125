/** Runs the crawler in the test's own process. */

import { HttpClient } from "../../src/cli/fetch/client.ts";
import { Crawl } from "../../src/cli/gather/crawl.ts";
import { Scope } from "../../src/cli/url/scope.ts";

const DEFAULTS = { timeout: 10, maxSize: 5, maxPages: 500, maxDepth: 50, maxVariants: 25, concurrency: 4 };

export async function crawled(site, { start = "/", signal = new AbortController().signal, ...given } = {}) {
  const options = { ...DEFAULTS, ...given };
  const crawl = new Crawl(new HttpClient(new Scope(new URL(site.url + start)), options, signal), options);
  await crawl.run();
  return crawl;
}

const pathOf = (url) => url.replace(/^http:\/\/127\.0\.0\.1:\d+/, "");

/** The paths of the pages that answered 200, sorted. */
export function served({ pages }) {
  return [...pages.values()].flatMap(({ url, status }) => (status === 200 ? pathOf(url) : [])).sort();
}

/** By path: the cause and code of each skipped URL. */
export function skips({ skipped }) {
  return Object.fromEntries(
    [...skipped.values()].map(({ url, cause, code }) => [pathOf(url), `${cause} ${code}`]),
  );
}
