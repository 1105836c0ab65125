/** An audit's result. It is what `--json` prints, so its fields are public. */
import { entryOf } from "../../resolve/maps.ts";
import { Comparison } from "../content/compare.ts";
import type { Crawl } from "../crawl/crawl.ts";
import { hasContent, namedUrls, type Page } from "../crawl/page.ts";
import { learnVolatileWords } from "../crawl/refetch.ts";
import { keyOf } from "../crawl/scope.ts";
import type { Stopped } from "../crawl/stop.ts";
import { byCode, type Finding } from "./finding.ts";
import { checkSite } from "./site-checks.ts";

export interface Change {
  url: string;
  /** `null` for none. Conflicting canonicals are joined by spaces. */
  from: string | null;
  to: string | null;
}

export interface Report {
  url: string;
  /** How many URLs were fetched. */
  pages: number;
  /** Why the crawl ended early, or `null`. */
  stopped: Stopped | null;
  findings: Finding[];
  /** Only under `--preview`. */
  changes?: Change[];
  /** Canonicals whose targets were not fetched. */
  unchecked: { url: string; canonical: string; why: string }[];
  /** URLs that were not fetched, failed, or were not read whole. */
  skipped: { url: string; why: string }[];
  /** The URLs that each canonical gathers, the largest group first. */
  canonicals: { canonical: string; urls: string[] }[];
}

function byUrl(a: { url: string }, b: { url: string }): number {
  return a.url < b.url ? -1 : Number(a.url > b.url);
}

function changeOf(page: Page): Change[] {
  if (!page.before) return [];
  const after = page.redirect ? [page.redirect] : namedUrls(page);
  const same = page.before.map(keyOf).join() === after.map(keyOf).join();
  return same ? [] : [{ url: page.url, from: page.before.join(" ") || null, to: after.join(" ") || null }];
}

function whyUnchecked(crawl: Crawl, canonical: string): string {
  const { scope } = crawl.guest;
  if (!scope.local(canonical)) return "it is on another host";
  return crawl.skipped.get(scope.key(canonical))?.why ?? "the crawl was stopped first";
}

function whyUnread({ status, error, unread, redirect }: Page): string | undefined {
  return error ?? unread ?? (status === 200 || redirect ? undefined : `it answers ${status}`);
}

export async function buildReport(crawl: Crawl, preview: boolean): Promise<Report> {
  const pages = [...crawl.pages.values()].sort(byUrl);
  const comparison = new Comparison(pages.filter(hasContent), await learnVolatileWords(crawl));
  const gathered = new Map<string, Report["canonicals"][number]>();
  for (const { canonical, url } of pages) {
    if (canonical)
      entryOf(gathered, keyOf(canonical), () => ({ canonical, urls: [] as string[] })).urls.push(url);
  }
  const unread = pages.flatMap((page) => {
    const why = whyUnread(page);
    return why ? { url: page.url, why } : [];
  });
  return {
    url: crawl.guest.scope.start,
    pages: pages.length,
    stopped: crawl.stopped,
    findings: byCode(checkSite(crawl, comparison).sort(byUrl)).flatMap(([, list]) => list),
    ...(preview && { changes: pages.flatMap(changeOf) }),
    unchecked: pages.flatMap(({ url, canonical }) =>
      canonical && !crawl.pageAt(canonical) ? { url, canonical, why: whyUnchecked(crawl, canonical) } : [],
    ),
    skipped: [...crawl.skipped.values(), ...unread].sort(byUrl),
    canonicals: [...gathered.values()].sort((a, b) => b.urls.length - a.urls.length),
  };
}
