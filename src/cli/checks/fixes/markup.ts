/** The fix for a mistake in a page's tags. The Worker makes none of these, so they are the origin's. */
import { authorOf, obstacleOf, reasonOf } from "../../analyse/author.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import type { Problem } from "../check.ts";
import { obstacleFix, prerequisiteOf } from "./obstacles.ts";
import { IN_SETTINGS } from "./wording.ts";

/** `remedy` is what the origin's template should do, as a sentence. */
export function markupFix(
  snapshot: Snapshot,
  page: Page,
  remedy: string,
): Pick<Problem, "fix" | "sharedCause"> {
  const author = authorOf(snapshot, page);
  if (author === "script" || (page.sent && page.sent.links.length !== page.links.length)) {
    const sync = `Or let the Worker do that, with \`sync_rendered = true\` ${IN_SETTINGS}.`;
    return { fix: { advice: `A script of the page writes it. ${remedy} ${sync}` } };
  }
  const advice = `The origin writes it. ${remedy}`;
  if (author === "origin") {
    const prerequisite = prerequisiteOf(snapshot, page);
    const condition = prerequisite ? `, with \`${prerequisite}\` ${IN_SETTINGS}` : "";
    return { fix: { advice: `${advice} Or put the Worker in front${condition}.` } };
  }
  const isMeantToBeEdited = author !== "untouched" || reasonOf(page) === "no-transform";
  const obstacle = page.isHtml && isMeantToBeEdited ? obstacleOf(snapshot, page) : undefined;
  if (!obstacle) return { fix: { advice } };
  // The Worker would have corrected it, so the cause is whatever stops the Worker from editing the page.
  return { fix: obstacleFix(obstacle), sharedCause: { pages: "that the Worker does not edit" } };
}
