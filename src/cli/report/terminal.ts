/** An audit's result for the terminal: each cause once, a few examples, and what was covered. */
import { CHANGE_KINDS, type Change } from "../analyse/changes.ts";
import type { CopySet, Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";
import { byCode, CODES, type Code } from "../checks/registry.ts";
import { count, paint, plain } from "../io/output.ts";
import { byAdvice, byKind, type Kind, largestFirst } from "./groups.ts";
import { isRealChange } from "./json.ts";
import {
  CHANGES,
  headline,
  notCovered,
  number,
  STOPPED,
  shortDetail,
  shorten,
  shortTarget,
  verdictOf,
} from "./wording.ts";

const CAUSES_SHOWN = 4;
const KINDS_SHOWN = 6;
const EXAMPLES = 3;
const SETS_SHOWN = 5;
const REASONS_SHOWN = 10;
const COLOURS = {
  errors: "red",
  warnings: "red",
  blind: "red",
  incomplete: "yellow",
  clean: "green",
} as const;

function some<Item>(
  items: readonly Item[],
  limit: number,
  noun: string,
  lines: (item: Item) => string[],
): string[] {
  const rest = items.length - limit;
  const more =
    rest > 0 ? [paint("dim", `  … and ${count(rest, `more ${noun}`)}: --html and --json list all.`)] : [];
  return [...items.slice(0, limit).flatMap(lines), ...more];
}

function kindLines(report: Report, { name, setting, rows }: Kind<Finding>): string[] {
  const example = (row: Finding): string =>
    `${plain(shorten(row.url, report))}  ${paint("dim", shortDetail(row, report))}`.trimEnd();
  const fix = setting ? [`         ${paint("green", setting)}`] : [];
  if (rows.length === 1) return [...rows.map((row) => `      1  ${example(row)}`), ...fix];
  return [
    `${number(rows.length).padStart(7)}  ${paint("bold", name)}`,
    ...rows.slice(0, EXAMPLES).map((row) => `           ${example(row)}`),
    ...fix,
  ];
}

function heading(code: Code, size: number): string {
  const { severity, summary } = CODES[code];
  return `${paint(severity === "error" ? "red" : "yellow", `${code} (${number(size)})`)}: ${summary}`;
}

function findingLines(report: Report, findings: readonly Finding[]): string[] {
  return some(byAdvice(findings), CAUSES_SHOWN, "cause", ({ advice, setting, kinds }) => [
    `  ${plain(advice)}`,
    ...(setting ? [`    ${paint("green", setting)}`] : []),
    ...some(kinds, KINDS_SHOWN, "kind", (kind) => kindLines(report, kind)),
  ]);
}

function setLines(report: Report, { original, why, copies }: CopySet): string[] {
  const shown = copies.slice(0, EXAMPLES).map(({ url }) => shorten(url, report));
  const more = copies.length > EXAMPLES ? ` and ${number(copies.length - EXAMPLES)} more` : "";
  return [
    `${number(copies.length + 1).padStart(7)}  ${paint("bold", shorten(original.url, report))}  ${paint("dim", `likely original: ${why}`)}`,
    `           ${plain(shown.join(", "))}${more}`,
  ];
}

function duplicateLines(report: Report): string[] {
  return largestFirst(report.duplicates, ({ advice }) => advice).flatMap(([advice, sets]) => [
    `  ${count(sets.length, "set")} of copies. ${advice}`,
    ...some(sets, SETS_SHOWN, "set", (set) => setLines(report, set)),
  ]);
}

function previewLines(report: Report, changes: readonly Change[]): string[] {
  const lines = CHANGE_KINDS.flatMap((kind) => {
    const rows = changes.filter((change) => change.kind === kind);
    if (rows.length === 0) return [];
    const title = `  ${paint("bold", `${CHANGES[kind].title} (${number(rows.length)})`)}: ${CHANGES[kind].meaning}`;
    if (kind === "unchanged") return [title];
    // One of each kind of URL shows more than the first few of one.
    const kinds = byKind(rows);
    const limit = kind === "added" || kind === "respelled" ? EXAMPLES : KINDS_SHOWN;
    const examples =
      rows.length <= limit
        ? rows
        : kinds
            .slice(0, limit)
            .flatMap((one) => one.rows.slice(0, Math.max(1, Math.floor(limit / kinds.length))));
    return [
      title,
      ...examples.map(
        ({ url, from, to }) =>
          `    ${plain(shorten(url, report))}  ${paint("dim", `${shortTarget(from, kind, report)} -> ${shortTarget(to, kind, report)}`)}`,
      ),
      ...(rows.length > examples.length
        ? [
            paint(
              "dim",
              `    … and ${number(rows.length - examples.length)} more: --html, --csv and --json list all.`,
            ),
          ]
        : []),
    ];
  });
  return [
    paint("bold", `The canonical would change on ${count(changes.filter(isRealChange).length, "page")}`),
    ...lines,
    "",
  ];
}

function tally<Row extends { why: string }>(
  title: string,
  rows: readonly Row[],
  listsAll: boolean,
  show: (row: Row) => string,
): string[] {
  const reasons = largestFirst(rows, ({ why }) => why);
  return some(reasons, listsAll ? reasons.length : REASONS_SHOWN, "reason", ([why, group]) => [
    paint("dim", `${title}: ${number(group.length)}, because ${why}`),
    ...group
      .slice(0, listsAll ? group.length : 1)
      .map((row) => `  ${listsAll ? plain(show(row)) : paint("dim", `such as ${show(row)}`)}`),
  ]);
}

export function terminalReport(report: Report, listsSkipped = false): string[] {
  const { changes, skipped, stopped, duplicates } = report;
  const codes = byCode(report.findings);
  const hasUnnamedCopies = duplicates.length > 0 && !codes.some(([code]) => code === "duplicate-content");
  return [
    ...(changes ? previewLines(report, changes) : []),
    ...codes.flatMap(([code, list]) => [
      heading(code, list.length),
      ...(code === "duplicate-content" ? duplicateLines(report) : findingLines(report, list)),
      "",
    ]),
    ...(hasUnnamedCopies
      ? [
          paint("bold", "Pages that say the same, and have no canonical to join them"),
          ...duplicateLines(report),
          "",
        ]
      : []),
    ...tally(
      "Unchecked canonicals",
      report.unchecked,
      listsSkipped,
      ({ url, canonical }) => `${url} -> ${canonical}`,
    ),
    ...tally("Skipped URLs", skipped, listsSkipped, ({ url }) => url),
    ...(listsSkipped ? tally("Exempt URLs", report.exempt, true, ({ url }) => url) : []),
    ...(skipped.length > 1 && !listsSkipped ? [paint("dim", "--list-skipped lists them all.")] : []),
    ...[...report.notes, ...(stopped ? [STOPPED[stopped]] : [])].map((note) => paint("yellow", note)),
    ...report.coverage.blind.map((why) => paint("red", why)),
    paint(
      COLOURS[verdictOf(report)],
      `${count(report.pages, "URL")} fetched: ${headline(report)}. ${notCovered(report)}`.trimEnd(),
    ),
  ];
}
