/** The report's lists, the most urgent first. */
import { CHANGE_KINDS, type Change } from "../../audit/changes.ts";
import { CODES, type Code, type Severity } from "../../audit/codes.ts";
import { byCode, type Finding } from "../../audit/finding.ts";
import type { Report } from "../../audit/report.ts";
import { count } from "../../io/output.ts";
import { byAdvice, byKind, type Kind, largestFirst } from "../groups.ts";
import { CHANGES, shorten } from "../wording.ts";
import { box, fold, link, prose, readable, section, table, text } from "./markup.ts";

/** Longer lists start closed, so that one does not bury the others. */
const OPEN_ROWS = 12;
/** A set shows this many copies, and folds the others. */
const COPIES_SHOWN = 12;

function path(report: Report, url: string): string {
  return link(url, readable(shorten(url, report)));
}

function fixOf(advice: string): string {
  return `<p class="fix"><b>Fix</b> ${prose(advice)}</p>`;
}

/** One line for each kind of URL. Kinds of one URL share a table. */
function kindLists<Row>(kinds: readonly Kind<Row>[], tableOf: (rows: readonly Row[]) => string): string {
  const isAlone = ({ rows, setting }: Kind<Row>): boolean => rows.length === 1 && setting === undefined;
  const alone = kinds.filter(isAlone).flatMap(({ rows }) => rows);
  if (alone.length === kinds.length) return tableOf(alone);
  const isOpen = kinds.reduce((sum, { rows }) => sum + rows.length, 0) <= OPEN_ROWS;
  const folds = kinds
    .filter((kind) => !isAlone(kind))
    .map(({ name, setting, rows }) => {
      const title = `<span class="url">${text(readable(name))}</span>${setting ? ` <code>${text(setting)}</code>` : ""}`;
      return fold(title, rows.length, isOpen, tableOf(rows));
    });
  return (
    folds.join("\n") + (alone.length > 0 ? fold("Other URLs", alone.length, isOpen, tableOf(alone)) : "")
  );
}

function findingBox(report: Report, code: Code, findings: readonly Finding[], isFirst: boolean): string {
  const { severity, summary, harm } = CODES[code];
  // A wrong host is the very thing to show.
  const detailOf = ({ detail }: Finding): string =>
    text(readable(code === "wrong-site" ? detail : shorten(detail, report)));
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
    ({ advice, kinds }) => `<div class="group">${fixOf(advice)}${kindLists(kinds, tableOf)}</div>`,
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
  const pages = duplicates.reduce((sum, { copies }) => sum + copies.length + 1, 0);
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
    `<p>${harm} There are ${count(pages, "page")} in ${count(duplicates.length, "set")}.</p>${causes.join("\n")}`,
  );
}

function findingBoxes(report: Report, severity: Severity): string[] {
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

function changeBoxes(report: Report): string[] {
  return CHANGE_KINDS.map((kind) => {
    const changes = (report.changes ?? []).filter((change) => change.kind === kind);
    const hasBoth = kind !== "added" && kind !== "unchanged";
    const tableOf = (rows: readonly Change[]): string =>
      table(
        hasBoth ? ["Page", "From", "To"] : ["Page", "Canonical"],
        rows.map(({ url, from, to }) => [path(report, url), ...(hasBoth ? [link(from)] : []), link(to)]),
      );
    const { title, meaning } = CHANGES[kind];
    const isOpen = hasBoth && kind !== "respelled";
    return box(
      { id: kind, title, size: changes.length, isOpen },
      `<p>${meaning}</p>${kindLists(byKind(changes), tableOf)}`,
    );
  });
}

function reasonBox<Row extends { why: string }>(
  id: string,
  title: string,
  rows: readonly Row[],
  tableOf: (rows: readonly Row[]) => string,
): string {
  const folds = largestFirst(rows, ({ why }) => why).map(([why, group]) =>
    fold(`Because ${prose(why)}`, group.length, rows.length <= OPEN_ROWS, tableOf(group)),
  );
  return box({ id, title, size: rows.length, isOpen: true }, folds.join("\n"));
}

function gatheringBox(report: Report, id: string, title: string, wanted: (size: number) => boolean): string {
  const rows = report.canonicals
    .filter(({ urls }) => wanted(urls.length))
    .map(({ canonical, urls }) => [link(canonical), urls.map((url) => link(url)).join(" <br>")]);
  return box(
    { id, title, size: rows.length, isOpen: false },
    table(["Canonical", "URLs that name it"], rows),
  );
}

export function sections(report: Report): string {
  const preview = section("changes", "What deploying would change", changeBoxes(report));
  const warnings = section("warnings", "Warnings", findingBoxes(report, "warning"));
  // A canonical that is replaced can do more harm than any warning.
  const isPreviewUrgent = report.changes?.some(({ kind }) => kind === "replaced");
  return [
    section("errors", "Errors", findingBoxes(report, "error")),
    ...(isPreviewUrgent ? [preview, warnings] : [warnings, preview]),
    section("not-covered", "What was not covered", [
      reasonBox(
        "skipped",
        "URLs that were skipped, failed or were seen only in part",
        report.skipped,
        (rows) =>
          table(
            ["URL"],
            rows.map(({ url }) => [path(report, url)]),
          ),
      ),
      reasonBox("unchecked", "Canonicals whose target was not fetched", report.unchecked, (rows) =>
        table(
          ["Page", "Canonical"],
          rows.map(({ url, canonical }) => [path(report, url), link(canonical)]),
        ),
      ),
    ]),
    section("canonicals", "What each canonical gathers", [
      gatheringBox(report, "gathered", "Canonicals that gather several URLs", (size) => size > 1),
      gatheringBox(report, "single", "Canonicals with one URL", (size) => size === 1),
    ]),
  ].join("\n");
}
