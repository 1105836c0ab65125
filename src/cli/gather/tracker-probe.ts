/** Fetches pages with a tracking parameter. No link on the site need show that their canonicals keep it. */
import { groupBy } from "../../resolve/maps.ts";
import { pointsAway } from "../snapshot/lookup.ts";
import { byUrl, type Probes } from "../snapshot/snapshot.ts";
import { templateWithoutUtm, utmNamesIn, withUtm } from "../url/utm.ts";
import type { Crawl } from "./crawl.ts";

/** The largest templates hold nearly all of a site's pages. */
const MAX_TEMPLATES = 30;

/** Tries one page of each URL template, the largest templates first, with up to `room` requests. */
export async function probeTrackers(
  crawl: Crawl,
  room: number,
): Promise<Pick<Probes, "tracked" | "untriedTemplates">> {
  const { client } = crawl;
  const originals = [...crawl.pages.values()]
    .filter((page) => page.isHtml && page.canonical && !page.noindex && !pointsAway(page, client.scope))
    .sort(byUrl);
  const samples = [...groupBy(originals, ({ url }) => templateWithoutUtm(url)).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((pages) => pages.find(({ url }) => utmNamesIn(url).length === 0) ?? [])
    .filter(({ url }) => !client.refusal(withUtm(url)))
    .slice(0, MAX_TEMPLATES);
  const tried = await crawl.all(samples.slice(0, room), async (page) => {
    const withTracker = (await crawl.fetch(withUtm(page.url)))?.page;
    return withTracker ? [{ page, withTracker }] : [];
  });
  return { tracked: tried.flat(), untriedTemplates: Math.max(0, samples.length - room) };
}
