/** What is kept of a fetched URL: its signals and a fingerprint, never the page. */

import { webUrl } from "../../head/web-url.ts";
import { parseLinkHeader } from "../../http/link-header.ts";
import { isShownHtml } from "../../http/media.ts";
import { saysNoindex } from "../../http/robots.ts";
import { type Fingerprint, fingerprintOf, wholeFingerprintOf } from "../content/fingerprint.ts";
import { attributeOf, type Element, elementsIn, parseTree, textOf } from "./document.ts";
import { redirectOf } from "./guest.ts";
import type { Fetched } from "./http.ts";
import { keyOf } from "./scope.ts";

export interface CanonicalLink {
  place: "head" | "body" | "header";
  /** As written. */
  href: string;
  /** Absolute and without its fragment. Missing if `href` is no web URL. */
  url: string | undefined;
  /** Attributes that make search engines ignore the link. */
  spoilers: string[];
}

export interface Page {
  url: string;
  /** 0 if the request failed. */
  status: number;
  error?: string;
  redirect?: string | undefined;
  /** An HTML page that was answered with 200, and could be parsed. */
  isHtml: boolean;
  /** Why its content is not compared, although it is HTML. */
  unread?: string;
  links: CanonicalLink[];
  /** The one URL that the head and the header name. */
  canonical: string | undefined;
  robots: string[];
  noindex: boolean;
  ogUrls: string[];
  alternates: { language: string; url: string }[];
  content?: Fingerprint;
  /** Under `suggest`: what stands around the main content too. */
  whole?: Fingerprint;
  /** Under `--preview`: what the origin itself names. */
  before?: string[];
}

export interface Read {
  page: Page;
  /** The absolute URLs that it links to. */
  found: string[];
}

/** How much of a page is fingerprinted. */
type Extent = "nothing" | "main" | "whole";

const SPOILERS = ["hreflang", "lang", "media", "type"];
/** Links to these are not followed. A canonical that names one is still checked. */
const NOT_A_PAGE =
  /\.(?:jpe?g|png|gif|webp|avif|svg|ico|css|m?js|woff2?|mp[34]|webm|mov|zip|gz|tgz|dmg|exe)$/i;

export function emptyPage(url: string, status: number): Page {
  return {
    url,
    status,
    isHtml: false,
    links: [],
    canonical: undefined,
    robots: [],
    noindex: false,
    ogUrls: [],
    alternates: [],
  };
}

export function pathOf({ url }: Pick<Page, "url">): string {
  return new URL(url).pathname;
}

/** The distinct URLs among the links that count. */
export function namedUrls({ links }: Pick<Page, "links">): string[] {
  const urls = links.flatMap(({ place, url }) => (place !== "body" && url ? url : []));
  return [...new Map(urls.map((url) => [keyOf(url), url])).values()];
}

function hasRelation(element: Element, relation: string): boolean {
  return (
    element.tagName === "link" &&
    (attributeOf(element, "rel") ?? "").toLowerCase().split(/\s+/).includes(relation)
  );
}

function readElement(element: Element, place: "head" | "body", base: string, { page, found }: Read): void {
  const { tagName } = element;
  const href = attributeOf(element, "href") ?? "";
  if (tagName === "a" || tagName === "area" || hasRelation(element, "next")) {
    const url = webUrl(href, base);
    if (url && !NOT_A_PAGE.test(url.pathname)) found.push(url.href);
  } else if (hasRelation(element, "canonical")) {
    const spoilers = SPOILERS.filter((name) => attributeOf(element, name) !== undefined);
    page.links.push({ place, href, url: webUrl(href, base)?.href, spoilers });
  } else if (hasRelation(element, "alternate") && place === "head") {
    const language = attributeOf(element, "hreflang");
    const url = webUrl(href, base)?.href;
    if (language !== undefined && url) page.alternates.push({ language, url });
  } else if (tagName === "meta") {
    const names = ["name", "property"].map((name) => attributeOf(element, name)?.trim().toLowerCase());
    const content = attributeOf(element, "content") ?? "";
    // Google heeds a robots tag in the body too.
    if (names[0] === "robots" || names[0] === "googlebot") page.robots.push(content);
    if (names.includes("og:url")) page.ogUrls.push(webUrl(content, base)?.href ?? content);
  }
}

function readHtml(fetched: Fetched, address: string, extent: Extent, read: Read): void {
  const tree = parseTree(textOf(fetched));
  const inHead = elementsIn(tree.head);
  const inBody = elementsIn(tree.body);
  const baseElement = [...inHead, ...inBody].find(
    (element) => element.tagName === "base" && attributeOf(element, "href"),
  );
  const base = (baseElement && webUrl(attributeOf(baseElement, "href") ?? "", address)?.href) ?? address;
  for (const element of inHead) readElement(element, "head", base, read);
  for (const element of inBody) readElement(element, "body", base, read);
  read.page.isHtml = true;
  if (fetched.cut) read.page.unread = "it is over --max-size, so only its start was read";
  else if (extent !== "nothing") read.page.content = fingerprintOf(inHead, tree.body, inBody);
  if (extent === "whole") read.page.whole = wholeFingerprintOf(tree.body);
}

/** Relative URLs are resolved against `address`, which under `--preview` is the public URL. */
export function readPage(url: string, fetched: Fetched, address = url, extent: Extent = "main"): Read {
  const page = emptyPage(url, fetched.status);
  const read: Read = { page, found: [] };
  page.redirect = redirectOf(fetched, address);
  if (fetched.status !== 200) return read;
  const { headers } = fetched;
  for (const href of parseLinkHeader(headers.get("link")).canonicals) {
    page.links.push({ place: "header", href, url: webUrl(href, address)?.href, spoilers: [] });
  }
  page.robots = [headers.get("x-robots-tag") ?? []].flat();
  try {
    if (isShownHtml(headers)) readHtml(fetched, address, extent, read);
  } catch (error) {
    page.unread = (error as Error).message;
  }
  page.noindex = page.robots.some(saysNoindex);
  const named = namedUrls(page);
  page.canonical = named.length === 1 ? named[0] : undefined;
  return read;
}
