/** Whether pages copy a tracking parameter into their canonical. No link on the site need show that. */
import { groupBy } from "../../resolve/maps.ts";
import { type Finding, type Fix, finding } from "../checks/finding.ts";
import type { Crawl } from "../gather/crawl.ts";
import { namedUrls, type Page } from "../page/page.ts";
import { templateOf } from "../url/template.ts";
import { authorOf, type Setup } from "./setup.ts";
import { pointsAway } from "./target-checks.ts";

const MAX_TRIED = 30;
const TRACKER = "utm_source=edge-canonical";

export interface Tracked {
  page: Page;
  /** The same page with a tracker in its URL. */
  tracked: Page;
  canonical: string;
}

function withTracker({ url }: Page): string {
  return `${url}${url.includes("?") ? "&" : "?"}${TRACKER}`;
}

function trackersIn(url: string): string[] {
  return [...new URL(url).searchParams.keys()].filter((name) => /^utm_/i.test(name));
}

/** For a page that was fetched with a tracker in its URL, and names that. */
export function keptTracker(page: Page, tracked: Page = page): Tracked[] {
  const sent = trackersIn(tracked.url);
  if (sent.length === 0 || tracked.noindex || tracked.redirect) return [];
  const canonical = namedUrls(tracked).find((url) => trackersIn(url).some((name) => sent.includes(name)));
  return canonical ? [{ page, tracked, canonical }] : [];
}

function kindWithoutTrackers({ url }: Page): string {
  const bare = new URL(url);
  for (const name of trackersIn(url)) bare.searchParams.delete(name);
  return templateOf(bare.href);
}

/**
 * Fetches one page of each kind again, the largest kinds first, as far as `--max-pages` leaves room.
 * `untried` counts the kinds that it left no room for.
 */
export async function findTracked(crawl: Crawl): Promise<{ found: Tracked[]; untried: number }> {
  const { client, options } = crawl;
  const candidates = [...crawl.pages.values()]
    .filter((page) => page.isHtml && page.canonical && !page.noindex && !pointsAway(page, client.scope))
    .sort((a, b) => (a.url < b.url ? -1 : 1));
  const kinds = [...groupBy(candidates, kindWithoutTrackers).values()].sort((a, b) => b.length - a.length);
  const samples = kinds
    .flatMap((pages) => pages.find(({ url }) => trackersIn(url).length === 0) ?? [])
    .filter((page) => !client.refusal(withTracker(page)))
    .slice(0, MAX_TRIED);
  const room = Math.max(options.maxPages - crawl.pages.size, Math.floor(options.maxPages / 500));
  const tried = await crawl.all(samples.slice(0, room), async (page) => {
    const tracked = (await crawl.fetch(withTracker(page)))?.page;
    return tracked ? keptTracker(page, tracked) : [];
  });
  // The site's own links may have shown it already, on a page that no plain link leads to.
  const linked = candidates.flatMap((page) => keptTracker(page));
  const byKind = groupBy([...tried.flat(), ...linked], ({ page }) => kindWithoutTrackers(page));
  return {
    found: [...byKind.values()].flatMap((all) => all.slice(0, 1)),
    untried: Math.max(0, samples.length - room),
  };
}

function fixOf(tracked: Page, setup: Setup): Fix {
  const author = authorOf(tracked, setup);
  const keepsTrackers = setup.config?.site.tracking === false;
  if (author === "settings" || (author === "kept" && keepsTrackers && setup.config?.existing === "normalize"))
    return {
      advice:
        "This canonical is the Worker's. Leave `tracking` on and `utm_*` out of `include`, or add `utm_*` to `exclude`.",
    };
  const whose = author === "unknown" ? "is most likely" : "is";
  const advice = `This canonical ${whose} the origin's, built from the request's URL. Leave trackers out in its template`;
  return author === "script" || author === "untouched" || author === "set"
    ? { advice: `${advice}.` }
    : { advice: `${advice}, or have the Worker clean it:`, setting: 'existing = "normalize"' };
}

export function checkTracked({ page, tracked, canonical }: Tracked, setup: Setup): Finding {
  const fault = {
    fact: `Fetched with ${trackersIn(tracked.url).join(" and ")}, the page names ${canonical}.`,
    detail: `names ${canonical}`,
  };
  return finding("tracking-kept", page, fault, fixOf(tracked, setup));
}
