/** `edge-canonical audit`: crawls a site, and reports the faults in its canonicals. */

import { buildReport, type Report } from "../audit/report.ts";
import { loadSettings, loadSettingsIfAny } from "../config/project.ts";
import { Crawl, type CrawlOptions } from "../crawl/crawl.ts";
import { Guest } from "../crawl/guest.ts";
import { Stopper } from "../crawl/stop.ts";
import { scopeFor } from "../crawl/target.ts";
import { checkWritable, writeText } from "../io/files.ts";
import { type CommonOptions, FAULTS, FINE, print, printJson, warn } from "../io/output.ts";
import { startPreview } from "../load/preview.ts";
import { htmlReport } from "../report/html.ts";
import { terminalReport } from "../report/terminal.ts";
import { toCsv } from "../sheets/csv.ts";

export interface AuditOptions extends CommonOptions, CrawlOptions {
  preview?: boolean;
  html?: string;
  csv?: string;
}

function csvReport({ findings, changes = [] }: Report): string {
  return toCsv([
    ["code", "severity", "url", "message"],
    ...findings.map(({ code, severity, url, message }) => [code, severity, url, message]),
    ...changes.map(({ url, from, to }) => [
      "change",
      "info",
      url,
      `From ${from ?? "none"} to ${to ?? "none"}`,
    ]),
  ]);
}

export async function audit(url: string, options: AuditOptions): Promise<number> {
  const loaded = await (options.preview ? loadSettings(options) : loadSettingsIfAny(options));
  const scope = scopeFor(url, options.site, loaded);
  const files = [[options.html, htmlReport] as const, [options.csv, csvReport] as const];
  // A bad path should show now, not after an hour's crawl.
  for (const [file] of files) if (file !== undefined) await checkWritable(file);

  const stopper = new Stopper(options.maxTime);
  const guest = new Guest(scope, options, stopper.signal);
  const preview = loaded && options.preview ? await startPreview(guest, loaded) : undefined;
  stopper.takeSignals();
  try {
    const crawl = new Crawl(guest, options, preview?.load);
    await crawl.run();
    const report = await buildReport(crawl, preview !== undefined);
    for (const [file, render] of files) {
      if (file === undefined) continue;
      await writeText(file, render(report));
      warn(`Wrote ${file}`);
    }
    if (options.json) printJson(report);
    else print(...terminalReport(report));
    return report.findings.length > 0 ? FAULTS : FINE;
  } finally {
    await preview?.close();
  }
}
