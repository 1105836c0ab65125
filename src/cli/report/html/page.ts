/** An audit's result as one self-contained page. All crawled text is escaped, and no script but ours may run. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Report } from "../../audit/report.ts";
import { VERSION } from "../../io/version.ts";
import { foldersOf } from "../folders.ts";
import { readable } from "../urls.ts";
import { changeSections } from "./changes.ts";
import { filters } from "./filters.ts";
import { findingSections } from "./findings.ts";
import { link, text } from "./markup.ts";
import { fixedSection, noticeSection } from "./notices.ts";
import { notCheckedSection, pagesSection } from "./reference.ts";
import { summary } from "./summary.ts";

/** Each after those that it imports. */
const MODULES = ["dom.js", "lookup.js", "lists.js", "main.js"];
const STYLES = ["base.css", "summary.css", "lists.css"];

function readAssets(names: readonly string[]): string {
  const files = names.map((name) => readFileSync(new URL(`assets/${name}`, import.meta.url), "utf8"));
  // A browser hashes the script after it has turned CRLF into LF.
  return files.join("\n").replaceAll("\r\n", "\n");
}

/** An inline script cannot import, so the modules are joined into one. Their top-level names must differ. */
function script(): string {
  return readAssets(MODULES).replace(/^import [^;]+;\n/gm, "");
}

/** The most urgent first. */
function lists(report: Report): string {
  const { fresh, errors, warnings } = findingSections(report);
  const { risky, harmless } = changeSections(report);
  const reference = [noticeSection(report), notCheckedSection(report), pagesSection(report)];
  return [fresh, fixedSection(report), risky, errors, warnings, harmless, ...reference].join("\n");
}

export function htmlReport(report: Report): string {
  const title = report.changes ? "Canonical audit: preview" : "Canonical audit";
  const { host } = new URL(report.site);
  const how = `${report.changes ? " through the Worker" : ""}, ${report.rendered ? "with" : "without"} JavaScript`;
  const time = new Date().toISOString().slice(0, 16).replace("T", " ");
  const code = script();
  const hash = createHash("sha256").update(code).digest("base64");
  const folders = foldersOf(report);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>${title} of ${text(host)}</title>
<style>${readAssets(STYLES)}</style>
</head>
<body>
<header>
<p class="kicker">${title}</p>
<h1>${text(host)}</h1>
<p class="dim">Crawled from ${link(report.url, readable(report.url))}${how} &middot; ${time} UTC</p>
</header>
<main>
${summary(report, folders)}
<div class="results">
${filters(report, folders)}
<div id="lists" tabindex="-1">
${lists(report)}
</div>
<footer class="dim">A page's canonical is the URL that it asks search engines to show in their results. Made with edge-canonical ${VERSION}.</footer>
</div>
</main>
<script type="module">${code}</script>
</body>
</html>
`;
}
