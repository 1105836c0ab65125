import { groupBy } from "../../../resolve/maps.ts";
import { authorOf, obstacleOf, reasonOf } from "../../analyse/author.ts";
import { count } from "../../io/output.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { indexablePages } from "../check.ts";
import { obstacleFix, prerequisiteOf } from "../fixes/obstacles.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";
import type { NoticeCheck } from "./notice.ts";

function hasHeaderOnly({ isHtml, links }: Page): boolean {
  return (
    isHtml && links.some(({ place }) => place === "header") && !links.some(({ place }) => place === "head")
  );
}

function whyNoTag(snapshot: Snapshot, page: Page): string {
  if (snapshot.worker === "none") {
    const prerequisite = prerequisiteOf(snapshot, page);
    const condition = prerequisite ? `, with \`${prerequisite}\` ${IN_SETTINGS}` : "";
    return `The origin sends that header. For a tag, put the Worker in front${condition}.`;
  }
  const reason = reasonOf(page);
  if (authorOf(snapshot, page) === "untouched" && reason !== "no-transform")
    return `The origin sends that header, and the Worker leaves these pages alone, for the reason \`${reason}\`. See docs/reasons.md.`;
  const obstacle = obstacleOf(snapshot, page);
  if (!obstacle)
    return `To see why, set \`debug = true\` ${IN_SETTINGS}, and read the Canonical-Reason header.`;
  const { advice, setting } = obstacleFix(obstacle);
  return setting ? `${advice} \`${setting}\`` : advice;
}

export const headerOnly = {
  code: "header-only",
  summary: "The canonical is only in the Link header",
  run: (snapshot: Snapshot) =>
    [...groupBy(indexablePages(snapshot).filter(hasHeaderOnly), (page) => whyNoTag(snapshot, page))].map(
      ([why, pages]) => ({
        message: `The canonical of ${count(pages.length, "page")} is in a Link header, and not in a tag. Google reads that header, but many tools do not. ${why}`,
        urls: pages.map(({ url }) => url),
        linkedFrom: [],
      }),
    ),
} as const satisfies NoticeCheck;
