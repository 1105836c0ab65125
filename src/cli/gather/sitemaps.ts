/** The URLs that a site's sitemaps list, gzipped or not, and through indexes. */
import { gunzipSync } from "node:zlib";
import { webUrl } from "../../head/web-url.ts";
import type { HttpClient } from "../fetch/client.ts";
import { describeStatus, explanationOf, redirectOf } from "../fetch/response.ts";
import { NotFetched, type Skip, skipOf } from "../fetch/skip.ts";
import { textOfFile } from "../fetch/text-file.ts";
import { count } from "../io/output.ts";
import type { SitemapProblem, Sitemaps } from "../snapshot/snapshot.ts";
import { type Listing, parseSitemap } from "./sitemap-formats.ts";

/** The limit of the sitemaps protocol. */
const MAX_BYTES = 50 * 1024 * 1024;
/** Enough for 25 million URLs. It also stops an endless chain of indexes. */
const MAX_SITEMAPS = 500;

export interface FoundSitemaps extends Sitemaps {
  /** Nothing names `/sitemap.xml`, and it answers 200 with something else, as a catch-all page does. */
  guessWasNoSitemap: boolean;
}

/** The response is not a sitemap. That is not a fault if its address was only guessed. */
class NoSitemap extends Error {}
/** The same, for an answer with status 200. */
class OtherContent extends NoSitemap {}

export function noSitemaps(): FoundSitemaps {
  return {
    files: new Set(),
    listed: new Set(),
    withHreflang: new Set(),
    problems: [],
    guessWasNoSitemap: false,
  };
}

/** Throws, with the reason, for a sitemap that is of no use. */
async function fetchSitemap(client: HttpClient, start: string): Promise<Listing> {
  const { url, fetched } = await client.follow(start, { maxBytes: MAX_BYTES, wanted: () => true });
  const { status, body, cut, cutShort } = fetched;
  const redirect = redirectOf(fetched, url);
  if (redirect) throw new NoSitemap(`it redirects to ${redirect}, which is not followed`);
  if (status >= 500) throw new Error(`it ${describeStatus(status, explanationOf(fetched))}`);
  if (status !== 200) throw new NoSitemap(`it answers ${status}`);
  if (cut) throw new Error("it is over 50 MB");
  if (cutShort) throw new Error("its compressed body is cut short");
  const bytes =
    body[0] === 0x1f && body[1] === 0x8b ? gunzipSync(body, { maxOutputLength: MAX_BYTES }) : body;
  const listing = parseSitemap(textOfFile(bytes));
  if (!listing) throw new OtherContent("it is not a sitemap in XML, RSS, Atom or plain text");
  const absolute = (hrefs: readonly string[]): string[] =>
    hrefs.flatMap((href) => webUrl(href, url)?.href ?? []);
  const [pages, sitemaps] = [absolute(listing.pages), absolute(listing.sitemaps)];
  const all = [...pages, ...sitemaps];
  if (all.length > 0 && !all.some((href) => client.scope.local(href)))
    throw new Error(`it lists only other hosts, such as ${all[0]}`);
  return { ...listing, pages, sitemaps, withHreflang: absolute(listing.withHreflang) };
}

/** `urls` are up to `limit` pages on the host. `skipped` are the sitemaps not read whole, and other hosts' URLs. */
export async function readSitemaps(
  client: HttpClient,
  limit: number,
): Promise<{ sitemaps: FoundSitemaps; urls: string[]; skipped: Skip[] }> {
  const { scope, signal } = client;
  const listed = new Set<string>();
  const files = new Set<string>();
  const withHreflang = new Set<string>();
  const problems: SitemapProblem[] = [];
  const skipped: Skip[] = [];
  let guessWasNoSitemap = false;
  const robots = `${scope.given.origin}/robots.txt`;
  const guess = `${scope.given.origin}/sitemap.xml`;
  /** The robots.txt or index that names each sitemap. The guessed `/sitemap.xml` has none. */
  const waiting = new Map<string, string | undefined>();
  const add = (href: string, namedBy: string | undefined): void => {
    const url = scope.local(href);
    if (url && !waiting.has(url)) waiting.set(url, namedBy);
    if (!url) skipped.push(skipOf(href, "other-host", "this sitemap is on another host"));
  };
  for (const href of client.sitemaps) add(webUrl(href, robots)?.href ?? guess, robots);
  // A staging site's robots.txt often names the public site's sitemap.
  if (waiting.size === 0 || skipped.length > 0) add(guess, undefined);
  const addPage = (href: string, sitemap: string): void => {
    const url = scope.local(href);
    if (url && listed.has(url)) return;
    if ((url ? listed.size : skipped.length) >= limit) throw new NotFetched(skipOf(sitemap, "max-pages"));
    if (url) listed.add(url);
    else skipped.push(skipOf(href, "other-host", "a sitemap lists it, but it is on another host"));
  };

  let read = 0;
  for (const [url, namedBy] of waiting) {
    try {
      if (++read > MAX_SITEMAPS)
        throw new NotFetched(skipOf(url, "max-sitemaps", `there are over ${MAX_SITEMAPS} sitemaps`));
      if (listed.size >= limit) throw new NotFetched(skipOf(url, "max-pages"));
      const listing = await fetchSitemap(client, url);
      const { pages, sitemaps, breaksOff } = listing;
      for (const href of sitemaps) add(href, url);
      for (const href of pages) addPage(href, url);
      for (const href of listing.withHreflang) withHreflang.add(scope.key(href));
      if (breaksOff)
        throw new Error(`its XML breaks off after ${count(pages.length + sitemaps.length, "URL")}`);
      files.add(scope.key(url));
    } catch (error) {
      const { message: why } = error as Error;
      const refusal = error instanceof NotFetched ? error.skip : undefined;
      guessWasNoSitemap ||= namedBy === undefined && error instanceof OtherContent;
      if (namedBy === undefined && (error instanceof NoSitemap || refusal?.cause === "rule")) continue;
      const isChosen = refusal?.cause === "limit" || refusal?.code === "skip" || refusal?.code === "unsafe";
      if (signal.aborted) skipped.push(skipOf(url, "stopped"));
      else if (isChosen) skipped.push({ ...refusal, url });
      else skipped.push(skipOf(url, "sitemap", `this sitemap could not be read: ${why}`));
      if (namedBy !== undefined && !signal.aborted && !isChosen) problems.push({ url, why, namedBy });
    }
  }
  const urls = [...listed];
  const keys = new Set(urls.map((url) => scope.key(url)));
  return { sitemaps: { files, listed: keys, withHreflang, problems, guessWasNoSitemap }, urls, skipped };
}
