/** Runs every check that needs no further request over a crawl. */
import type { Comparison } from "../content/compare.ts";
import type { Crawl } from "../crawl/crawl.ts";
import { type ContentPage, namedUrls, type Page } from "../crawl/page.ts";
import { type Finding, finding } from "./finding.ts";
import { checkHreflang, listedLanguages } from "./hreflang-checks.ts";
import { checkPage } from "./page-checks.ts";
import { checkUnrendered } from "./script-checks.ts";
import type { Setup } from "./setup.ts";
import { checkSitemaps } from "./sitemap-checks.ts";
import { checkTarget } from "./target-checks.ts";

function checkServerErrors(crawl: Crawl, pages: readonly Page[]): Finding[] {
  const { scope } = crawl.guest;
  const failed = pages.filter(({ status }) => status >= 500);
  if (failed.length === 0) return [];
  // A URL that only canonicals name is a `target-error` on their pages.
  const named = new Set(pages.flatMap(namedUrls).map((url) => scope.key(url)));
  return failed.flatMap((page) => {
    const key = scope.key(page.url);
    if (named.has(key) && !crawl.inSitemap.has(key) && crawl.inbound(page.url) === 0) return [];
    const from = crawl.linkedFrom(page.url);
    const fault = {
      fact: `The URL answers ${page.status}, also when tried again.${from ? ` ${from} links to it.` : ""}`,
      detail: `answers ${page.status}${from ? `, linked from ${from}` : ""}`,
    };
    const advice = page.explanation
      ? `The Worker made this answer, and says: ${page.explanation}`
      : "See the server's log for the cause. If the page is gone, answer 404 or 410.";
    return finding("server-error", page, fault, { advice });
  });
}

/** All but `duplicate-content` and `tracking-kept`. Without `setup`, the site is taken for a bare origin. */
export function checkSite(
  crawl: Crawl,
  comparison: Comparison<ContentPage>,
  setup: Setup = { scope: crawl.guest.scope, worker: "none" },
): Finding[] {
  const pages = [...crawl.pages.values()].sort((a, b) => (a.url < b.url ? -1 : 1));
  const indexable = pages.filter(({ noindex }) => !noindex);
  const languages = listedLanguages(indexable, setup.scope);
  return [
    ...pages.flatMap((page) => checkPage(page, setup)),
    ...indexable.flatMap((page) => [
      ...checkTarget(crawl, comparison, page, setup),
      ...checkHreflang(crawl, page, languages, setup),
    ]),
    ...checkUnrendered(pages, setup),
    ...checkServerErrors(crawl, pages),
    ...checkSitemaps(crawl),
  ];
}
