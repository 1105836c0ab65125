/** What deploying would change: a box for each effect. */
import type { Report } from "../../audit/report.ts";
import { byTemplate } from "../groups.ts";
import { byEffect, EFFECTS, type Effect, type SortedChange } from "../preview.ts";
import { displayChange } from "../urls.ts";
import { type Box, box, link, section, table } from "./markup.ts";
import { cell, row, templateLists } from "./rows.ts";

/** Up to this many pages that would name another page are listed without grouping, to be read one by one. */
const READ_IN_FULL = 50;
const RANKS: Record<Effect, Box["rank"]> = {
  "other-page": "main",
  removed: "main",
  redirected: "main",
  added: "minor",
  "same-page": "minor",
  unchanged: "reference",
};

function changeBox(report: Report, effect: Effect, changes: readonly SortedChange[]): string {
  const hasFrom = effect !== "added" && effect !== "unchanged";
  const changeRow = (change: SortedChange): string => {
    const { from, to } = displayChange(change, report);
    return row(report, change.url, [hasFrom ? cell(link(change.from, from)) : "", cell(link(change.to, to))]);
  };
  const tableOf = (rows: readonly SortedChange[]): string =>
    table(hasFrom ? ["Page", "From", "To"] : ["Page", "Canonical"], rows.map(changeRow));
  const isOtherPage = effect === "other-page";
  const content =
    isOtherPage && changes.length <= READ_IN_FULL
      ? tableOf(changes)
      : templateLists(byTemplate(changes), "page", tableOf);
  const { title, meaning } = EFFECTS[effect];
  const rank = RANKS[effect];
  const tone = isOtherPage ? "change" : "";
  return box(
    {
      id: effect,
      title,
      tone,
      topics: ["changes"],
      rank,
      size: changes.length,
      unit: "page",
      isOpen: rank === "main",
    },
    meaning,
    content,
  );
}

/** The risky changes go before the findings. The others go after them, because they can fill many sheets of paper. */
export function changeSections(report: Report): Record<"risky" | "harmless", string> {
  const effects = byEffect(report);
  const boxes = (isRisky: boolean): string[] =>
    effects
      .filter(([effect]) => (RANKS[effect] === "main") === isRisky)
      .map(([effect, changes]) => changeBox(report, effect, changes));
  return {
    risky: section("risky-changes", "Changes to check before you deploy", boxes(true)),
    harmless: section("changes", "Low-risk changes that deploying would make", boxes(false)),
  };
}
