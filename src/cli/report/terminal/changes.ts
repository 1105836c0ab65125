/** The preview for the terminal: examples of the risky changes, and one line for each harmless kind. */
import type { Report } from "../../audit/report.ts";
import { paint, plain } from "../../io/output.ts";
import { byTemplate } from "../groups.ts";
import { byEffect, EFFECTS, type Effect, type SortedChange } from "../preview.ts";
import { display, displayChange } from "../urls.ts";
import { number } from "../wording.ts";
import { EXAMPLES, more } from "./lines.ts";

const SHOWN: Record<Effect, number> = {
  "other-page": 20,
  removed: 6,
  redirected: 6,
  added: EXAMPLES,
  "same-page": 0,
  unchanged: 0,
};

/** A few of each URL template show more than the first few of one. */
function examplesOf(changes: readonly SortedChange[], limit: number): readonly SortedChange[] {
  if (changes.length <= limit) return changes;
  const templates = byTemplate(changes).slice(0, limit);
  return templates.flatMap(({ rows }) => rows.slice(0, Math.floor(limit / templates.length)));
}

function effectLines(report: Report, effect: Effect, changes: readonly SortedChange[]): string[] {
  const { title, meaning } = EFFECTS[effect];
  const heading = `  ${paint("bold", `${title} (${number(changes.length)})`)}: ${meaning}`;
  if (SHOWN[effect] === 0) return [heading];
  const examples = examplesOf(changes, SHOWN[effect]).map((change) => {
    const { from, to } = displayChange(change, report);
    return `    ${plain(display(change.url, report))}  ${paint("dim", `${from} -> ${to}`)}`;
  });
  return [heading, ...examples, ...more(changes.length - examples.length, "page", "    ")];
}

export function changeLines(report: Report): string[] {
  const lines = byEffect(report).flatMap(([effect, changes]) => effectLines(report, effect, changes));
  return lines.length > 0 ? [paint("bold", "What deploying would change"), ...lines, ""] : [];
}
