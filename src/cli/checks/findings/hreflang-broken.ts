import { outcomeOf } from "../../analyse/outcome.ts";
import { withAlternatesSeen } from "../../analyse/seen.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { finalUrl, pageAt, pointsAway } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { type Check, eachPage, quote } from "../check.ts";
import { omitsItself } from "./hreflang-mismatch.ts";

function linksBack(snapshot: Snapshot, alternate: Page, page: Page): boolean {
  const { scope, sitemaps } = snapshot;
  if (sitemaps.withHreflang.has(scope.key(alternate.url))) return true;
  // A link to a duplicate of the page is a `hreflang-mismatch` on the alternate.
  return alternate.alternates.some(({ url }) => {
    const destination = finalUrl(snapshot, url, (step) => pointsAway(step, scope));
    return destination !== undefined && pageAt(snapshot, destination) === page;
  });
}

function faultOf(
  snapshot: Snapshot,
  page: Page,
  alternate: Page,
): { what: string; advice: string } | undefined {
  const { scope } = snapshot;
  const { status, error } = alternate;
  // These are `hreflang-mismatch`: an alternate that is a duplicate, and a wrong spelling of the page's own entry.
  if (pointsAway(alternate, scope)) return undefined;
  if (omitsItself(page, scope) && pathOf(alternate) === pathOf(page)) return undefined;
  if (alternate.challenge) return undefined;
  if (outcomeOf(alternate) === "notFound" || status >= 500 || error !== undefined)
    return {
      what: error === undefined ? `answers ${status}` : `cannot be fetched (${error})`,
      advice:
        "In the origin's template, name a page that answers 200, or take that language out of hreflang.",
    };
  if (alternate.noindex)
    return { what: "is noindex", advice: "Remove that noindex, or take that language out of hreflang." };
  if (!alternate.isHtml || outcomeOf(alternate) !== "judged" || linksBack(snapshot, alternate, page))
    return undefined;
  return {
    what: "does not link back",
    advice:
      "Each language version must list all the others. Add the missing hreflang link in the origin's template.",
  };
}

export const hreflangBroken = {
  code: "hreflang-broken",
  severity: "warning",
  summary: "An hreflang alternate is dead, is noindex, or does not link back",
  harm: "Search engines ignore such a pair, and may show visitors the wrong language.",
  run: eachPage((page, snapshot) => {
    // Search engines read the hreflang links of a duplicate's canonical, not its own.
    if (pointsAway(page, snapshot.scope)) return undefined;
    for (const { language, url } of page.alternates) {
      const alternate = pageAt(snapshot, url);
      const fault = alternate && alternate !== page && faultOf(snapshot, page, alternate);
      if (!fault) continue;
      const detail = `${quote(language)} names ${url}, which ${fault.what}`;
      return { fact: `The hreflang link for ${detail}.`, detail, fix: { advice: fault.advice } };
    }
    return undefined;
  }),
  retested: withAlternatesSeen,
} as const satisfies Check;
