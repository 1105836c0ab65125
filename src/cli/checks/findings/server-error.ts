import { namedUrls, type Page } from "../../page/page.ts";
import { computed } from "../../snapshot/computed.ts";
import { isInSitemap, linksTo } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import type { Check } from "../check.ts";

const canonicalKeys = computed(
  ({ pages, scope }) => new Set([...pages.values()].flatMap(namedUrls).map((url) => scope.key(url))),
);

/** By the key of a redirect's target: a URL that redirects there. */
const redirectSources = computed(
  ({ pages, scope }) =>
    new Map(
      [...pages.values()].flatMap(({ url, redirect }) => (redirect ? [[scope.key(redirect), url]] : [])),
    ),
);

/** How a search engine would come to the URL. */
function sourceOf(snapshot: Snapshot, { url }: Page): string | undefined {
  const key = snapshot.scope.key(url);
  const [linking] = linksTo(snapshot, url).from;
  if (linking) return `${linking} links to it`;
  if (isInSitemap(snapshot, url)) return "the sitemap lists it";
  if (snapshot.listed.has(key)) return "--urls lists it";
  const redirecting = redirectSources(snapshot).get(key);
  return redirecting && `${redirecting} redirects to it`;
}

export const serverError = {
  code: "server-error",
  severity: "error",
  summary: "The URL answers with a server error",
  harm: "Search engines drop such URLs, and crawl the site more slowly. The pages could not be checked.",
  run: (snapshot: Snapshot) =>
    [...snapshot.pages.values()].flatMap((page) => {
      if (page.status < 500 || page.challenge) return [];
      const source = sourceOf(snapshot, page);
      // A URL that only canonicals name is a `target-error` on their pages.
      if (!source && canonicalKeys(snapshot).has(snapshot.scope.key(page.url))) return [];
      const detail = `answers ${page.status}${source ? `, and ${source}` : ""}`;
      const advice = page.explanation
        ? `The Worker made this answer, and says: ${page.explanation}`
        : "See the server's log for the cause. If the page is gone, answer 404 or 410.";
      return {
        url: page.url,
        fact: `The URL was tried more than once. It ${detail}.`,
        detail,
        fix: { advice },
      };
    }),
} as const satisfies Check;
