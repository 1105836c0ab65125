/** An audit's result for a spreadsheet: one row for each finding, change and notice, the most urgent first. */
import type { Report } from "../audit/report.ts";
import { toCsv } from "../sheets/csv.ts";
import { hasBaseline, splitByAge } from "./baseline.ts";
import { byEffect, type SortedChange } from "./preview.ts";

interface Row {
  code: string;
  severity?: string;
  url: string;
  message: string;
  new?: boolean | undefined;
  linkedFrom?: readonly string[];
}

function changeRow({ kind, effect, hostOnly, url, from, to }: SortedChange): Row {
  const remark = (effect === "other-page" && " (another page)") || (hostOnly && " (host only)") || "";
  const message = `From ${from ?? "none"} to ${to ?? "none"}${remark}`;
  return { code: kind === "respelled" ? "respelled" : "change", url, message };
}

function rowsOf(report: Report, listsSkipped: boolean): Row[] {
  const { fresh, known } = splitByAge(report);
  const changes = byEffect(report).flatMap(([effect, list]) => (effect === "unchanged" ? [] : list));
  const reasonRows = (code: "skipped" | "exempt"): Row[] =>
    listsSkipped ? report[code].map(({ url, why }) => ({ code, url, message: why })) : [];
  return [
    // Without these, the sheet of a site that could not be seen would look like that of a site without faults.
    ...report.coverage.blind.map((message) => ({ code: "blind", url: report.url, message })),
    ...fresh.findings,
    ...changes.filter(({ effect }) => effect === "other-page").map(changeRow),
    ...known.findings,
    ...changes.filter(({ effect }) => effect !== "other-page").map(changeRow),
    ...(report.fixed ?? []).map(({ code, url, message }) => ({
      code: "fixed",
      url,
      message: `${code}: ${message}`,
    })),
    ...report.notices.map(({ code, message, urls, linkedFrom }) => ({
      code,
      url: urls[0] ?? report.url,
      message,
      linkedFrom,
    })),
    ...reasonRows("skipped"),
    ...reasonRows("exempt"),
  ];
}

export function csvReport(report: Report, listsSkipped = false): string {
  const newColumn = (value: string): string[] => (hasBaseline(report) ? [value] : []);
  return toCsv([
    ["code", "severity", "url", "message", ...newColumn("new"), "linkedFrom"],
    ...rowsOf(report, listsSkipped).map((row) => [
      row.code,
      row.severity ?? "info",
      row.url,
      row.message,
      ...newColumn(`${row.new ?? ""}`),
      (row.linkedFrom ?? []).join(" "),
    ]),
  ]);
}
