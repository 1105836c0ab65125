/** Whether pages copy a tracking parameter into their canonical. No link on the site need show that. */
import { groupBy } from "../../resolve/maps.ts";
import type { Crawl } from "../crawl/crawl.ts";
import { kindOf } from "../crawl/kind.ts";
import { namedUrls, type Page } from "../crawl/page.ts";
import { type Finding, type Fix, finding } from "./finding.ts";
import { authorOf, type Setup } from "./setup.ts";
import { pointsAway } from "./target-checks.ts";

const MAX_TRIED = 30;
const TRACKER = "utm_source=edge-canonical";

export interface Tracked {
  page: Page;
  /** The same page, fetched with the tracker. */
  tracked: Page;
  canonical: string;
}

function withTracker({ url }: Page): string {
  return `${url}${url.includes("?") ? "&" : "?"}${TRACKER}`;
}

/** Fetches one page of each kind again, the largest kinds first, as far as `--max-pages` leaves room. */
export async function findTracked(crawl: Crawl): Promise<Tracked[]> {
  const { guest, options } = crawl;
  const candidates = [...crawl.pages.values()].filter(
    (page) =>
      page.isHtml &&
      page.canonical &&
      !page.noindex &&
      !/[?&]utm_/i.test(page.url) &&
      !pointsAway(page, guest.scope),
  );
  const room = Math.max(options.maxPages - crawl.pages.size, Math.floor(options.maxPages / 500));
  const samples = [...groupBy(candidates, ({ url }) => kindOf(url)).values()]
    .sort((a, b) => b.length - a.length)
    .map((pages) => pages.reduce((first, page) => (page.url < first.url ? page : first)))
    .filter((page) => !guest.refusal(withTracker(page)))
    .slice(0, Math.min(MAX_TRIED, room));
  const tried = await crawl.all(samples, async (page) => {
    const tracked = (await crawl.fetch(withTracker(page)))?.page;
    const canonical = tracked && !tracked.noindex && namedUrls(tracked).find((url) => url.includes(TRACKER));
    return canonical ? [{ page, tracked, canonical }] : [];
  });
  return tried.flat();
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
    fact: `Fetched with ${TRACKER}, the page names ${canonical}.`,
    detail: `names ${canonical}`,
  };
  return finding("tracking-kept", page, fault, fixOf(tracked, setup));
}
