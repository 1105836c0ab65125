/** An audit's result for a spreadsheet: one row for each finding and change. */
import type { Change } from "../analyse/changes.ts";
import type { Report } from "../audit/report.ts";
import { toCsv } from "../sheets/csv.ts";
import { isRealChange } from "./json.ts";

function changeRow(code: string, { url, from, to }: Change): string[] {
  return [code, "info", url, `From ${from ?? "none"} to ${to ?? "none"}`];
}

export function csvReport(
  { findings, changes = [], skipped, exempt, coverage, url: start }: Report,
  listsSkipped = false,
): string {
  return toCsv([
    ["code", "severity", "url", "message"],
    ...findings.map(({ code, severity, url, message }) => [code, severity, url, message]),
    ...changes.filter(isRealChange).map((change) => changeRow("change", change)),
    ...changes.filter(({ kind }) => kind === "respelled").map((change) => changeRow("respelled", change)),
    // A sheet without rows would pass for a sound site.
    ...coverage.blind.map((why) => ["blind", "info", start, why]),
    ...(listsSkipped ? skipped.map(({ url, why }) => ["skipped", "info", url, why]) : []),
    ...(listsSkipped ? exempt.map(({ url, why }) => ["exempt", "info", url, why]) : []),
  ]);
}
