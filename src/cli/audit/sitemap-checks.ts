/** Sitemaps that cannot be read, and URLs that they should not list. */

import { type Finding, finding } from "../checks/finding.ts";
import type { Crawl } from "../gather/crawl.ts";
import type { Page } from "../page/page.ts";
import { isPrivateAddress } from "../url/private-address.ts";
import { pointsAway } from "./target-checks.ts";

function mismatch(url: string, detail: string, advice: string): Finding {
  const fact = `The sitemap lists this URL, but ${detail}.`;
  return finding("sitemap-mismatch", { url }, { fact, detail }, { advice });
}

function checkListed(crawl: Crawl, page: Page): Finding[] {
  const { url, status, error, redirect, noindex } = page;
  if (status >= 400 || error !== undefined) {
    const fault = error === undefined ? `it answers ${status}` : `it cannot be fetched (${error})`;
    return [mismatch(url, fault, "Mend the page, or take it out of the sitemap.")];
  }
  if (noindex && !redirect)
    return [mismatch(url, "it is noindex", "Remove the noindex, or take the page out of the sitemap.")];
  const onward = pointsAway(page, crawl.client.scope);
  if (!onward) return [];
  const how = redirect ? "it redirects to" : "its canonical is";
  return [mismatch(url, `${how} ${onward}`, "List that URL instead, if it is the right one.")];
}

function adviceOnSitemap(why: string): string {
  const other = /only other hosts, such as (\S+)/.exec(why)?.[1];
  if (other === undefined) return "Mend it, or take it out of robots.txt or the index that names it.";
  const hint = isPrivateAddress(new URL(other).hostname)
    ? ""
    : " On a copy of a public site, name that site with `--site`.";
  return `A sitemap may list only its own site's URLs. Correct the host in it.${hint}`;
}

export function checkSitemaps(crawl: Crawl): Finding[] {
  const unreadable = crawl.sitemapProblems.map(({ url, why, namedBy }) => {
    const advice = adviceOnSitemap(why);
    return finding(
      "sitemap-unreadable",
      { url },
      { fact: `${namedBy} names this sitemap, but ${why}.`, detail: why },
      { advice },
    );
  });
  const forbidden = crawl.forbiddenInSitemap.map((url) =>
    mismatch(url, "robots.txt forbids it", "Allow it in robots.txt, or take it out of the sitemap."),
  );
  const listed = [...crawl.pages].flatMap(([key, page]) =>
    crawl.inSitemap.has(key) ? checkListed(crawl, page) : [],
  );
  return [...unreadable, ...forbidden, ...listed];
}
