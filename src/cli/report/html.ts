/** An audit's result as one self-contained page. All crawled text is escaped, and no script but ours may run. */
import { createHash } from "node:crypto";
import { encodeValue as text } from "../../head/encoding.ts";
import { byCode, CODES, type Code, type Finding } from "../audit/finding.ts";
import type { Report } from "../audit/report.ts";
import { SCRIPT, STYLE } from "./assets.ts";
import { STOPPED } from "./terminal.ts";

/** Groups with more rows start closed, so that one kind does not bury the others. */
const OPEN_ROWS = 20;

function number(value: number): string {
  return value.toLocaleString("en");
}

function link(url: string | null): string {
  if (url === null) return '<span class="dim">none</span>';
  const isWeb = /^https?:\/\/\S+$/.test(url);
  return isWeb
    ? `<a class="url" href="${text(url)}" rel="noreferrer">${text(url)}</a>`
    : `<span class="url">${text(url)}</span>`;
}

/** `title` and the cells are markup. */
function group(
  id: string,
  title: string,
  headings: readonly string[],
  rows: readonly string[][],
  severity = "",
): string {
  if (rows.length === 0) return "";
  const body = rows.map((cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join(" ")}</tr>`);
  return `<details id="${id}" data-severity="${severity}"${rows.length <= OPEN_ROWS ? " open" : ""}>
<summary>${title} (<span class="count">${number(rows.length)}</span>)</summary>
<table><thead><tr>${headings.map((heading) => `<th>${heading}</th>`).join("")}</tr></thead><tbody>
${body.join("\n")}
</tbody></table><button type="button" hidden>Show more</button></details>`;
}

function section(title: string, groups: readonly string[]): string {
  return groups.some(Boolean) ? `<section><h2>${title}</h2>${groups.join("\n")}</section>` : "";
}

function chart(kinds: readonly [Code, Finding[]][]): string {
  if (kinds.length === 0) return '<p class="fine">No faults were found.</p>';
  const most = Math.max(...kinds.map(([, list]) => list.length));
  const bars = kinds.map(([code, { length }]) => {
    const bar = `<div class="bar ${CODES[code].severity}" style="width:${((100 * length) / most).toFixed(1)}%"></div>`;
    return `<a href="#${code}">${code}</a>${bar}<b>${number(length)}</b>`;
  });
  return `<div class="chart" role="group" aria-label="Findings by kind">${bars.join("\n")}</div>`;
}

function totals({ pages, canonicals, findings, changes }: Report): string {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const tile = (value: number, label: string, style = ""): string =>
    `<div><b class="${value ? style : ""}">${number(value)}</b>${value === 1 ? label.replace(/s\b/, "") : label}</div>`;
  return `<div class="totals">${[
    tile(pages, "URLs fetched"),
    tile(canonicals.length, "canonicals"),
    tile(errors, "errors", "error"),
    tile(findings.length - errors, "warnings", "warning"),
    changes ? tile(changes.length, "would change") : "",
  ].join("")}</div>`;
}

function sections(report: Report, kinds: readonly [Code, Finding[]][]): string[] {
  const gathering = (id: string, title: string, wanted: (size: number) => boolean): string => {
    const rows = report.canonicals.filter(({ urls }) => wanted(urls.length));
    return group(
      id,
      title,
      ["Canonical", "URLs that name it"],
      rows.map(({ canonical, urls }) => [link(canonical), urls.map(link).join(" <br>")]),
    );
  };
  const findings = kinds.map(([code, list]) => {
    const { severity, summary } = CODES[code];
    const rows = list.map(({ url, message }) => [link(url), text(message)]);
    return group(
      code,
      `<b class="${severity}">${code}</b> ${summary}`,
      ["Page", `What is wrong (${severity})`],
      rows,
      severity,
    );
  });
  const changes = (report.changes ?? []).map(({ url, from, to }) => [link(url), link(from), link(to)]);
  const unchecked = report.unchecked.map(({ url, canonical, why }) => [
    link(url),
    link(canonical),
    text(why),
  ]);
  return [
    section("Findings", findings),
    section("What deploying would change", [
      group("changes", "Pages whose canonical would change", ["Page", "From", "To"], changes),
    ]),
    section("What each canonical gathers", [
      gathering("gathered", "Canonicals that gather several URLs", (size) => size > 1),
      gathering("single", "Canonicals with one URL", (size) => size === 1),
    ]),
    section("Not checked", [
      group("unchecked", "Canonicals whose target was not fetched", ["Page", "Canonical", "Why"], unchecked),
      group(
        "skipped",
        "URLs that were skipped or failed",
        ["URL", "Why"],
        report.skipped.map(({ url, why }) => [link(url), text(why)]),
      ),
    ]),
  ];
}

export function htmlReport(report: Report): string {
  const kinds = byCode(report.findings);
  const title = report.changes ? "Canonical audit: preview" : "Canonical audit";
  const script = createHash("sha256").update(SCRIPT).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${script}'">
<title>${title} of ${text(report.url)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<div class="dim">${link(report.url)} &middot; ${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC</div>
${report.stopped ? `<p class="warning">${STOPPED[report.stopped]}</p>` : ""}
${totals(report)}
${chart(kinds)}
<div class="filters">
<input id="text" type="search" placeholder="Filter by URL or text" aria-label="Filter by URL or text">
<select id="kind" aria-label="Kind of finding"><option value="">Everything</option><option value="error">Errors</option>
<option value="warning">Warnings</option>${kinds.map(([code]) => `<option>${code}</option>`).join("")}</select>
</div>
<p id="nothing" class="dim" hidden>Nothing matches the filter.</p>
${sections(report, kinds).join("\n")}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
