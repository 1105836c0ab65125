/**
 * All that was gathered from a site. Nothing in it can make a request, so whatever reads it is synchronous,
 * and can be tested on a literal. Its maps and sets are by `Scope.key`.
 */
import type { Config } from "../../settings/config.ts";
import type { ArchiveUse } from "../fetch/archive/archive.ts";
import type { Skip } from "../fetch/skip.ts";
import type { Stopped } from "../fetch/stop.ts";
import type { Fingerprint } from "../page/fingerprint.ts";
import type { Page } from "../page/page.ts";
import type { Scope } from "../url/scope.ts";

/** The links to a URL from other pages. */
export interface Inbound {
  count: number;
  /** A few of those pages. */
  from: readonly string[];
}

export interface SitemapProblem {
  url: string;
  why: string;
  /** The URL of the robots.txt or the index that names the sitemap. */
  namedBy: string;
}

export interface Sitemaps {
  /** The sitemaps that were read to their end. */
  files: ReadonlySet<string>;
  /** The pages that they list. */
  listed: ReadonlySet<string>;
  /** The pages whose hreflang links stand in a sitemap. */
  withHreflang: ReadonlySet<string>;
  problems: readonly SitemapProblem[];
}

/** What came of requests that were made to answer a question. Their answers are not among the pages. */
export interface Probes {
  /** Two fetches of one URL, which show the words that change with every request. */
  refetched: readonly (readonly [Fingerprint, Fingerprint])[];
  /** A page, and the same page fetched with a tracking parameter. */
  tracked: readonly { page: Page; withTracker: Page }[];
  /** How many URL templates `--max-pages` left no room to try with a tracking parameter. */
  untriedTemplates: number;
  /** Pages that `inspect` fetched only to learn the site's menus and footers. */
  boilerplate: readonly Page[];
  /** The page at a made-up path. It is asked for only if all links seem to give one page. */
  madeUp?: Page | undefined;
  /** The page that robots.txt gives in place of rules. It is asked for only if a made-up path gives a page. */
  atRobots?: Page | undefined;
}

export interface Snapshot {
  scope: Scope;
  /** The user's settings for this host, if there are any. */
  config: Config | undefined;
  /** Whether the pages came through the Worker. `undefined` if the site could not be asked. */
  worker: "none" | "preview" | "deployed" | undefined;
  rendered: boolean;
  /** In the order of their URLs. */
  pages: ReadonlyMap<string, Page>;
  inbound: ReadonlyMap<string, Inbound>;
  sitemaps: Sitemaps;
  /** The canonicals and sitemap entries that robots.txt forbids, if only to Googlebot. */
  blocked: ReadonlySet<string>;
  /** The URLs that were found and not fetched. */
  skipped: ReadonlyMap<string, Skip>;
  /** The URLs of `--urls`. */
  listed: ReadonlySet<string>;
  /** No links were followed. */
  listedOnly: boolean;
  /** The first page, behind any redirects. */
  start: Page | undefined;
  stopped: Stopped | null;
  /** A sentence for the user, if the run stopped because the server asked for too long a wait. */
  waitRefused?: string | undefined;
  /** Present if the user gave a login. `lost` is a sentence for the user, if it stopped working. */
  login: { lost: string | undefined } | undefined;
  probes: Probes;
  /** Under `--archive`: where the answers came from. */
  archive?: ArchiveUse | undefined;
  /** Sentences for the user about the run. */
  notes: readonly string[];
}

export const NO_PROBES: Probes = {
  refetched: [],
  tracked: [],
  untriedTemplates: 0,
  boilerplate: [],
};

export function byUrl(a: { url: string }, b: { url: string }): number {
  return a.url < b.url ? -1 : Number(a.url > b.url);
}

/** A snapshot of these pages, and nothing else. */
export function snapshotOf(scope: Scope, pages: Iterable<Page>): Snapshot {
  return {
    scope,
    config: undefined,
    worker: "none",
    rendered: false,
    pages: new Map([...pages].sort(byUrl).map((page) => [scope.key(page.url), page])),
    inbound: new Map(),
    sitemaps: { files: new Set(), listed: new Set(), withHreflang: new Set(), problems: [] },
    blocked: new Set(),
    skipped: new Map(),
    listed: new Set(),
    listedOnly: false,
    start: undefined,
    stopped: null,
    login: undefined,
    probes: NO_PROBES,
    notes: [],
  };
}
