/** The filter bar. It stays hidden until the script has started. */
import type { Report } from "../../audit/report.ts";
import { byCode } from "../../checks/registry.ts";
import { hasBaseline } from "../baseline.ts";
import type { Folder } from "../folders.ts";
import { readable } from "../urls.ts";
import { text } from "./markup.ts";
import { counter, ROWS } from "./totals.ts";

function option(value: string, label: string): string {
  return `<option value="${text(value)}">${text(label)}</option>`;
}

function topicOptions(report: Report): string[] {
  const hasSeverity = (wanted: string): boolean =>
    report.findings.some(({ severity }) => severity === wanted);
  return [
    option("", "All lists"),
    hasBaseline(report) ? option("new", "New findings") : "",
    hasSeverity("error") ? option("error", "Errors") : "",
    hasSeverity("warning") ? option("warning", "Warnings") : "",
    report.changes ? option("changes", "Changes") : "",
    report.notices.length > 0 ? option("notice", "Notices") : "",
    ...byCode(report.findings).map(([code]) => option(code, code)),
  ];
}

export function filters(report: Report, folders: readonly Folder[]): string {
  const hosts = [report.url, report.site].map((url) => new URL(url).host.replace(/^www\./, ""));
  const paths = folders
    .map(({ path }) => path)
    .filter((path) => path !== "/")
    .sort();
  const folderOptions = [option("", "All folders"), ...paths.map((path) => option(path, readable(path)))];
  return `<div id="filters" role="search" data-hosts="${text(hosts.join(" "))}" hidden>
<div class="fields">
<input id="text" type="search" autocomplete="off" placeholder="Paste a URL, or type any text" aria-label="Filter by URL or text">
<select id="folder" autocomplete="off" aria-label="Folder"${paths.length > 0 ? "" : " hidden"}>${folderOptions.join("")}</select>
<select id="topic" autocomplete="off" aria-label="Lists to show">${topicOptions(report).join("")}</select>
<button id="clear" type="button">Clear</button>
</div>
<p class="in-folder">Folder <b class="folder-name url"></b>: ${counter(ROWS.errors, 0, "error")}, ${counter(ROWS.warnings, 0, "warning")} in the ${counter(ROWS.pages, 0, "page")} checked</p>
<p id="answer" role="status"></p>
</div>`;
}
