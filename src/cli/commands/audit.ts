/** `edge-canonical audit`: crawls a site, and reports the faults in its canonicals. */

import { buildReport, type Report } from "../audit/report.ts";
import { configOf } from "../audit/setup.ts";
import { loadSettings, loadSettingsIfAny } from "../config/project.ts";
import { HttpClient } from "../fetch/client.ts";
import { Stopper } from "../fetch/stop.ts";
import { Crawl, type CrawlOptions } from "../gather/crawl.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { checkWritable, writeText } from "../io/files.ts";
import { COULD_NOT_RUN, type CommonOptions, FAULTS, FINE, print, printJson, warn } from "../io/output.ts";
import { openLoader } from "../load/loading.ts";
import { scopeFor } from "../load/scope-for.ts";
import { csvReport } from "../report/csv.ts";
import { htmlReport } from "../report/html/page.ts";
import { jsonReport } from "../report/json.ts";
import { terminalReport } from "../report/terminal.ts";

export interface AuditOptions extends CommonOptions, CrawlOptions {
  preview?: boolean;
  html?: string;
  csv?: string;
  listSkipped?: boolean;
}

function refuseOwnOutput({ original, scope }: HttpClient): void {
  if (original !== "off") return;
  throw new CannotRun(
    `${scope.given.origin} has the Worker in front already, so this would preview the Worker's own output. Deploy it with debug = true, which lets the preview ask for the origin's pages, or give the origin's own address. To audit the site as it is, leave out --preview.`,
  );
}

function exitCodeOf({ findings, coverage }: Report): number {
  if (findings.length > 0) return FAULTS;
  return coverage.blind.length > 0 ? COULD_NOT_RUN : FINE;
}

export async function audit(url: string, options: AuditOptions): Promise<number> {
  const { preview: isPreview = false, listSkipped = false } = options;
  const loaded = await (isPreview ? loadSettings(options) : loadSettingsIfAny(options));
  const scope = scopeFor(url, options.site, loaded);
  const files = [[options.html, htmlReport] as const, [options.csv, csvReport] as const];
  // A bad path should show now, not after an hour's crawl.
  for (const [file] of files) if (file !== undefined) await checkWritable(file);

  const stopper = new Stopper(options.maxTime);
  const client = new HttpClient(scope, { ...options, original: isPreview }, stopper.signal);
  const loading = await openLoader(client, options, { preview: isPreview ? loaded : undefined });
  stopper.takeSignals();
  try {
    const crawl = new Crawl(client, options, loading.load);
    await crawl.run(() => isPreview && refuseOwnOutput(client));
    const report = await buildReport(crawl, loaded && configOf(loaded, scope), isPreview);
    for (const [file, render] of files) {
      if (file === undefined) continue;
      await writeText(file, render(report, listSkipped));
      warn(`Wrote ${file}`);
    }
    if (options.json) printJson(jsonReport(report));
    else print(terminalReport(report, listSkipped).join("\n"));
    return exitCodeOf(report);
  } finally {
    await loading.close();
  }
}
