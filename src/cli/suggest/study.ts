/** Crawls a site, and keeps the way to it open while the experiments run. */

import { HttpClient } from "../fetch/client.ts";
import { Stopper } from "../fetch/stop.ts";
import { Crawl, type CrawlOptions } from "../gather/crawl.ts";
import { learnVolatileWords } from "../gather/noise-probe.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { count } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";
import { openLoader } from "../load/loading.ts";
import { hasContent, type Page, pathOf } from "../page/page.ts";
import type { VolatileWords } from "../similarity/volatile.ts";
import { isPrivateAddress } from "../url/private-address.ts";
import type { Scope } from "../url/scope.ts";
import { templateOf } from "../url/template.ts";
import { Prober } from "./probe/prober.ts";
import { pathAndQuery, spread } from "./probe/urls.ts";

export interface Study<Result> {
  result: Result;
  prober: Prober;
  /** Sentences for the user. */
  notes: string[];
}

const MAX_LISTED = 5;
const REFETCHES = 8;

/** A staging copy gives the public site away: its first page names its own path on another host. */
function adoptSite(scope: Scope, { url, canonical }: Page): void {
  if (scope.site !== scope.given || !canonical) return;
  const named = new URL(canonical);
  if (
    named.host !== scope.given.host &&
    named.pathname === pathOf({ url }) &&
    !isPrivateAddress(named.hostname)
  )
    scope.site = new URL(named.origin);
}

/** A crawl that used up its pages has none left to fetch twice, and a token would then part every two copies. */
async function learnWhatChanges(crawl: Crawl): Promise<VolatileWords> {
  const volatile = await learnVolatileWords(crawl);
  const pages = [...crawl.pages.values()].filter(hasContent).filter(({ noindex }) => !noindex);
  const varied = spread(pages, ({ url }) => templateOf(url));
  for (const { url, content } of varied.slice(0, crawl.stopped ? REFETCHES : 0)) {
    const again = (await crawl.fetch(url))?.page.content;
    if (again) volatile.learn(content, again);
  }
  return volatile;
}

/** What the crawl could not see. */
function cautionsOn({ pages, sitemapProblems }: Crawl): string[] {
  const indexable = [...pages.values()].filter(({ noindex }) => !noindex);
  const shells = indexable.filter(({ shell, sent, partlyRendered }) => shell && !sent && !partlyRendered);
  const partial = indexable.filter(({ partlyRendered }) => partlyRendered);
  const failed = indexable.filter(({ status }) => status === 0 || status >= 500);
  const listed = partial
    .slice(0, MAX_LISTED)
    .map((page) => `${pathAndQuery(page.url)} (${page.partlyRendered})`);
  const suchAs = (some: readonly Page[], text: string): string[] =>
    some
      .slice(0, 1)
      .map(({ url }) => `${text.replace("#", count(some.length, "page"))}, such as ${pathAndQuery(url)}.`);
  return [
    ...suchAs(shells, "Without --render, nothing is learned from the # that scripts fill"),
    ...suchAs(failed, "Nothing is learned from the # that could not be fetched"),
    ...(partial.length > 0
      ? [`Not fully rendered, and so no evidence: ${count(partial.length, "page")}. ${listed.join("; ")}`]
      : []),
    ...sitemapProblems
      .slice(0, MAX_LISTED)
      .map(({ url, why }) => `The sitemap ${url} was of no use: ${why}.`),
  ];
}

export async function study<Result>(
  scope: Scope,
  options: CrawlOptions & { samples: number },
  experiment: (prober: Prober) => Promise<Result>,
): Promise<Study<Result>> {
  const stopper = new Stopper(options.maxTime);
  const client = new HttpClient(scope, { ...options, original: true }, stopper.signal);
  const loading = await openLoader(client, options, { extent: "whole" });
  stopper.takeSignals();
  try {
    const crawl = new Crawl(client, options, loading.load);
    await crawl.run((page) => adoptSite(scope, page));
    if (crawl.loginLost) throw new CannotRun(crawl.loginLost);
    if (![...crawl.pages.values()].some((page) => hasContent(page) && !page.noindex)) {
      const fix = options.render ? "" : " If scripts fill it, add --render.";
      throw new CannotRun(
        `No indexable page at ${scope.start} has text to compare. Give the URL of one.${fix}`,
      );
    }
    const volatile = await learnWhatChanges(crawl);
    const progress = startProgress("Experiments", 0);
    const prober = new Prober(crawl, volatile, options.samples, (fetches) =>
      progress.update(fetches, fetches),
    );
    const result = await experiment(prober).finally(progress.stop);
    await crawl.checkLogin();
    if (crawl.loginLost) throw new CannotRun(crawl.loginLost);
    return { result, prober, notes: [...crawl.notes, ...cautionsOn(crawl)] };
  } finally {
    await loading.close();
  }
}
