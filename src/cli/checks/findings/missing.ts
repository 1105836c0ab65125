import { reasonOf } from "../../analyse/author.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { type Check, eachPage } from "../check.ts";
import { prerequisiteOf } from "../fixes/obstacles.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";

/** By the reason for which the Worker gave the page no canonical. */
const ADVICE = new Map([
  [
    "no-route",
    `No route matches, and \`resolve_from_request\` is false. Add these pages to \`routes\` ${IN_SETTINGS}.`,
  ],
  ["route-off", "A route says `canonical = false`. Narrow that route, or have the origin write the link."],
  [
    "outside-base",
    "The Worker leaves paths outside the base path of `site` alone. Have the origin write the link.",
  ],
]);

function adviceFor(snapshot: Snapshot, page: Page): string {
  const reason = reasonOf(page);
  if (reason !== undefined)
    return (
      ADVICE.get(reason) ??
      `The Worker leaves the page alone, for the reason \`${reason}\`. See docs/reasons.md.`
    );
  const advice = 'Add `<link rel="canonical">` to its head, or put the Worker in front.';
  const prerequisite = prerequisiteOf(snapshot, page);
  if (!prerequisite) return advice;
  return `${advice} The page is sent with \`Cache-Control: no-transform\`, so the Worker adds only a Link header unless you set \`${prerequisite}\` ${IN_SETTINGS}.`;
}

export const missing = {
  code: "missing",
  severity: "warning",
  summary: "The page has no canonical",
  harm: "Every other URL that shows the page counts as a page of its own.",
  run: eachPage((page, snapshot) => {
    if (!page.isHtml || page.links.length > 0) return undefined;
    if (page.sent?.links.length)
      return {
        fact: "The page has no canonical once scripts have run.",
        fix: { advice: "It was sent with one. See the finding `changed-by-script`." },
      };
    return { fact: "The page has no canonical.", fix: { advice: adviceFor(snapshot, page) } };
  }),
} as const satisfies Check;
