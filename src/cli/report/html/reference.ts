/** The lists at the report's end: what was not checked, and the result for every page. */
import type { Report } from "../../audit/report.ts";
import { count } from "../../io/output.ts";
import { byPage, byTemplate, largestFirst } from "../groups.ts";
import { readable } from "../urls.ts";
import { box, link, list, prose, section, subgroup, table, text } from "./markup.ts";
import { about, cell, FEW_ROWS, pageLink, row, templateLists } from "./rows.ts";

function canonicalLink(url: string): string {
  return link(url, readable(url));
}

function reasonBox<Row extends { url: string; why: string }>(
  id: string,
  title: string,
  rows: readonly Row[],
  tableOf: (rows: readonly Row[]) => string,
): string {
  const unit = "URL";
  const reasons = largestFirst(rows, ({ why }) => why).map(([why, group]) => {
    const content = templateLists(byTemplate(group), unit, tableOf);
    const size = { size: group.length, unit };
    return subgroup(
      `Because ${prose(why)}`,
      size,
      rows.length <= FEW_ROWS,
      content,
      ` data-reason="${text(why)}"`,
    );
  });
  return box(
    { id, title, rank: "reference", size: rows.length, unit, isOpen: true },
    "",
    list(reasons.join("\n")),
  );
}

export function notCheckedSection(report: Report): string {
  const urlTable = (rows: readonly { url: string }[]): string =>
    table(
      ["URL"],
      rows.map(({ url }) => row(report, url)),
    );
  const canonicalTable = (rows: readonly { url: string; canonical: string }[]): string =>
    table(
      ["Page", "Canonical"],
      rows.map(({ url, canonical }) => row(report, url, [cell(canonicalLink(canonical))])),
    );
  return section("not-covered", "What was not checked", [
    reasonBox(
      "skipped",
      "URLs that were skipped, failed or were seen only in part",
      report.skipped,
      urlTable,
    ),
    reasonBox("unchecked", "Pages whose canonical URL was not fetched", report.unchecked, canonicalTable),
    reasonBox("exempt", "URLs that need no canonical", report.exempt, urlTable),
  ]);
}

/** Says "No faults" only of a page that was checked in full. */
function resultsOf({ findings, skipped, unchecked, coverage, ignored }: Report): (url: string) => string {
  const findingsAt = byPage(findings);
  const gaps = new Map([
    ...unchecked.map(({ url }) => [url, "its canonical URL was not fetched"] as const),
    ...skipped.map(({ url, why }) => [url, why] as const),
  ]);
  const fine = Object.values(ignored).some(Boolean)
    ? "No faults, apart from any that were ignored"
    : "No faults";
  return (url) => {
    const own = findingsAt.get(url);
    if (own)
      return `${count(own.length, "finding")} (${[...new Set(own.map(({ code }) => code))].join(", ")})`;
    if (coverage.blind.length > 0) return "No verdict, because the audit could not see the site";
    return gaps.has(url) ? `Not fully checked, because ${gaps.get(url)}` : fine;
  };
}

/** assets/lookup.js answers a search for one page from this table's columns. */
function pagesBox(report: Report): string {
  const resultOf = resultsOf(report);
  const canonicals = new Map(
    report.canonicals.flatMap(({ canonical, urls }) => urls.map((url) => [url, canonical])),
  );
  const rows = report.judged.map((url) => {
    const canonical = canonicals.get(url);
    return row(report, url, [
      cell(prose(resultOf(url))),
      cell(canonical ? canonicalLink(canonical) : "none that is valid"),
    ]);
  });
  return box(
    {
      id: "pages",
      title: "Every page that was checked",
      rank: "reference",
      size: rows.length,
      unit: "page",
      isOpen: false,
    },
    "",
    table(["Page", "Result", "Canonical"], rows),
  );
}

function consolidatedBox(report: Report): string {
  const shared = report.canonicals.filter(({ urls }) => urls.length > 1);
  const rows = shared.map(({ canonical, urls }) => {
    const members = list(
      urls.map((url) => `<div${about(report, url)}>${pageLink(report, url)}</div>`).join(""),
      "members",
    );
    return `<tr class="group"><td class="label">${canonicalLink(canonical)}</td>${cell(members)}</tr>`;
  });
  const size = shared.reduce((sum, { urls }) => sum + urls.length, 0);
  return box(
    {
      id: "gathered",
      title: "URLs that share a canonical",
      rank: "reference",
      size,
      unit: "URL",
      isOpen: false,
    },
    "",
    table(["Canonical", "URLs that name it"], rows),
  );
}

export function pagesSection(report: Report): string {
  return section("canonicals", "Pages and their canonicals", [consolidatedBox(report), pagesBox(report)]);
}
