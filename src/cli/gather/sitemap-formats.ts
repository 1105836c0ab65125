/** The URLs in one sitemap: XML, RSS, Atom or plain text. */
import { SaxesParser } from "saxes";

export interface Listing {
  pages: string[];
  sitemaps: string[];
  /** The pages whose entry has hreflang links. */
  withHreflang: string[];
  /** Its XML ends early, as when the program that wrote it died. */
  breaksOff?: boolean;
}

/** Where the XML starts, behind any notice that a program printed first. */
const ROOT = /<(?:\w+:)?(?:urlset|sitemapindex|rss|feed|RDF)[\s/>]/;

/** By an element's name and its parent's. */
const LISTS = new Map<string, "pages" | "sitemaps">([
  ["url loc", "pages"],
  ["sitemap loc", "sitemaps"],
  ["item link", "pages"],
]);

function parseXml(text: string): Listing {
  const listing: Listing = { pages: [], sitemaps: [], withHreflang: [], breaksOff: true };
  const open: string[] = [];
  let content = "";
  let hasHreflang = false;
  const parser = new SaxesParser();
  // Sitemaps are often slightly malformed, and what can be read is still of use.
  parser.on("error", () => undefined);
  parser.on("opentag", ({ name, attributes: { href, hreflang, rel = "alternate" } }) => {
    open.push(name.replace(/.*:/, ""));
    content = "";
    if (open.at(-1) === "url") hasHreflang = false;
    if (hreflang) hasHreflang = true;
    if (open.at(-2) === "entry" && open.at(-1) === "link" && href && rel === "alternate")
      listing.pages.push(href);
  });
  for (const event of ["text", "cdata"] as const) {
    parser.on(event, (piece) => {
      content += piece;
    });
  }
  parser.on("closetag", () => {
    const list = LISTS.get(open.slice(-2).join(" "));
    if (list && content.trim()) listing[list].push(content.trim());
    if (open.pop() === "url" && hasHreflang) listing.withHreflang.push(...listing.pages.slice(-1));
    if (open.length === 0) listing.breaksOff = false;
  });
  // A bare & would make the parser swallow all up to the next semicolon.
  parser
    .write(
      text.replace(/<!\[CDATA\[.*?(?:\]\]>|$)|&(?!#?\w+;)/gs, (found) => (found === "&" ? "&amp;" : found)),
    )
    .close();
  return listing;
}

/** `undefined` if the text is no sitemap. */
export function parseSitemap(text: string): Listing | undefined {
  const root = text.search(ROOT);
  if (root >= 0) {
    const listing = parseXml(text.slice(root));
    // A web page may have RDF in a comment, for its licence or for trackbacks.
    const isPage =
      listing.pages.length + listing.sitemaps.length === 0 && /<html[\s>]/i.test(text.slice(0, root));
    return isPage ? undefined : listing;
  }
  if (text.trimStart().startsWith("<")) return undefined;
  const pages = text
    .split(/[\r\n]+/)
    .flatMap((line) => (/^\s*https?:\/\//i.test(line) ? line.trim().split(/\s+(?=https?:)/i) : []));
  return pages.length > 0 ? { pages, sitemaps: [], withHreflang: [] } : undefined;
}
