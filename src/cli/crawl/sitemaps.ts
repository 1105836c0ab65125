/** The URLs that a site's sitemaps list: XML or text, gzipped or not, and through indexes. */
import { gunzipSync } from "node:zlib";
import { SaxesParser } from "saxes";
import { webUrl } from "../../head/web-url.ts";
import type { Guest } from "./guest.ts";

/** The limit of the sitemaps protocol. */
const MAX_BYTES = 50 * 1024 * 1024;
const MAX_SITEMAPS = 500;

interface Listing {
  url: string[];
  sitemap: string[];
}

function parseSitemap(text: string): Listing {
  const listing: Listing = { url: [], sitemap: [] };
  if (!text.startsWith("<"))
    return { ...listing, url: text.split(/\s+/).filter((line) => /^https?:\/\//i.test(line)) };
  const open: string[] = [];
  let content = "";
  const parser = new SaxesParser();
  // Sitemaps are often slightly malformed, and what can be read is still of use.
  parser.on("error", () => undefined);
  parser.on("opentag", ({ name }) => {
    open.push(name.replace(/.*:/, ""));
    content = "";
  });
  for (const event of ["text", "cdata"] as const) {
    parser.on(event, (piece) => {
      content += piece;
    });
  }
  parser.on("closetag", () => {
    const name = open.pop();
    const parent = open.at(-1);
    if (name === "loc" && (parent === "url" || parent === "sitemap")) listing[parent].push(content.trim());
  });
  // A bare & would make the parser swallow all up to the next semicolon.
  parser
    .write(
      text.replace(/<!\[CDATA\[.*?(?:\]\]>|$)|&(?!#?\w+;)/gs, (found) => (found === "&" ? "&amp;" : found)),
    )
    .close();
  return listing;
}

async function fetchSitemap(guest: Guest, url: string): Promise<Listing> {
  const { fetched } = await guest.follow(url, { maxBytes: MAX_BYTES, wanted: () => true });
  if (fetched.status !== 200) throw new Error(`it answers ${fetched.status}`);
  const { body } = fetched;
  const bytes =
    body[0] === 0x1f && body[1] === 0x8b ? gunzipSync(body, { maxOutputLength: MAX_BYTES }) : body;
  return parseSitemap(bytes.toString().trimStart());
}

/** Up to `limit` URLs on the host. Sitemaps that could not be read go to `skip`. */
export async function readSitemaps(
  guest: Guest,
  limit: number,
  skip: (url: string, why: string) => void,
): Promise<string[]> {
  const { scope } = guest;
  const guess = `${scope.given.origin}/sitemap.xml`;
  const sitemaps = new Set(guest.sitemaps.length > 0 ? guest.sitemaps : [guess]);
  const pages: string[] = [];
  let read = 0;
  for (const listed of sitemaps) {
    const absolute = webUrl(listed, guess)?.href;
    const url = absolute && scope.local(absolute);
    if (guest.signal.aborted || pages.length >= limit) break;
    if (!url || ++read > MAX_SITEMAPS) {
      skip(listed, url ? `there are over ${MAX_SITEMAPS} sitemaps` : "this sitemap is on another host");
      // A staging site's robots.txt often names the public site's sitemap.
      if (!url) sitemaps.add(guess);
      continue;
    }
    try {
      const listing = await fetchSitemap(guest, url);
      for (const child of listing.sitemap) sitemaps.add(child);
      for (const page of listing.url) {
        const href = webUrl(page, url)?.href;
        if (href && scope.local(href) && pages.length < limit) pages.push(href);
      }
    } catch (error) {
      if (guest.sitemaps.includes(listed) || listed !== guess)
        skip(url, `this sitemap could not be read: ${(error as Error).message}`);
    }
  }
  return pages;
}
