/** How well a site's canonicals serve it. These fields are public. */
import { namedTargets, type Page } from "../page/page.ts";
import type { Draft } from "./verify/draft.ts";
import type { Verdict } from "./verify/judge.ts";

export interface Tally {
  /** Duplicates that share their page's canonical. */
  folded: number;
  /** Duplicates that have a canonical of their own. */
  left: number;
  wrong: number;
  /** Canonicals that could be shown neither right nor wrong. */
  unverified: number;
}

export interface Score {
  /** The indexable URLs that were judged. */
  pages: number;
  /** Those of them that are not the first URL of their page. */
  duplicates: number;
  before: Tally;
  after: Tally;
}

/** The verdicts on the pages as the site serves them. One with no canonical stands for itself. */
export function judgeAsItStands({ lab, judge }: Draft, pages: readonly Page[]): Promise<Verdict[]> {
  const { scope } = lab.crawl.client;
  return lab.crawl.all(pages, async (page): Promise<Verdict> => {
    if (page.canonical === undefined)
      return { page, canonical: page.url, standing: namedTargets(page).length > 0 ? "wrong" : "right" };
    const canonical = scope.local(page.canonical) ?? page.canonical;
    return judge.verdictOn({ page, canonical }, canonical);
  });
}

export function scoreOf(
  draft: Draft,
  sets: readonly Page[][],
  before: readonly Verdict[],
  after: readonly Verdict[],
): Score {
  const judged = new Set(before.map(({ page }) => page));
  const counted = sets
    .map((set) => set.filter((page) => judged.has(page)))
    .filter(({ length }) => length > 0);
  const duplicates = judged.size - counted.length;
  const tallyOf = (verdicts: readonly Verdict[]): Tally => {
    const byPage = new Map(verdicts.map((verdict) => [verdict.page, verdict]));
    const heeded = (page: Page): string => {
      const verdict = byPage.get(page);
      return draft.lab.keyOf(verdict && verdict.standing !== "wrong" ? verdict.canonical : page.url);
    };
    const left = counted.reduce((sum, set) => sum + new Set(set.map(heeded)).size - 1, 0);
    const standings = [...byPage.values()].map(({ standing }) => standing);
    const wrong = standings.filter((standing) => standing === "wrong").length;
    const right = standings.filter((standing) => standing === "right").length;
    return { folded: duplicates - left, left, wrong, unverified: standings.length - wrong - right };
  };
  return { pages: judged.size, duplicates, before: tallyOf(before), after: tallyOf(after) };
}
