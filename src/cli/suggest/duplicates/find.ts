/** The pages that are copies of a better URL, and do not name it yet. */

import { groupBy } from "../../../resolve/maps.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { pathTemplateOf } from "../../url/template.ts";
import { isSame } from "../probe/trial.ts";
import { pairsLost, withPairs } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { differsInHash, isLastOfSeries } from "./editions.ts";
import type { Preferences } from "./preferences.ts";
import { findSets } from "./sets.ts";

export interface Duplicate {
  page: Page;
  /** What the settings make of its URL. */
  from: string;
  to: string;
  /** False where `to` is only a shorter URL of the set. A route may reach it where none reaches the best. */
  isToBest: boolean;
  /** Whether `from` is the best URL, and ends in `to`. */
  isFromBest: boolean;
}

/** How many of a set's other URLs are tried as the end of a route. */
const RUNNERS_UP = 2;
/** Up to this many pairs of one kind are lone ones. More show how the site names its pages. */
export const FEW = 2;

/**
 * Whether the two URLs are one page only because a parameter changes nothing today. It may be a filter that
 * matches everything, or two filters that both match nothing, so that is for `exclude` and `defaults` to say.
 */
function differsInParameters({ from, to }: Duplicate, set: ReadonlyMap<string, Page>): boolean {
  const valuesLost = (url: string, other: string): string =>
    pairsLost(url, other)
      .map(({ value }) => value)
      .sort()
      .join();
  const [lost, gained] = [valuesLost(from, to), valuesLost(to, from)];
  if (pathOf({ url: from }) === pathOf({ url: to })) return lost === "" || lost !== gained;
  return from.includes("?") && set.has(withPairs(from, []));
}

function duplicatesIn(
  { replay, assessments }: Draft,
  preferences: Preferences,
  set: readonly Page[],
): Duplicate[] {
  const byUrl = new Map(set.toReversed().map((page) => [replay.resolved(page.url), page]));
  const canonicalOf = (page: Page): string | undefined => assessments.get(page.url)?.canonical;
  const best = replay.resolved(preferences.bestOf(set).url);
  const runnersUp = [...byUrl]
    .flatMap(([url, page]) => (url !== best && canonicalOf(page) === url ? url : []))
    .sort((a, b) => a.length - b.length)
    .slice(0, RUNNERS_UP);
  const duplicates = [...byUrl].flatMap(([from, page]) => {
    const isFromBest = from === best;
    if (!isFromBest && canonicalOf(page) === best) return [];
    const shorter = runnersUp.filter(
      (to) =>
        to.length < from.length &&
        preferences.rankOf(to) >= Math.max(preferences.rankOf(from), preferences.rankOf(page.url)) &&
        (!isFromBest || from.endsWith(pathAndQuery(to))),
    );
    return [...(isFromBest ? [] : [best]), ...shorter].map((to) => ({
      page,
      from,
      to,
      isToBest: to === best,
      isFromBest,
    }));
  });
  return duplicates.filter((duplicate) => !differsInParameters(duplicate, byUrl));
}

/**
 * The duplicates that the site has, to be merged one by one. They are grouped by the URL templates of both sides.
 * One that shows the newest of something, as `/latest` does, is left out. So are two queries of one path,
 * such as `?kind=3` and `?team=3`, which may be two empty lists.
 */
export async function findPairs(draft: Draft, preferences: Preferences): Promise<Duplicate[][]> {
  const { pages, prober } = draft;
  const pairs = (await findDuplicates(draft, preferences))
    .filter(({ isToBest, page }) => isToBest && prober.isGiven(page.url))
    .filter(({ from, to }) => !differsInHash(from, to) && pathOf({ url: from }) !== pathOf({ url: to }));
  const kinds = groupBy(pairs, ({ from, to }) => `${pathTemplateOf(from)} ${pathTemplateOf(to)}`);
  const isNewest = ({ from, to }: Duplicate): boolean =>
    isLastOfSeries(from, to, pages) || isLastOfSeries(to, from, pages);
  // If `/node/1` and `/node/2` have other names too, then so has `/node/3`, and that name will stay.
  return [...kinds.values()].map((kind) =>
    kind.length > FEW ? kind : kind.filter((pair) => !isNewest(pair)),
  );
}

export async function findDuplicates(draft: Draft, preferences: Preferences): Promise<Duplicate[]> {
  const { assessments, prober } = draft;
  // A page that names another site has said where its original is.
  const duplicates = (await findSets(draft))
    .map((set) => set.filter(({ url }) => assessments.get(url)?.validity === "right"))
    .filter((set) => new Set(set.map(({ url }) => assessments.get(url)?.canonical)).size > 1)
    .flatMap((set) => duplicatesIn(draft, preferences, set));
  const trials = await prober.run(
    duplicates.map(({ page, to }) => [page, to]),
    duplicates.length,
  );
  return duplicates.filter((_, at) => trials[at] && isSame(trials[at]));
}
