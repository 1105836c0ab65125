import type { Skip } from "../../fetch/skip.ts";
import type { Page } from "../../page/page.ts";
import { isInSitemap, pointsAway } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import type { Scope } from "../../url/scope.ts";
import type { Check } from "../check.ts";

interface Fault {
  detail: string;
  advice: string;
}

const BLOCKED: Fault = {
  detail: "robots.txt forbids it",
  advice: "Allow it in robots.txt, or take it out of the sitemap.",
};

function faultOf(page: Page, scope: Scope): Fault | undefined {
  const { status, error, redirect, noindex, challenge } = page;
  if (challenge) return undefined;
  if (status >= 400 || error !== undefined)
    return {
      detail: error === undefined ? `it answers ${status}` : `it cannot be fetched (${error})`,
      advice: "Repair the page, or take it out of the sitemap.",
    };
  if (noindex && !redirect)
    return { detail: "it is noindex", advice: "Remove the noindex, or take the page out of the sitemap." };
  const onward = pointsAway(page, scope);
  if (!onward) return undefined;
  return {
    detail: `${redirect ? "it redirects to" : "its canonical is"} ${onward}`,
    advice: "List that URL instead, if it is the right one.",
  };
}

/** A URL counts as removed from the sitemaps only if they were all read. */
function wereAllRead({ sitemaps, skipped, stopped }: Snapshot): boolean {
  const isSitemap = ({ code }: Skip): boolean => code === "sitemap" || code === "max-sitemaps";
  return sitemaps.files.size > 0 && !stopped && ![...skipped.values()].some(isSitemap);
}

export const sitemapMismatch = {
  code: "sitemap-mismatch",
  severity: "warning",
  summary: "The sitemap lists a URL that is not to be indexed",
  harm: "The sitemap asks for a URL to be indexed, and the site says otherwise.",
  run: ({ sitemaps, pages, blocked, scope }: Snapshot) =>
    [...sitemaps.listed].flatMap((key) => {
      const page = pages.get(key);
      const fault = blocked.has(key) ? BLOCKED : page && faultOf(page, scope);
      if (!fault) return [];
      const { detail, advice } = fault;
      return {
        url: page?.url ?? key,
        fact: `The sitemap lists this URL, but ${detail}.`,
        detail,
        fix: { advice },
      };
    }),
  retested: (snapshot, urls) =>
    wereAllRead(snapshot) ? urls : urls.filter((url) => isInSitemap(snapshot, url)),
} as const satisfies Check;
