/** Crawls a site, and keeps the way to it open while the experiments run. */

import { whyBlind } from "../analyse/blindness.ts";
import { HttpClient } from "../fetch/client.ts";
import { Stopper } from "../fetch/stop.ts";
import { Crawl, type CrawlOptions } from "../gather/crawl.ts";
import { gatherSite } from "../gather/gather-site.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { count } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";
import { openLoader } from "../load/loading.ts";
import { hasContent, type Page, pathOf } from "../page/page.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { pathAndQuery } from "../url/key.ts";
import { isPrivateAddress } from "../url/private-address.ts";
import type { Scope } from "../url/scope.ts";
import { Prober } from "./probe/prober.ts";

export interface Study<Result> {
  result: Result;
  prober: Prober;
  /** Sentences for the user. */
  notes: string[];
}

const MAX_LISTED = 5;

/** On a staging copy, the first page's canonical has the page's own path on another host. That host is the public site. */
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

/** What the crawl could not see. */
function cautionsOn({ pages, sitemaps }: Snapshot): string[] {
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
      ? [
          `Nothing is learned from pages that were not fully rendered: ${count(partial.length, "page")}. ${listed.join("; ")}`,
        ]
      : []),
    ...sitemaps.problems
      .slice(0, MAX_LISTED)
      .map(({ url, why }) => `The sitemap ${url} could not be used: ${why}.`),
  ];
}

function refuseIfBlind(snapshot: Snapshot): void {
  const why = whyBlind(snapshot);
  if (why) throw new CannotRun(`${why}\nNothing is proposed, because the crawl did not see the site.`);
  if ([...snapshot.pages.values()].some((page) => hasContent(page) && !page.noindex)) return;
  const fix = snapshot.rendered ? "" : " If scripts fill it, add --render.";
  throw new CannotRun(
    `No indexable page at ${snapshot.scope.start} has text to compare. Give the URL of one.${fix}`,
  );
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
    const snapshot = await gatherSite(crawl);
    if (client.waitRefused) throw new CannotRun(client.waitRefused);
    refuseIfBlind(snapshot);
    // `--max-pages` does not limit the experiments, so pages are refetched here even if the crawl used it up.
    if (crawl.stopped) await crawl.noise.refetchLookalikes(crawl.pages, scope, Infinity);
    const progress = startProgress("Experiments", 0);
    const prober = new Prober(crawl, snapshot, options.samples, (fetches) =>
      progress.update(fetches, fetches),
    );
    const result = await experiment(prober).finally(progress.stop);
    await crawl.checkLogin();
    if (crawl.loginLost) throw new CannotRun(crawl.loginLost);
    return { result, prober, notes: [...crawl.notes, ...cautionsOn(snapshot)] };
  } finally {
    await loading.close();
    client.close();
  }
}
