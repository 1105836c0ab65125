/** The pages that are copies of a better URL, and do not name it yet. */
import { kindOf } from "../../crawl/kind.ts";
import type { Page } from "../../crawl/page.ts";
import { isSame } from "../lab/trial.ts";
import { pathAndQuery, segmentsOf } from "../lab/urls.ts";
import type { Draft } from "../verify/draft.ts";
import type { Preferences } from "./preferences.ts";
import { findSets } from "./sets.ts";

export interface Stray {
  page: Page;
  /** What the settings make of its URL. */
  from: string;
  to: string;
  /** False where `to` is only the shortest URL of the set, and this one ends in it. */
  isToBest: boolean;
}

/** The best URL of a set, and a shorter one that may serve as well. */
function targetsIn(
  draft: Draft,
  preferences: Preferences,
  set: readonly Page[],
): [string, string | undefined] {
  const resolved = ({ url }: Page): string => draft.replay.resolved(url);
  const best = preferences.bestOf(set);
  const peers = set.filter(({ url }) => preferences.rankOf(url) === preferences.rankOf(best.url));
  const [shortest] = peers.map(resolved).sort((a, b) => a.length - b.length);
  return [resolved(best), shortest === resolved(best) ? undefined : shortest];
}

export async function findStrays(draft: Draft, preferences: Preferences): Promise<Stray[]> {
  const canonicalOf = ({ url }: Page): string | undefined => draft.verdicts.get(url)?.canonical;
  // A page that names another site has said where its original is.
  const sets = (await findSets(draft))
    .map((set) => set.filter(({ url }) => draft.verdicts.get(url)?.standing === "right"))
    .filter((set) => new Set(set.map(canonicalOf)).size > 1);
  const strays = sets.flatMap((set) => {
    const [best, shortest] = targetsIn(draft, preferences, set);
    const byUrl = new Map(set.toReversed().map((page) => [draft.replay.resolved(page.url), page]));
    return [...byUrl].flatMap(([from, page]): Stray[] => [
      ...(canonicalOf(page) === best || from === best ? [] : [{ page, from, to: best, isToBest: true }]),
      ...(shortest && from !== shortest && from.endsWith(pathAndQuery(shortest))
        ? [{ page, from, to: shortest, isToBest: false }]
        : []),
    ]);
  });
  const trials = await draft.lab.run(
    strays.map(({ page, to }) => [page, to]),
    strays.length,
  );
  return strays.filter((_, at) => trials[at] && isSame(trials[at]));
}

/** An untranslated copy may be translated tomorrow, and its neighbours may be already. No route is safe. */
export function crossesLanguages({ from, to }: Stray): boolean {
  const languageOf = (url: string): string | undefined =>
    segmentsOf(url)[kindOf(url).split("/").indexOf("{lang}") - 1];
  const [own, other] = [from, to].map(languageOf);
  return own !== undefined && other !== undefined && own !== other;
}
