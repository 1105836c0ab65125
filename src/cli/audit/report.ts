/** An audit's result, from which each form of the report is made. */
import { entryOf } from "../../resolve/maps.ts";
import type { Config } from "../../settings/config.ts";
import { type Change, changeOf } from "../analyse/changes.ts";
import { type Counts, type Coverage, coverageOf, deadEndOf, outcomeOf } from "../analyse/coverage.ts";
import { type CopySet, findCopySets } from "../analyse/duplicates.ts";
import type { Finding } from "../checks/finding.ts";
import { byCode } from "../checks/registry.ts";
import type { Stopped } from "../fetch/stop.ts";
import type { Crawl } from "../gather/crawl.ts";
import { learnVolatileWords } from "../gather/noise-probe.ts";
import { count } from "../io/output.ts";
import { hasContent, namedUrls, type Page } from "../page/page.ts";
import { Comparison } from "../similarity/compare.ts";
import { keyOf } from "../url/key.ts";
import { findWorker, type Setup, showsWorker } from "./setup.ts";
import { checkSite } from "./site-checks.ts";
import { siteHint } from "./site-hint.ts";
import { checkTracked, findTracked } from "./tracking-check.ts";

export interface Report {
  url: string;
  /** The origin of the public site. */
  site: string;
  /** How many URLs were fetched. */
  pages: number;
  /** Why the crawl ended early, or `null`. */
  stopped: Stopped | null;
  rendered: boolean;
  coverage: Coverage;
  /** The URLs of the pages that were judged, whole or in part. */
  judged: string[];
  /** Sentences for the user about the run. */
  notes: string[];
  findings: Finding[];
  duplicates: CopySet[];
  /** Only under `--preview`. It holds the unchanged pages too. */
  changes?: Change[];
  /** Canonicals whose targets were not fetched. */
  unchecked: { url: string; canonical: string; why: string }[];
  /** URLs that were not fetched, failed, or were not seen whole. */
  skipped: { url: string; why: string }[];
  /** URLs that were seen, and need no canonical. */
  exempt: { url: string; why: string }[];
  /** The URLs that each canonical gathers, the largest group first. */
  canonicals: { canonical: string; urls: string[] }[];
}

const EXEMPT: Partial<Record<keyof Counts, string>> = {
  noindex: "it is noindex",
  redirects: "it redirects",
  files: "it is not HTML",
};

function byUrl(a: { url: string }, b: { url: string }): number {
  return a.url < b.url ? -1 : Number(a.url > b.url);
}

function whyUnchecked(crawl: Crawl, canonical: string): string {
  const { scope } = crawl.client;
  if (!scope.local(canonical)) return "it is on another host";
  return crawl.skipped.get(scope.key(canonical))?.why ?? "the crawl was stopped first";
}

function whyUnseen(page: Page): string | undefined {
  const { status, error, unread, redirect, partlyRendered } = page;
  if (error ?? unread) return error ?? unread;
  if (redirect) return undefined;
  if (status !== 200) return `it answers ${status}`;
  if (outcomeOf(page) !== "partlyJudged") return undefined;
  return partlyRendered ? `it was not fully rendered: ${partlyRendered}` : "scripts fill it (see --render)";
}

function gather(pages: readonly Page[]): Report["canonicals"] {
  const gathered = new Map<string, Report["canonicals"][number]>();
  for (const { canonical, url } of pages) {
    if (canonical)
      entryOf(gathered, keyOf(canonical), () => ({ canonical, urls: [] as string[] })).urls.push(url);
  }
  return [...gathered.values()].sort((a, b) => b.urls.length - a.urls.length);
}

/** A live site is asked only where a finding may have to say whose canonical it is. */
async function workerOf(crawl: Crawl, pages: readonly Page[]): Promise<Setup["worker"]> {
  if (pages.some(showsWorker)) return "deployed";
  const sample = pages.find(
    (page) =>
      namedUrls(page).some((url) => keyOf(url) !== keyOf(crawl.client.scope.public(page.url))) ||
      /[?&]utm_/i.test(page.url),
  );
  return sample ? findWorker(crawl.client, sample) : "none";
}

function notesOn(crawl: Crawl, untriedKinds: number): string[] {
  const notes = [...crawl.notes];
  const hint = siteHint(crawl);
  if (hint)
    notes.push(
      `Most canonicals are on another host, and were not checked. If this is a copy of that site, add: --site ${hint}`,
    );
  if (untriedKinds > 0 && !crawl.stopped)
    notes.push(
      `--max-pages left no room to try ${count(untriedKinds, "kind")} of page with a tracking parameter.`,
    );
  return notes;
}

export async function buildReport(
  crawl: Crawl,
  config: Config | undefined,
  isPreview: boolean,
): Promise<Report> {
  const { scope } = crawl.client;
  const pages = [...crawl.pages.values()].sort(byUrl);
  const comparison = new Comparison(pages.filter(hasContent), await learnVolatileWords(crawl));
  const { found: tracked, untried } = await findTracked(crawl);
  const worker = isPreview
    ? "preview"
    : await workerOf(crawl, [...pages, ...tracked.map((one) => one.tracked)]);
  const setup: Setup = { scope, config, worker };
  const duplicates = findCopySets(crawl, comparison);
  const findings = [
    ...checkSite(crawl, comparison, setup),
    ...duplicates.flatMap((set) => set.findings),
    ...tracked.map((one) => checkTracked(one, setup)),
  ];
  const unchecked = pages.flatMap(({ url, canonical }) =>
    canonical && !crawl.pageAt(canonical) ? { url, canonical, why: whyUnchecked(crawl, canonical) } : [],
  );
  const unseen: Report["skipped"] = [];
  const exempt: Report["exempt"] = [];
  for (const page of pages) {
    const [gap, exemption] = [deadEndOf(crawl, page) ?? whyUnseen(page), EXEMPT[outcomeOf(page)]];
    if (gap) unseen.push({ url: page.url, why: gap });
    else if (exemption) exempt.push({ url: page.url, why: exemption });
  }
  return {
    url: scope.start,
    site: scope.site.origin,
    pages: pages.length,
    stopped: crawl.stopped,
    rendered: crawl.options.render === true,
    coverage: coverageOf(crawl, unchecked.length, untried),
    judged: pages.flatMap((page) => (["judged", "partlyJudged"].includes(outcomeOf(page)) ? page.url : [])),
    notes: notesOn(crawl, untried),
    findings: byCode(findings.sort(byUrl)).flatMap(([, list]) => list),
    duplicates,
    ...(isPreview && { changes: pages.flatMap((page) => changeOf(page) ?? []) }),
    unchecked,
    skipped: [...[...crawl.skipped.values()].map(({ url, why }) => ({ url, why })), ...unseen].sort(byUrl),
    exempt,
    canonicals: gather(pages),
  };
}
