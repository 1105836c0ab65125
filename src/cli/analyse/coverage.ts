/** What an audit saw and what it did not, so that its silence means something. */

import type { Skip } from "../fetch/skip.ts";
import type { Crawl } from "../gather/crawl.ts";
import { redirectsToLogin } from "../gather/login.ts";
import type { Page } from "../page/page.ts";
import { isSeenWhole } from "../similarity/compare.ts";

/** Each URL that was found counts under one of these. */
export interface Counts {
  /** Pages, and documents with a canonical, that every check saw. */
  judged: number;
  /** Pages whose head was judged, but whose content was not seen whole. */
  partlyJudged: number;
  noindex: number;
  redirects: number;
  /** Not HTML, and without a canonical. */
  files: number;
  /** 404, and other answers that say that there is no such page. */
  notFound: number;
  /** No answer, a refusal, a server error or a dead end: there may be a page, and it was not seen. */
  failed: number;
  /** Not fetched, by a rule such as robots.txt or `--skip`. */
  skipped: number;
  /** Not fetched, because of a limit. */
  cutOff: number;
}

export interface Coverage extends Counts {
  /** Nothing failed, was cut off or was seen only in part, and most canonicals were checked. */
  complete: boolean;
  /** Why the audit cannot vouch for the site at all. With any, it never ends as clean. */
  blind: string[];
}

const REFUSALS = [401, 403, 407, 408, 429];
/** Browsers give up after as many. */
const MAX_REDIRECTS = 20;
const COUNTED_AS: Record<Skip["cause"], keyof Counts> = {
  limit: "cutOff",
  rule: "skipped",
  failure: "failed",
};

export function outcomeOf(page: Page): keyof Counts {
  const { status } = page;
  if (page.redirect) return "redirects";
  if (status >= 400 && status < 500 && !REFUSALS.includes(status)) return "notFound";
  if (status === 204) return "files";
  if (status !== 200 || (page.unread && !page.isHtml)) return "failed";
  if (page.noindex) return "noindex";
  if (!page.isHtml) return page.links.length > 0 ? "judged" : "files";
  return page.unread || !isSeenWhole(page) ? "partlyJudged" : "judged";
}

/** Why a redirect keeps a page from being seen, instead of leading to it. */
export function deadEndOf(crawl: Crawl, page: Page): string | undefined {
  if (crawl.client.hasLogin && redirectsToLogin(page))
    return "it redirects to a login, although --header sent one";
  let next: Page | undefined = page;
  for (let hops = 0; next?.redirect && hops < MAX_REDIRECTS; hops++) {
    next = crawl.pageAt(next.redirect);
    if (next === page) return "its redirects lead back to it";
  }
  return undefined;
}

function whyBlind(crawl: Crawl, { judged, partlyJudged, failed, noindex }: Counts): string[] {
  const seen = judged + partlyJudged;
  if (crawl.loginLost) return [crawl.loginLost];
  if (failed > seen)
    return [
      "Most URLs failed or were refused, so most of the site was not seen. Check the server and its firewall, lower --concurrency, or send a working login with --header.",
    ];
  if (seen > 0) return [];
  return [
    noindex > 0
      ? "Every page is noindex, so none was judged. On a staging copy, turn noindex off for the audit."
      : "No page was judged. Give the URL of an HTML page, and time to fetch it.",
  ];
}

/** `untriedKinds` are those that a limit kept from the check for `tracking-kept`. */
export function coverageOf(crawl: Crawl, uncheckedCanonicals: number, untriedKinds: number): Coverage {
  const counts: Counts = {
    judged: 0,
    partlyJudged: 0,
    noindex: 0,
    redirects: 0,
    files: 0,
    notFound: 0,
    failed: 0,
    skipped: 0,
    cutOff: 0,
  };
  for (const page of crawl.pages.values()) counts[deadEndOf(crawl, page) ? "failed" : outcomeOf(page)]++;
  for (const { cause } of crawl.skipped.values()) counts[COUNTED_AS[cause]]++;
  const blind = whyBlind(crawl, counts);
  const gaps = counts.partlyJudged + counts.failed + counts.cutOff + untriedKinds + blind.length;
  const complete = gaps === 0 && crawl.stopped === null && uncheckedCanonicals <= counts.judged / 2;
  return { complete, ...counts, blind };
}
