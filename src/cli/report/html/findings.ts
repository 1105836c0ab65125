/** The findings: a box for each code, with each fix said once. */

import { pagesIn } from "../../analyse/duplicates.ts";
import type { Report } from "../../audit/report.ts";
import type { Finding } from "../../checks/finding.ts";
import { byCode, CODES, type Code, type Severity } from "../../checks/registry.ts";
import { count } from "../../io/output.ts";
import { byAdvice, largestFirst } from "../groups.ts";
import { shortDetail } from "../wording.ts";
import { kindLists, OPEN_ROWS, path } from "./kinds.ts";
import { box, prose, readable, table, text } from "./markup.ts";

/** A set shows this many copies, and folds the others. */
const COPIES_SHOWN = 12;

function fixOf(advice: string, setting?: string): string {
  return `<p class="fix"><b>Fix</b> ${prose(advice)}${setting ? ` <code>${text(setting)}</code>` : ""}</p>`;
}

function findingBox(report: Report, code: Code, findings: readonly Finding[], isFirst: boolean): string {
  const { severity, summary, harm } = CODES[code];
  const detailOf = (row: Finding): string => text(readable(shortDetail(row, report)));
  const tableOf = (rows: readonly Finding[]): string =>
    rows.some(({ detail }) => detail)
      ? table(
          ["URL", "What was found"],
          rows.map((row) => [path(report, row.url), detailOf(row)]),
        )
      : table(
          ["URL"],
          rows.map(({ url }) => [path(report, url)]),
        );
  const causes = byAdvice(findings).map(
    ({ advice, setting, kinds }) =>
      `<div class="group">${fixOf(advice, setting)}${kindLists(kinds, tableOf)}</div>`,
  );
  const isOpen = isFirst || severity === "error" || findings.length <= OPEN_ROWS;
  return box(
    { id: code, title: summary, tag: code, tone: severity, size: findings.length, isOpen },
    `<p>${harm}</p>${causes.join("\n")}`,
  );
}

function duplicatesBox(report: Report, isFirst: boolean): string {
  const { duplicates } = report;
  const { severity, harm } = CODES["duplicate-content"];
  const paths = (pages: readonly { url: string }[]): string =>
    `<div class="copies">${pages.map(({ url }) => path(report, url)).join(" ")}</div>`;
  const causes = largestFirst(duplicates, ({ advice }) => advice).map(([advice, sets]) => {
    const rows = sets.map(({ original, why, copies }) => {
      const rest = copies.slice(COPIES_SHOWN);
      const more =
        rest.length > 0
          ? `<details><summary>${count(rest.length, "more URL")}</summary>${paths(rest)}</details>`
          : "";
      return [
        `<b>${path(report, original.url)}</b>${original.title ? `<br>${text(original.title)}` : ""}<br><span class="dim">${text(why)}</span>`,
        paths(copies.slice(0, COPIES_SHOWN)) + more,
      ];
    });
    return `<div class="group">${fixOf(advice)}${table(["Likely original, and why", "Its copies"], rows)}</div>`;
  });
  const title = "Sets of pages that say the same, and that no canonical joins";
  return box(
    {
      id: "duplicate-content",
      title,
      tag: "duplicate-content",
      tone: severity,
      size: duplicates.length,
      isOpen: isFirst || duplicates.length <= OPEN_ROWS,
    },
    `<p>${harm} There are ${count(pagesIn(duplicates), "page")} in ${count(duplicates.length, "set")}.</p>${causes.join("\n")}`,
  );
}

export function findingBoxes(report: Report, severity: Severity): string[] {
  const codes = byCode(report.findings);
  const first = codes[0]?.[0];
  const boxes = codes
    .filter(([code]) => CODES[code].severity === severity)
    .map(([code, list]) =>
      code === "duplicate-content"
        ? duplicatesBox(report, code === first)
        : findingBox(report, code, list, code === first),
    );
  // Copies without a canonical are `missing`, and still make sets.
  const hasSets = codes.some(([code]) => code === "duplicate-content");
  return severity === "warning" && !hasSets ? [...boxes, duplicatesBox(report, false)] : boxes;
}
