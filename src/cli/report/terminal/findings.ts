/** Findings for the terminal: each cause once, with a few examples. */
import type { CopySet, Report } from "../../audit/report.ts";
import type { Finding } from "../../checks/finding.ts";
import { byCode, CODES, type Code } from "../../checks/registry.ts";
import { count, paint, plain } from "../../io/output.ts";
import { type Faults, fixedOf, hasBaseline, splitByAge } from "../baseline.ts";
import { byAdvice, largestFirst, type TemplateGroup } from "../groups.ts";
import { display, displayDetail, readable } from "../urls.ts";
import { number } from "../wording.ts";
import { EXAMPLES, some } from "./lines.ts";

const CAUSES_SHOWN = 4;
const TEMPLATES_SHOWN = 6;
const SETS_SHOWN = 5;

function templateLines(report: Report, { name, setting, rows }: TemplateGroup<Finding>): string[] {
  const example = (row: Finding): string =>
    `${plain(display(row.url, report))}  ${paint("dim", displayDetail(row, report))}`.trimEnd();
  const fix = setting ? [`         ${paint("green", setting)}`] : [];
  if (rows.length === 1) return [...rows.map((row) => `      1  ${example(row)}`), ...fix];
  return [
    `${number(rows.length).padStart(7)}  ${paint("bold", readable(name))}`,
    ...rows.slice(0, EXAMPLES).map((row) => `           ${example(row)}`),
    ...fix,
  ];
}

function heading(code: Code, size: number): string {
  const { severity, summary } = CODES[code];
  return `${paint(severity === "error" ? "red" : "yellow", `${code} (${number(size)})`)}: ${summary}`;
}

function causeLines(report: Report, findings: readonly Finding[]): string[] {
  return some(byAdvice(findings), CAUSES_SHOWN, "cause", ({ advice, setting, templates }) => [
    `  ${plain(advice)}`,
    ...(setting ? [`    ${paint("green", setting)}`] : []),
    ...some(templates, TEMPLATES_SHOWN, "URL pattern", (template) => templateLines(report, template)),
  ]);
}

function setLines(report: Report, { original, why, copies }: CopySet): string[] {
  const shown = copies.slice(0, EXAMPLES).map(({ url }) => display(url, report));
  const rest = copies.length > EXAMPLES ? ` and ${number(copies.length - EXAMPLES)} more` : "";
  return [
    `${number(copies.length + 1).padStart(7)}  ${paint("bold", display(original.url, report))}  ${paint("dim", `likely original: ${why}`)}`,
    `           ${plain(shown.join(", "))}${rest}`,
  ];
}

function duplicateLines(report: Report, duplicates: readonly CopySet[]): string[] {
  return largestFirst(duplicates, ({ advice }) => advice).flatMap(([advice, sets]) => [
    `  ${count(sets.length, "set")} of duplicates. ${plain(advice)}`,
    ...some(sets, SETS_SHOWN, "set", (set) => setLines(report, set)),
  ]);
}

function faultLines(report: Report, { findings, duplicates }: Faults): string[] {
  const codes = byCode(findings);
  const lines = codes.flatMap(([code, list]) => [
    heading(code, list.length),
    ...(code === "duplicate-content" ? duplicateLines(report, duplicates) : causeLines(report, list)),
    "",
  ]);
  if (duplicates.length === 0 || codes.some(([code]) => code === "duplicate-content")) return lines;
  // Duplicates without a canonical are reported as `missing`, and have no finding of their own.
  const title = "Pages that have the same content, and no canonical that consolidates them";
  return [...lines, paint("bold", title), ...duplicateLines(report, duplicates), ""];
}

/** Under `--baseline`: the new findings in full, and then what was fixed. */
export function newLines(report: Report): string[] {
  const { fresh } = splitByAge(report);
  const fixed = largestFirst(fixedOf(report), ({ code }) => code).flatMap(([code, list]) => [
    `  ${paint("green", `${code} (${number(list.length)})`)}, such as ${plain(display(list[0]?.url ?? "", report))}`,
  ]);
  return [
    ...(fresh.findings.length > 0
      ? [paint("bold", "New since the baseline"), ...faultLines(report, fresh)]
      : []),
    ...(fixed.length > 0 ? [paint("bold", "Fixed since the baseline"), ...fixed, ""] : []),
  ];
}

/** All findings in full. Under `--baseline`, one line for each code that was known. */
export function findingLines(report: Report): string[] {
  const { known } = splitByAge(report);
  if (!hasBaseline(report)) return faultLines(report, known);
  const codes = byCode(known.findings).map(([code, list]) => `  ${heading(code, list.length)}`);
  return codes.length > 0 ? [paint("bold", "Already in the baseline"), ...codes, ""] : [];
}
