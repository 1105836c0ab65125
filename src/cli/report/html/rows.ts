/** Rows that are each about one URL, and their grouping by URL template. */
import type { Report } from "../../audit/report.ts";
import { MAX_LINKING_PAGES } from "../../gather/url-registry.ts";
import { count } from "../../io/output.ts";
import type { TemplateGroup } from "../groups.ts";
import { display, readable, shorten } from "../urls.ts";
import { link, list, subgroup, text } from "./markup.ts";

/** Longer lists are grouped and start closed, so that one list does not bury the others. */
export const FEW_ROWS = 12;

/** Marks an element as a row about `url`, for the filters and the counts. */
export function about(report: Report, url: string, classes = ""): string {
  return ` data-path="${text(shorten(url, report))}"${classes && ` class="${classes}"`}`;
}

export function pageLink(report: Report, url: string): string {
  return link(url, display(url, report));
}

export function cell(content: string): string {
  return `<td>${content}</td>`;
}

/** A table row that starts with its URL. `cells` are markup. */
export function row(report: Report, url: string, cells: readonly string[] = [], classes = ""): string {
  return `<tr${about(report, url, classes)}>${cell(pageLink(report, url))}${cells.join("")}</tr>`;
}

function sizeOf({ length }: readonly string[]): string {
  return length < MAX_LINKING_PAGES ? count(length, "page") : `${length} or more pages`;
}

/** It starts closed, so that the pages that link are not mistaken for pages with the finding. */
export function linkedFrom(report: Report, urls: readonly string[], label = sizeOf(urls)): string {
  const links = urls.map((url) => pageLink(report, url)).join(" ");
  return urls.length > 0 ? `<details class="sources"><summary>${label}</summary>${links}</details>` : "";
}

/** One line for each URL template. Templates with only one URL share a table. */
export function templateLists<Row>(
  templates: readonly TemplateGroup<Row>[],
  unit: string,
  tableOf: (rows: readonly Row[]) => string,
): string {
  const all = templates.flatMap(({ rows }) => rows);
  const isFew = all.length <= FEW_ROWS;
  const needsLine = ({ rows, setting }: TemplateGroup<Row>): boolean =>
    setting !== undefined || (rows.length > 1 && !isFew);
  const lines = templates.filter(needsLine).map(({ name, setting, rows }) => {
    const title = `<span class="url">${text(readable(name))}</span>${setting ? ` <code>${text(setting)}</code>` : ""}`;
    return subgroup(title, { size: rows.length, unit }, isFew, tableOf(rows));
  });
  if (lines.length === 0) return tableOf(all);
  const others = templates.filter((template) => !needsLine(template)).flatMap(({ rows }) => rows);
  if (others.length > 0)
    lines.push(subgroup("Other URLs", { size: others.length, unit }, isFew, tableOf(others)));
  return list(lines.join("\n"));
}
