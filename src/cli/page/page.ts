/** What is kept of a fetched URL: its signals and a fingerprint, never the page. */
import { noSignals, type Signals } from "../../choose/signals.ts";
import { keyOf } from "../url/key.ts";
import type { Fingerprint } from "./fingerprint.ts";

export interface CanonicalLink {
  place: "head" | "body" | "header";
  /** As written. */
  href: string;
  /** Absolute and without its fragment. Missing if `href` is no web URL. */
  url: string | undefined;
  /** Attributes that make search engines ignore the link. */
  disqualifiers: string[];
}

/** What a page tells search engines. */
export interface Head {
  links: CanonicalLink[];
  /** The one URL that the links which count name. */
  canonical: string | undefined;
  robots: string[];
  noindex: boolean;
  ogUrls: string[];
  alternates: { language: string; url: string }[];
}

export interface Page extends Head {
  url: string;
  /** 0 if the request failed. */
  status: number;
  error?: string;
  /** The Worker's own text, in a server error that it made. */
  explanation?: string | undefined;
  /** Cloudflare answered with a challenge (`cf-mitigated: challenge`), at any status. */
  challenge?: true;
  /** `Cache-Control: no-transform`, which forbids the Worker to edit it. */
  noTransform?: true;
  /** A hash of a 200's decoded body, HTML or not. Missing if the body was empty or not read. */
  bodyHash?: string;
  /** By its status, or by a refresh with no delay. */
  redirect?: string | undefined;
  /** It answers 200, and is only a stub that refreshes to `redirect`. */
  refreshes?: true;
  /** Of a 200: in lower case, without parameters. */
  mediaType: string;
  /** An HTML page that was answered with 200, and could be parsed. */
  isHtml: boolean;
  /** Why its content is not compared, although it is HTML: it came only in part, or could not be parsed. */
  unread?: string;
  /** The start of its title. */
  title: string | undefined;
  lang: string | undefined;
  isAmp: boolean;
  nofollow: boolean;
  /** What the Worker would read in it, as it was sent. */
  signals: Signals;
  /** The `Canonical-Original` header. */
  original?: "on" | "off" | undefined;
  /** The `Canonical-Reason` header. */
  reason?: string | undefined;
  /** Its ETag shows that the Worker edited it. */
  edited: boolean;
  /** It was sent all but empty, for scripts to fill. */
  shell: boolean;
  /** Its main content was sent with an empty slot, and a script that may read the query. */
  fillsFromQuery: boolean;
  /** The framework that will hydrate it: its name, or "a framework". */
  hydrates: string | undefined;
  /** A way to log out, or else a field for a password. */
  offers?: "logout" | "login";
  content?: Fingerprint;
  /** Under `suggest`: what stands around the main content too. */
  whole?: Fingerprint;
  /** Under `--preview`: what the origin itself names, even if that is no URL. */
  before?: string[];
  /** Under `--preview`: the origin's own links. */
  originLinks?: CanonicalLink[];
  /** Under `--render`: the head as it was sent. The page's own is the rendered one. */
  sent?: Head;
  /** Under `--render`: why some of it may be missing. */
  partlyRendered?: string;
  /** Under `--render`: the first few errors that its scripts threw, and left uncaught or logged. */
  scriptErrors?: string[];
  /** Under `--preview --render`: what goes wrong behind the Worker, and not without it. */
  breakage?: { errors: string[]; losesContent: boolean };
}

export type ContentPage = Page & { content: Fingerprint };

/** A page with the URLs that it links to, which are not kept once the crawl has noted them. */
export interface PageWithLinks {
  page: Page;
  /** The absolute URLs of its plain links. */
  found: string[];
  /** Those of its links that are marked `rel="nofollow"`. */
  nofollow: string[];
}

export function emptyPage(url: string, status: number): Page {
  return {
    url,
    status,
    mediaType: "",
    isHtml: false,
    links: [],
    canonical: undefined,
    robots: [],
    noindex: false,
    ogUrls: [],
    alternates: [],
    title: undefined,
    lang: undefined,
    isAmp: false,
    nofollow: false,
    signals: noSignals(),
    edited: false,
    shell: false,
    fillsFromQuery: false,
    hydrates: undefined,
  };
}

export function withoutLinks(page: Page): PageWithLinks {
  return { page, found: [], nofollow: [] };
}

export function headOf({ links, canonical, robots, noindex, ogUrls, alternates }: Head): Head {
  return { links, canonical, robots, noindex, ogUrls, alternates };
}

export function hasContent(page: Page | undefined): page is ContentPage {
  return page?.content !== undefined && page.content.words.length > 0;
}

export function pathOf({ url }: Pick<Page, "url">): string {
  return new URL(url).pathname;
}

function counts({ place, disqualifiers }: CanonicalLink): boolean {
  return place !== "body" && disqualifiers.length === 0;
}

/** The distinct URLs among the links that count. */
export function namedUrls({ links }: Pick<Head, "links">): string[] {
  const urls = links.filter(counts).flatMap(({ url }) => url ?? []);
  return urls.length < 2 ? urls : [...new Map(urls.map((url) => [keyOf(url), url])).values()];
}

/** The same, and then, as written, what is no web URL. */
export function namedTargets({ links }: Pick<Head, "links">): string[] {
  const others = links.filter(counts).flatMap(({ url, href }) => (url ? [] : href));
  return [...namedUrls({ links }), ...new Set(others)];
}
