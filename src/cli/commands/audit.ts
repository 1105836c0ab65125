/** `edge-canonical audit`: gathers a snapshot of a site, checks it, and reports. */
import { readBaseline } from "../audit/baseline.ts";
import { configOf } from "../audit/config-of.ts";
import { exitCodeOf } from "../audit/exit-code.ts";
import { checkIgnored } from "../audit/ignore.ts";
import { buildReport, type Report } from "../audit/report.ts";
import type { Severity } from "../checks/check.ts";
import { type Loaded, loadSettings, loadSettingsIfAny } from "../config/project.ts";
import { HttpClient } from "../fetch/client.ts";
import { Stopper } from "../fetch/stop.ts";
import { Crawl, type CrawlOptions } from "../gather/crawl.ts";
import { gatherForAudit } from "../gather/gather-site.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { checkWritable, writeText } from "../io/files.ts";
import { COULD_NOT_RUN, type CommonOptions, print, printJson, warn } from "../io/output.ts";
import { openLoader } from "../load/loading.ts";
import { scopeFor } from "../load/scope-for.ts";
import { csvReport } from "../report/csv.ts";
import { htmlReport } from "../report/html/page.ts";
import { jsonReport } from "../report/json.ts";
import { terminalReport } from "../report/terminal.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import type { Scope } from "../url/scope.ts";
import { readUrlLists, type UrlListOptions } from "../url-lists/read-url-lists.ts";

export interface AuditOptions extends CommonOptions, CrawlOptions, UrlListOptions {
  preview?: boolean;
  html?: string;
  csv?: string;
  listSkipped?: boolean;
  baseline?: string;
  failOn: Severity;
  ignore?: string[];
}

function refuseOwnOutput({ original, scope }: HttpClient): void {
  if (original !== "off") return;
  throw new CannotRun(
    `${scope.given.origin} has the Worker in front already, so this would preview the Worker's own output. Deploy it with debug = true, which lets the preview ask for the origin's pages, or give the origin's own address. To audit the site as it is, leave out --preview.`,
  );
}

async function gather(scope: Scope, options: AuditOptions, loaded: Loaded | undefined): Promise<Snapshot> {
  const { preview: isPreview = false } = options;
  const stopper = new Stopper(options.maxTime);
  const client = new HttpClient(scope, { ...options, original: isPreview }, stopper.signal);
  const loading = await openLoader(client, options, { preview: isPreview ? loaded : undefined });
  stopper.takeSignals();
  try {
    const crawl = new Crawl(client, options, loading.load);
    await crawl.run(() => isPreview && refuseOwnOutput(client));
    return await gatherForAudit(crawl, loaded && configOf(loaded, scope), isPreview);
  } finally {
    await loading.close();
    client.close();
  }
}

/** Says whether all files were written. One that fails must not cost the others, after an hour's crawl. */
async function writeFiles(
  report: Report,
  { html, csv, listSkipped = false }: AuditOptions,
): Promise<boolean> {
  let areAllWritten = true;
  for (const [file, format] of [[html, htmlReport] as const, [csv, csvReport] as const]) {
    if (file === undefined) continue;
    try {
      await writeText(file, format(report, listSkipped));
      warn(`Wrote ${file}`);
    } catch (error) {
      warn((error as Error).message);
      areAllWritten = false;
    }
  }
  return areAllWritten;
}

export async function audit(url: string, options: AuditOptions): Promise<number> {
  // Bad input should show now, not after the crawl.
  const { ignore = [] } = options;
  checkIgnored(ignore);
  const loaded = await (options.preview ? loadSettings(options) : loadSettingsIfAny(options));
  const scope = scopeFor(url, options.site, loaded);
  for (const file of [options.html, options.csv]) if (file !== undefined) await checkWritable(file);
  const baseline = options.baseline === undefined ? undefined : await readBaseline(options.baseline);
  const urlLists = await readUrlLists(options, scope);

  const snapshot = await gather(scope, { ...options, urlLists }, loaded);
  const report = buildReport(snapshot, { ignore, baseline, leftOut: urlLists.leftOut });

  const areAllWritten = await writeFiles(report, options);
  if (options.json) printJson(jsonReport(report));
  else print(terminalReport(report, options.listSkipped).join("\n"));
  return areAllWritten ? exitCodeOf(report, options.failOn) : COULD_NOT_RUN;
}
