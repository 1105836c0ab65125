/** Why a URL was found and not fetched. */

const SKIPS = {
  "max-pages": ["limit", "--max-pages was reached"],
  "max-depth": ["limit", "it is deeper than --max-depth"],
  "max-variants": [
    "limit",
    "it seems to be part of an endless calendar or set of filters (see --max-variants)",
  ],
  "max-sitemaps": ["limit", "there are too many sitemaps"],
  stopped: ["limit", "the crawl was stopped first"],
  robots: ["rule", "robots.txt forbids it"],
  skip: ["rule", "it matches --skip"],
  unsafe: ["rule", "it looks like an action"],
  "other-host": ["rule", "it is on another host"],
  nofollow: ["rule", "only nofollow links lead to it (see --follow-nofollow)"],
  "session-id": ["rule", "it differs from fetched URLs only by a session id or a tracking parameter"],
  busy: ["failure", "the server kept asking to come back later"],
  sitemap: ["failure", "this sitemap could not be read"],
} as const;

export type SkipCode = keyof typeof SKIPS;

export interface Skip {
  url: string;
  why: string;
  /** A limit that cut the crawl short, a rule that the crawler keeps, or a failure of the site. */
  cause: (typeof SKIPS)[SkipCode][0];
  code: SkipCode;
}

export function skipOf(url: string, code: SkipCode, why: string = SKIPS[code][1]): Skip {
  return { url, why, cause: SKIPS[code][0], code };
}

/** The URL was not fetched, or gave no real answer, for a reason that is not a fault of the page. */
export class NotFetched extends Error {
  readonly skip: Skip;

  constructor(skip: Skip) {
    super(skip.why);
    this.skip = skip;
  }
}
