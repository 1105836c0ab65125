import { groupBy } from "../../../resolve/maps.ts";
import { whyBlind } from "../../analyse/blindness.ts";
import { hasOtherContent } from "../../analyse/comparison.ts";
import { count } from "../../io/output.ts";
import type { Page } from "../../page/page.ts";
import { linksTo, pageAt, pointsAway } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { leadsToLogin } from "../../url/login-url.ts";
import { templateOf } from "../../url/template.ts";
import type { NoticeCheck, NoticeGroup } from "./notice.ts";

/** A link that leads on to another site or to a login is meant to, and has no better URL to name. */
function isLinkedDuplicate(snapshot: Snapshot, page: Page): boolean {
  const { scope } = snapshot;
  const onward = pointsAway(page, scope);
  if (!onward || !scope.local(onward) || leadsToLogin(page.redirect)) return false;
  if (linksTo(snapshot, page.url).count === 0) return false;
  // If the page's canonical is wrong, then a link to the page is correct, and needs no notice.
  const target = pageAt(snapshot, onward);
  if (page.redirect || !target || target.redirect) return true;
  return target.status === 200 && !target.noindex && !hasOtherContent(snapshot, page, target);
}

function groupOf(snapshot: Snapshot, pattern: string, pages: readonly Page[]): NoticeGroup {
  const [example, ...others] = pages as [Page, ...Page[]];
  const how = example.redirect ? "which redirects to" : "whose canonical is";
  const more =
    others.length > 0 ? ` It links to ${count(others.length, "more such URL")} like ${pattern}.` : "";
  return {
    message: `The site links to ${example.url}, ${how} ${pointsAway(example, snapshot.scope)}.${more} Where you can, link to the final URL instead.`,
    pattern,
    urls: pages.map(({ url }) => url),
    linkedFrom: [...new Set(pages.flatMap(({ url }) => linksTo(snapshot, url).from))],
  };
}

export const linkToDuplicate = {
  code: "link-to-duplicate",
  summary: "The site links to a duplicate or a redirect",
  run: (snapshot: Snapshot) => {
    // Nobody should link to a firewall's check page instead.
    if (whyBlind(snapshot)) return [];
    const duplicates = [...snapshot.pages.values()].filter((page) => isLinkedDuplicate(snapshot, page));
    return [...groupBy(duplicates, ({ url }) => templateOf(url))]
      .map(([pattern, pages]) => groupOf(snapshot, pattern, pages))
      .sort((a, b) => b.urls.length - a.urls.length);
  },
} as const satisfies NoticeCheck;
