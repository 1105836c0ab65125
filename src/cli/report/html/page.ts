/** An audit's result as one self-contained page. All crawled text is escaped, and no script but ours may run. */
import { createHash } from "node:crypto";
import type { Report } from "../../audit/report.ts";
import { byCode } from "../../checks/registry.ts";
import { VERSION } from "../../io/version.ts";
import { link, text } from "./markup.ts";
import { SCRIPT } from "./script.ts";
import { sections } from "./sections.ts";
import { STYLE } from "./style.ts";
import { summary } from "./summary.ts";

function filters({ findings }: Report): string {
  const codes = byCode(findings).map(([code]) => `<option>${code}</option>`);
  return `<div class="filters" id="filters" role="search" hidden>
<input id="text" type="search" placeholder="Filter the lists" aria-label="Filter by URL or text">
<select id="kind" aria-label="Kind of finding"><option value="">Everything</option><option value="error">Errors</option>
<option value="warning">Warnings</option>${codes.join("")}</select>
</div>
<p id="nothing" class="dim" role="status" hidden>Nothing matches the filter.</p>`;
}

export function htmlReport(report: Report): string {
  const title = report.changes ? "Canonical audit: preview" : "Canonical audit";
  const { host } = new URL(report.site);
  const how = `${report.changes ? " through the Worker" : ""}, ${report.rendered ? "as rendered in a browser" : "as sent, without scripts"}`;
  const script = createHash("sha256").update(SCRIPT).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${script}'">
<title>${title} of ${text(host)}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<p class="kicker">${title}</p>
<h1>${text(host)}</h1>
<p class="dim">Crawled from ${link(report.url)}${how} &middot; ${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC</p>
</header>
<main>
${summary(report)}
${filters(report)}
${sections(report)}
</main>
<footer class="dim">A page's canonical is the URL under which it asks search engines to index it. Made with edge-canonical ${VERSION}.</footer>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
