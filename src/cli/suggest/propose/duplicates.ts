/** The pages that are copies of a better URL, and do not name it yet. */
import { type Page, pathOf } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { isSame } from "../probe/trial.ts";
import { pairsLost } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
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

/** Whether to drop a parameter is for `exclude` and `defaults` to say. It may be a filter that matches everything. */
export function differsByAParameter({ from, to }: Duplicate): boolean {
  const isRenamed = pairsLost(from, to).length > 0 && pairsLost(to, from).length > 0;
  return pathOf({ url: from }) === pathOf({ url: to }) && !isRenamed;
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
  return [...byUrl].flatMap(([from, page]) => {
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
