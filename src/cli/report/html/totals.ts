/** The totals at the top of the report. The script counts them again when a folder is chosen. */
import type { Report } from "../../audit/report.ts";
import { count } from "../../io/output.ts";
import { duplicatesOf } from "../baseline.ts";
import { otherPageCount } from "../preview.ts";
import { errorsIn, number } from "../wording.ts";

/** A selector for the rows behind each total. */
export const ROWS = {
  pages: "#pages [data-path]",
  errors: "[data-topics~=error] .finding",
  warnings: "[data-topics~=warning] .finding",
  fresh: ".finding.new",
  fixed: "#fixed [data-path]",
  duplicates: ".duplicate",
  otherPage: "#other-page [data-path]",
};

/** As "12", or with a unit as "12 errors". */
export function counter(rows: string, size: number, unit = ""): string {
  return `<b data-counts="${rows}" data-unit="${unit}">${unit ? count(size, unit) : number(size)}</b>`;
}

function tile(label: string, size: number, rows: string, target: string, tone = ""): string {
  const content = `${counter(rows, size)} ${label}`;
  return size > 0 ? `<a href="#${target}" data-tone="${tone}">${content}</a>` : `<div>${content}</div>`;
}

export function totals(report: Report): string {
  const { findings, fixed, changes, judged } = report;
  const errors = errorsIn(findings);
  const fresh = findings.filter((finding) => finding.new);
  const copies = duplicatesOf(report).reduce((sum, set) => sum + set.copies.length, 0);
  // Under a baseline, the new findings have a section of their own, which comes first.
  const sectionOf = (wanted: string): string =>
    fresh.some(({ severity }) => severity === wanted) ? "new" : `${wanted}s`;
  const tiles = [
    fixed && tile("New findings", fresh.length, ROWS.fresh, "new", errorsIn(fresh) > 0 ? "error" : "warning"),
    fixed && tile("Fixed", fixed.length, ROWS.fixed, "fixed", "fine"),
    changes &&
      tile("Would name another page", otherPageCount(report), ROWS.otherPage, "other-page", "change"),
    tile("Errors", errors, ROWS.errors, sectionOf("error"), "error"),
    tile("Warnings", findings.length - errors, ROWS.warnings, sectionOf("warning"), "warning"),
    tile("Duplicate pages", copies, ROWS.duplicates, "duplicate-content", "duplicate"),
    tile("Pages checked", judged.length, ROWS.pages, "pages"),
  ];
  return `<p class="in-folder">These counts are for the folder <b class="folder-name url"></b>. <a href="#" data-folder="">Show the whole site</a></p>
<div class="totals">${tiles.filter(Boolean).join("\n")}</div>`;
}
