/** How well a site's canonicals serve it. These fields are public. */
import { namedTargets, type Page } from "../page/page.ts";
import type { Draft } from "./verify/draft.ts";
import type { Assessment } from "./verify/verifier.ts";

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
  /** The indexable URLs that the site or the user gave. Those made up for experiments do not count. */
  pages: number;
  /** Those of them that are not the first URL of their page. */
  duplicates: number;
  before: Tally;
  after: Tally;
}

/** The assessments on the pages as the site serves them. One with no canonical stands for itself. */
export function assessAsServed({ prober, verifier }: Draft, pages: readonly Page[]): Promise<Assessment[]> {
  const { scope } = prober.crawl.client;
  return prober.crawl.all(pages, async (page): Promise<Assessment> => {
    if (page.canonical === undefined)
      return { page, canonical: page.url, validity: namedTargets(page).length > 0 ? "wrong" : "right" };
    const canonical = scope.local(page.canonical) ?? page.canonical;
    return verifier.assess({ page, canonical }, canonical);
  });
}

export function scoreOf(
  draft: Draft,
  sets: readonly Page[][],
  before: readonly Assessment[],
  after: readonly Assessment[],
): Score {
  const judged = new Set(before.map(({ page }) => page));
  const counted = sets
    .map((set) => set.filter((page) => judged.has(page)))
    .filter(({ length }) => length > 0);
  const duplicates = judged.size - counted.length;
  const tallyOf = (assessments: readonly Assessment[]): Tally => {
    const byPage = new Map(
      assessments.filter(({ page }) => judged.has(page)).map((assessment) => [assessment.page, assessment]),
    );
    const heeded = (page: Page): string => {
      const assessment = byPage.get(page);
      return draft.prober.keyOf(
        assessment && assessment.validity !== "wrong" ? assessment.canonical : page.url,
      );
    };
    const left = counted.reduce((sum, set) => sum + new Set(set.map(heeded)).size - 1, 0);
    const validities = [...byPage.values()].map(({ validity }) => validity);
    const wrong = validities.filter((validity) => validity === "wrong").length;
    const right = validities.filter((validity) => validity === "right").length;
    return { folded: duplicates - left, left, wrong, unverified: validities.length - wrong - right };
  };
  return { pages: judged.size, duplicates, before: tallyOf(before), after: tallyOf(after) };
}
