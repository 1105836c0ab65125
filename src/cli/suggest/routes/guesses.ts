/** Guesses other URLs of a page from the form of the site's links, and fetches them. */
import { decode } from "../../../resolve/escapes.ts";
import { groupBy } from "../../../resolve/maps.ts";
import { decodeQueryText } from "../../../resolve/query.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { withoutPageNumber } from "../../url/pagination.ts";
import { templateOf } from "../../url/template.ts";
import { findSets } from "../duplicates/sets.ts";
import { isSame } from "../probe/trial.ts";
import { oddnessOf, pairsOf, spread, withPairs, withPath } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";

export interface Guess {
  /** The page that `url` is thought to be. */
  page: Page;
  url: string;
  /** Guesses of one kind stand or fall together. */
  kind: string;
}

const FIRST_TRIES = 3;
const MAX_TRIES = 12;
const MAX_KINDS = 20;

/** `/index.php?title=Tea&action=edit` hints that `/index.php?title=Tea` is the page at `/wiki/Tea`. */
function fromQueries({ prober: { crawl } }: Draft, originals: readonly Page[]): Guess[] {
  const byEnding = new Map<string, Page>();
  for (const page of originals.filter(({ url }) => !url.includes("?"))) {
    const segments = segmentsOf(page.url).map(decode);
    for (const at of segments.keys()) byEnding.set(segments.slice(at).join("/"), page);
  }
  const unfollowed = [...crawl.skipped.values()].filter(
    ({ code, cause }) => code === "nofollow" || cause === "limit",
  );
  return [...crawl.pages.values(), ...unfollowed].flatMap(({ url }) => {
    const pairs = pairsOf(url);
    return (pairs.length > 1 ? pairs : []).flatMap((pair) => {
      const page = byEnding.get(decodeQueryText(pair.value));
      const kind = `${pathOf({ url })} ${pair.name}`;
      return page && pathOf(page) !== pathOf({ url }) ? { page, url: withPairs(url, [pair]), kind } : [];
    });
  });
}

/** `/news/page/2/` hints that `/news/page/1/` is the page at `/news/`. */
function fromSecondPages({ prober }: Draft, originals: readonly Page[]): Guess[] {
  return originals.flatMap(({ url }) => {
    const first = withPath(url, pathOf({ url }).replace(/(?<!\d)2(?=\/?$)/, "1"));
    const list = withoutPageNumber(url);
    const page = first !== url && withoutPageNumber(first) === list && prober.crawl.pageAt(list);
    return page ? { page, url: first, kind: "first page" } : [];
  });
}

/** `/sale/products/tea` and `/new/products/tea` hint at `/products/tea`. */
function fromCommonEndings(sets: readonly Page[][]): Guess[] {
  return sets.flatMap(([page, ...copies]) => {
    const segments = page ? segmentsOf(page.url) : [];
    const differs = segments.findLastIndex((segment, at) =>
      copies.some(({ url }) => segmentsOf(url).at(at - segments.length) !== segment),
    );
    if (!page || differs < 1 || differs === segments.length - 1) return [];
    const path = `/${segments.slice(differs + 1).join("/")}${pathOf(page).endsWith("/") ? "/" : ""}`;
    return { page, url: withPath(page.url, path), kind: `ending ${templateOf(page.url)}` };
  });
}

/** Adds to the draft's pages those guesses that are right. */
export async function guessOtherUrls(draft: Draft): Promise<void> {
  const { prober } = draft;
  const originals = [...draft.assessments.values()].flatMap(({ page, trial }) => (trial ? [] : page));
  const guesses = [
    ...fromSecondPages(draft, originals),
    ...fromCommonEndings(await findSets(draft)),
    ...fromQueries(draft, originals),
  ].filter(({ url }) => !prober.crawl.pageAt(url) && !prober.crawl.skipped.has(prober.keyOf(url)));
  const distinct = [...new Map(guesses.map((guess) => [guess.url, guess])).values()];
  const kinds = [...groupBy(distinct, ({ kind }) => kind).values()].sort((a, b) => b.length - a.length);
  const found: string[] = [];
  for (const ofKind of kinds.slice(0, MAX_KINDS)) {
    const pairs = spread(ofKind, ({ page }) => `${templateOf(page.url)} ${oddnessOf(pathOf(page))}`).map(
      ({ page, url }) => [page, url] as const,
    );
    if (!(await prober.run(pairs.slice(0, FIRST_TRIES))).some(isSame)) continue;
    found.push(...(await prober.run(pairs.slice(0, MAX_TRIES))).filter(isSame).map(({ other }) => other));
  }
  await draft.adopt(draft.rules, await prober.indexableAmong(found));
}
