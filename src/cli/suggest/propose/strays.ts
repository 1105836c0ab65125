/** The pages that are copies of a better URL, and do not name it yet. */
import type { Page } from "../../page/page.ts";
import { isSame } from "../lab/trial.ts";
import { pathAndQuery } from "../lab/urls.ts";
import type { Draft } from "../verify/draft.ts";
import type { Preferences } from "./preferences.ts";
import { findSets } from "./sets.ts";

export interface Stray {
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

function straysIn({ replay, verdicts }: Draft, preferences: Preferences, set: readonly Page[]): Stray[] {
  const byUrl = new Map(set.toReversed().map((page) => [replay.resolved(page.url), page]));
  const canonicalOf = (page: Page): string | undefined => verdicts.get(page.url)?.canonical;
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

export async function findStrays(draft: Draft, preferences: Preferences): Promise<Stray[]> {
  const { verdicts, lab } = draft;
  // A page that names another site has said where its original is.
  const strays = (await findSets(draft))
    .map((set) => set.filter(({ url }) => verdicts.get(url)?.standing === "right"))
    .filter((set) => new Set(set.map(({ url }) => verdicts.get(url)?.canonical)).size > 1)
    .flatMap((set) => straysIn(draft, preferences, set));
  const trials = await lab.run(
    strays.map(({ page, to }) => [page, to]),
    strays.length,
  );
  return strays.filter((_, at) => trials[at] && isSame(trials[at]));
}
