/** `edge-canonical suggest`: learns settings from a site by experiment. */
import type { Settings } from "../../settings/settings.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import { Comparison } from "../content/compare.ts";
import { Crawl, type CrawlOptions } from "../crawl/crawl.ts";
import { Guest } from "../crawl/guest.ts";
import type { Page } from "../crawl/page.ts";
import { readPage } from "../crawl/read-page.ts";
import { learnVolatileWords } from "../crawl/refetch.ts";
import type { Scope } from "../crawl/scope.ts";
import { Stopper } from "../crawl/stop.ts";
import { scopeFor } from "../crawl/target.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { type CommonOptions, count, FINE, print, printJson } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";
import { STOPPED } from "../report/terminal.ts";
import { findLeftovers, judgeExisting } from "../suggest/existing.ts";
import { Lab } from "../suggest/lab.ts";
import { learnParameters } from "../suggest/parameters.ts";
import { learnPaths } from "../suggest/paths.ts";
import { settingsBlock } from "../suggest/toml.ts";

/** A staging copy gives the public site away: its first page names its own path on another host. */
function adoptSite(scope: Scope, { url, canonical }: Page): void {
  if (scope.site !== scope.given || !canonical) return;
  const named = new URL(canonical);
  if (named.host !== scope.given.host && named.pathname === new URL(url).pathname)
    scope.site = new URL(named.origin);
}

export async function suggest(
  url: string,
  options: CommonOptions & CrawlOptions & { samples: number },
): Promise<number> {
  const scope = scopeFor(url, options.site, await loadSettingsIfAny(options));
  const stopper = new Stopper(options.maxTime);
  const guest = new Guest(scope, options, stopper.signal);
  const crawl = new Crawl(guest, options, async (at) => readPage(at, await guest.get(at), at, "whole"));
  await crawl.run((page) => adoptSite(scope, page));
  const volatile = await learnVolatileWords(crawl);

  let fetched = 0;
  const progress = startProgress("Experiments", 0);
  const lab = new Lab(crawl, volatile, options.samples, () => progress.update(++fetched, fetched));
  const crawled = [...lab.pages];
  const [parameters, paths] = await (async () =>
    [await learnParameters(lab), await learnPaths(lab)] as const)().finally(progress.stop);
  if (crawled.length === 0) {
    throw new CannotRun(
      `No page at ${url} has text to compare. Give the URL of an HTML page; scripts are not run.`,
    );
  }

  const comparison = new Comparison(crawled, volatile);
  const existing = judgeExisting(crawl, comparison);
  const settings: Settings = {
    site: scope.site === scope.given ? scope.given.origin : scope.site.href.replace(/\/+$/, ""),
    ...(existing.verdict === "proposed" && { existing: "normalize" }),
    ...parameters.settings,
    ...paths.settings,
  };
  const evidence = [
    existing,
    ...parameters.evidence,
    ...paths.evidence,
    ...findLeftovers(comparison, settings),
  ];
  const { stopped } = crawl;
  if (options.json) {
    printJson({ settings, evidence, pages: crawl.pages.size, stopped });
  } else {
    const heading = [
      `Learned from ${count(crawl.pages.size, "URL")} of ${scope.given.origin} and ${count(fetched, "experiment")}.`,
      ...(stopped ? [STOPPED[stopped]] : []),
      `Check that site is the public address. Then: edge-canonical audit ${scope.given.origin} --preview`,
    ];
    print(...settingsBlock(settings, evidence, heading, options.env));
  }
  return FINE;
}
