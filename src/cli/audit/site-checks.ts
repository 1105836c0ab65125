/** Runs every check that needs no further request over a crawl. */

import { type Finding, finding } from "../checks/finding.ts";
import type { Crawl } from "../gather/crawl.ts";
import { type ContentPage, namedUrls, type Page } from "../page/page.ts";
import type { Comparison } from "../similarity/compare.ts";
import { checkHreflang, listedLanguages } from "./hreflang-checks.ts";
import { checkPage } from "./page-checks.ts";
import { withRoutes } from "./route-fix.ts";
import { checkUnrendered } from "./script-checks.ts";
import type { Setup } from "./setup.ts";
import { checkSitemaps } from "./sitemap-checks.ts";
import { checkTarget } from "./target-checks.ts";

function checkServerErrors(crawl: Crawl, pages: readonly Page[]): Finding[] {
  const { scope } = crawl.client;
  const failed = pages.filter(({ status }) => status >= 500);
  if (failed.length === 0) return [];
  const named = new Set(pages.flatMap(namedUrls).map((url) => scope.key(url)));
  const redirectedFrom = new Map(
    pages.flatMap(({ url, redirect }) => (redirect ? [[scope.key(redirect), url]] : [])),
  );
  const sourceOf = ({ url }: Page): string | undefined => {
    const [linked, redirected] = [crawl.linkedFrom(url), redirectedFrom.get(scope.key(url))];
    if (linked) return `${linked} links to it`;
    if (crawl.inSitemap.has(scope.key(url))) return "the sitemap lists it";
    return redirected && `${redirected} redirects to it`;
  };
  return failed.flatMap((page) => {
    const source = sourceOf(page);
    // A URL that only canonicals name is a `target-error` on their pages.
    if (!source && named.has(scope.key(page.url))) return [];
    const detail = `answers ${page.status}${source ? `, and ${source}` : ""}`;
    const fault = { fact: `Also when tried again, the URL ${detail}.`, detail };
    const advice = page.explanation
      ? `The Worker made this answer, and says: ${page.explanation}`
      : "See the server's log for the cause. If the page is gone, answer 404 or 410.";
    return finding("server-error", page, fault, { advice });
  });
}

/** All but `duplicate-content` and `tracking-kept`. */
export function checkSite(crawl: Crawl, comparison: Comparison<ContentPage>, setup: Setup): Finding[] {
  const pages = [...crawl.pages.values()].sort((a, b) => (a.url < b.url ? -1 : 1));
  const indexable = pages.filter(({ noindex }) => !noindex);
  const languages = listedLanguages(indexable, setup.scope);
  const findings = [
    ...pages.flatMap((page) => checkPage(page, setup)),
    ...indexable.flatMap((page) => [
      ...checkTarget(crawl, comparison, page, setup),
      ...checkHreflang(crawl, page, languages, setup),
    ]),
    ...checkUnrendered(pages, setup),
    ...checkServerErrors(crawl, pages),
    ...checkSitemaps(crawl),
  ];
  return withRoutes(findings, pages, setup);
}
