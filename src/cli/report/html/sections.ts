/** The report's lists, the most urgent first. */
import { CHANGE_KINDS, type Change } from "../../analyse/changes.ts";
import type { Report } from "../../audit/report.ts";
import { byKind, largestFirst } from "../groups.ts";
import { CHANGES, shortTarget } from "../wording.ts";
import { findingBoxes } from "./findings.ts";
import { kindLists, OPEN_ROWS, path } from "./kinds.ts";
import { box, fold, link, prose, section, table } from "./markup.ts";

function changeBoxes(report: Report): string[] {
  return CHANGE_KINDS.map((kind) => {
    const changes = (report.changes ?? []).filter((change) => change.kind === kind);
    const hasBoth = kind !== "added" && kind !== "unchanged";
    const target = (url: string | null): string => link(url, shortTarget(url, kind, report));
    const tableOf = (rows: readonly Change[]): string =>
      table(
        hasBoth ? ["Page", "From", "To"] : ["Page", "Canonical"],
        rows.map(({ url, from, to }) => [path(report, url), ...(hasBoth ? [target(from)] : []), target(to)]),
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
  const urlTable = (rows: readonly { url: string }[]): string =>
    table(
      ["URL"],
      rows.map(({ url }) => [path(report, url)]),
    );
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
        urlTable,
      ),
      reasonBox("unchecked", "Canonicals whose target was not fetched", report.unchecked, (rows) =>
        table(
          ["Page", "Canonical"],
          rows.map(({ url, canonical }) => [path(report, url), link(canonical)]),
        ),
      ),
      reasonBox("exempt", "URLs that need no canonical", report.exempt, urlTable),
    ]),
    section("canonicals", "What each canonical gathers", [
      gatheringBox(report, "gathered", "Canonicals that gather several URLs", (size) => size > 1),
      gatheringBox(report, "single", "Canonicals with one URL", (size) => size === 1),
    ]),
  ].join("\n");
}
