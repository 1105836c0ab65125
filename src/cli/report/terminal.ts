/** An audit's result for the terminal. The verdict is its last line. */
import type { Report } from "../audit/report.ts";
import { count, paint, plain } from "../io/output.ts";
import { largestFirst } from "./groups.ts";
import { changeLines } from "./terminal/changes.ts";
import { findingLines, newLines } from "./terminal/findings.ts";
import { EXAMPLES, some } from "./terminal/lines.ts";
import { display } from "./urls.ts";
import {
  headline,
  listedSummary,
  notChecked,
  notCounted,
  notesOf,
  number,
  previewVerdict,
  STOPPED,
  verdictOf,
} from "./wording.ts";

const REASONS_SHOWN = 10;
const COLOURS = {
  blind: "red",
  errors: "red",
  warnings: "red",
  incomplete: "yellow",
  clean: "green",
} as const;

function noticeLines(report: Report): string[] {
  return largestFirst(report.notices, ({ code }) => code).flatMap(([code, list]) => [
    `${paint("bold", `Notice ${code}`)}: ${list[0]?.summary}`,
    ...some(list, EXAMPLES, "notice", ({ message }) => [`  ${plain(display(message, report))}`]),
    "",
  ]);
}

function reasonLines<Row extends { why: string }>(
  title: string,
  rows: readonly Row[],
  listsAll: boolean,
  show: (row: Row) => string,
): string[] {
  const reasons = largestFirst(rows, ({ why }) => why);
  return some(reasons, listsAll ? reasons.length : REASONS_SHOWN, "reason", ([why, group]) => [
    paint("dim", `${title}: ${number(group.length)}, ${group.length > 1 ? "each " : ""}because ${why}`),
    ...group
      .slice(0, listsAll ? group.length : 1)
      .map((row) => `  ${listsAll ? plain(show(row)) : paint("dim", `such as ${show(row)}`)}`),
  ]);
}

function notCheckedLines({ unchecked, skipped, exempt }: Report, listsAll: boolean): string[] {
  return [
    ...reasonLines(
      "Unchecked canonicals",
      unchecked,
      listsAll,
      ({ url, canonical }) => `${url} -> ${canonical}`,
    ),
    ...reasonLines("Skipped URLs", skipped, listsAll, ({ url }) => url),
    ...(listsAll ? reasonLines("URLs that need no canonical", exempt, true, ({ url }) => url) : []),
    ...(skipped.length > 1 && !listsAll ? [paint("dim", "Add --list-skipped to see them all.")] : []),
  ];
}

function verdictLine(report: Report): string {
  const sentences = [
    `${count(report.pages, "URL")} fetched: ${headline(report)}.`,
    previewVerdict(report),
    notCounted(report),
    notChecked(report),
  ];
  return paint(COLOURS[verdictOf(report)], sentences.filter(Boolean).join(" "));
}

export function terminalReport(report: Report, listsSkipped = false): string[] {
  const { stopped, coverage } = report;
  return [
    ...newLines(report),
    ...changeLines(report),
    ...findingLines(report),
    ...noticeLines(report),
    ...notCheckedLines(report, listsSkipped),
    ...(report.listed ? [listedSummary(report)] : []),
    ...[...notesOf(report), ...(stopped ? [STOPPED[stopped]] : [])].map((note) => paint("yellow", note)),
    ...coverage.blind.map((why) => paint("red", why)),
    verdictLine(report),
  ];
}
