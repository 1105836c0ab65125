/** The kinds of fault that an audit finds. docs/audit.md lists them. */
import { groupBy } from "../../resolve/maps.ts";

export type Severity = "error" | "warning";

interface Meaning {
  severity: Severity;
  summary: string;
  /** What it costs, for a reader who does not know the code. */
  harm: string;
}

/** In the order in which they are reported: the costliest first. */
export const CODES = {
  "wrong-site": {
    severity: "error",
    summary: "The canonical is not on the public site",
    harm: "Search engines are sent to an address that they cannot reach, or that is not the site's.",
  },
  "different-content": {
    severity: "error",
    summary: "The canonical names a page that says something else",
    harm: "These pages ask to be replaced by another, and may drop out of search.",
  },
  conflicting: {
    severity: "error",
    summary: "The page names different canonicals",
    harm: "Search engines may ignore all of them.",
  },
  "changed-by-script": {
    severity: "error",
    summary: "Scripts change the canonical or noindex",
    harm: "Search engines read a page as sent and again as rendered, and may act on either.",
  },
  "target-error": {
    severity: "error",
    summary: "The canonical's URL answers with an error",
    harm: "These pages ask to be replaced by one that cannot be indexed.",
  },
  "target-noindex": {
    severity: "error",
    summary: "The canonical's page is noindex",
    harm: "Neither the page nor its canonical may be indexed.",
  },
  "server-error": {
    severity: "error",
    summary: "The URL answers with a server error",
    harm: "Search engines drop such URLs, and crawl the site more slowly. The pages could not be judged.",
  },
  "outside-head": {
    severity: "error",
    summary: "A canonical link is in the body, where it is ignored",
    harm: "Search engines heed a canonical link only in the head.",
  },
  "invalid-attribute": {
    severity: "error",
    summary: "An attribute makes search engines ignore the link",
    harm: "The link looks like a canonical, and does not count as one.",
  },
  "needs-rendering": {
    severity: "warning",
    summary: "What scripts do to these pages was not seen",
    harm: "Search engines index a page after its scripts have run. One page stands for each kind of URL.",
  },
  "sitemap-unreadable": {
    severity: "warning",
    summary: "A sitemap cannot be read",
    harm: "Search engines miss the pages that only it lists, and so did this audit.",
  },
  "duplicate-content": {
    severity: "warning",
    summary: "Pages that say the same have different canonicals",
    harm: "Copies compete with each other, and search engines choose which one to show.",
  },
  "tracking-kept": {
    severity: "warning",
    summary: "The canonical keeps a tracking parameter",
    harm: "Every campaign link makes one more copy of the page. One page stands for each kind of URL.",
  },
  "target-blocked": {
    severity: "warning",
    summary: "robots.txt forbids the canonical",
    harm: "Search engines may not read the page that they are asked to index.",
  },
  "target-redirects": {
    severity: "warning",
    summary: "The canonical's URL redirects",
    harm: "The canonical and the redirect disagree, so search engines choose for themselves.",
  },
  chain: {
    severity: "warning",
    summary: "The canonical's page names yet another canonical",
    harm: "Search engines need not follow more than one step.",
  },
  missing: {
    severity: "warning",
    summary: "The page has no canonical",
    harm: "Every other URL that shows the page counts as a page of its own.",
  },
  multiple: {
    severity: "warning",
    summary: "The head repeats its canonical link",
    harm: "They agree today. Once they drift apart, search engines may ignore all.",
  },
  relative: {
    severity: "warning",
    summary: "The canonical is not an absolute URL",
    harm: "Every host that serves the page names itself, a staging copy too.",
  },
  fragment: {
    severity: "warning",
    summary: "The canonical has a fragment",
    harm: "A canonical names a page, and search engines may ignore one that names a place in it.",
  },
  "og-url-mismatch": {
    severity: "warning",
    summary: "og:url is not the canonical",
    harm: "Social networks count shares for another URL than search engines index.",
  },
  "hreflang-mismatch": {
    severity: "warning",
    summary: "hreflang names a URL that is not canonical",
    harm: "Search engines ignore such an entry, and may show visitors the wrong language.",
  },
  "sitemap-mismatch": {
    severity: "warning",
    summary: "The sitemap lists a URL that is not to be indexed",
    harm: "The sitemap asks for a URL to be indexed, and the site says otherwise.",
  },
} as const satisfies Record<string, Meaning>;

export type Code = keyof typeof CODES;

/** The codes that occur, in order, each with its findings. */
export function byCode<Item extends { code: Code }>(findings: readonly Item[]): [Code, Item[]][] {
  const groups = groupBy(findings, ({ code }) => code);
  const order = Object.keys(CODES);
  return [...groups].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
}
