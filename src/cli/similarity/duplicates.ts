/** Finds the groups of pages that have the same content, without comparing every pair. */
import { entryOf, groupBy } from "../../resolve/maps.ts";
import { pathOf } from "../page/page.ts";
import type { Boilerplate } from "./boilerplate.ts";
import { type Compared, isSeenWhole, LABEL_WORDS } from "./compared.ts";
import { isDifferent } from "./difference.ts";
import type { VolatileWords } from "./volatile.ts";

/** Near-duplicates have at least this share of their content in common. */
const MIN_SHARE_COMMON = 0.9;
/** A page, its print view and its AMP view may have a title each. Text under more titles is boilerplate. */
const MAX_TITLES = 3;
/** Near-duplicates are looked for among pages that share a shingle which at most this many pages have. */
const RARE_PAGES = 8;
/** A page is filed under its lowest few rare shingles (MinHash). A near-duplicate almost surely shares one. */
const KEYS_PER_PAGE = 3;
/** Bounds the comparisons for each page, so that the search stays linear. */
const MAX_GROUPS_PER_KEY = 4;

/** The query, where a script that was not run may show something else for it. */
function unseenQuery({ url, fillsFromQuery, sent }: Compared): string {
  return fillsFromQuery && !sent ? new URL(url).search : "";
}

export class DuplicateFinder<Page extends Compared> {
  readonly #pages: readonly Page[];
  readonly #boilerplate: Boilerplate;
  readonly #volatile: VolatileWords;

  constructor(pages: readonly Page[], boilerplate: Boilerplate, volatile: VolatileWords) {
    this.#pages = pages;
    this.#boilerplate = boilerplate;
    this.#volatile = volatile;
  }

  groups(): Page[][] {
    // Near-duplicates have one heading, and most pages share theirs with no other.
    const byHeading = groupBy(this.#exactCopies(), ([page]) => page?.content.heading);
    return [...byHeading.values()]
      .flatMap((texts) => (texts.length > 1 ? this.#joinNearDuplicates(texts) : texts))
      .filter((group) => group.length > 1);
  }

  /** `texts` are groups of exact copies, all with one heading. */
  #joinNearDuplicates(texts: readonly Page[][]): Page[][] {
    // A heading under many titles is the site's name, so the titles must agree as well.
    const titles = new Set(texts.flat().map(({ content }) => content.title));
    const needsOneTitle = texts[0]?.[0]?.content.heading === 0 || titles.size > MAX_TITLES;
    const groups: Page[][] = [];
    const byKey = new Map<number, Page[][]>();
    for (const copies of texts) {
      const buckets = this.#keysOf(copies[0] as Page).map((key) => entryOf(byKey, key, (): Page[][] => []));
      const near = [...new Set(buckets.flat())].find((group) =>
        this.#isNearDuplicate(copies, group, needsOneTitle),
      );
      if (near) {
        for (const copy of copies) near.push(copy);
        continue;
      }
      groups.push(copies);
      for (const bucket of buckets) if (bucket.length < MAX_GROUPS_PER_KEY) bucket.push(copies);
    }
    return groups;
  }

  /** Pages with one text. They are kept apart where their titles or random text may be all their content. */
  #exactCopies(): Page[][] {
    const byText = groupBy(
      this.#pages.filter(isSeenWhole),
      (page) => this.#volatile.digest(page.content) + unseenQuery(page),
    );
    return [...byText.values()].flatMap((copies) => {
      if (copies.length === 1) return [copies];
      const page = copies[0] as Page;
      const byTitle = [...groupBy(copies, ({ content }) => content.title).values()];
      const hasRandomText = this.#volatile.hasRandomText(page.content);
      if (byTitle.length === 1 && !hasRandomText) return [copies];
      if (this.#boilerplate.ownWords(page) < LABEL_WORDS) return hasRandomText ? [] : byTitle;
      const isOnePath = new Set(copies.map(pathOf)).size === 1;
      return isOnePath || byTitle.length > MAX_TITLES ? byTitle : [copies];
    });
  }

  #keysOf(page: Page): number[] {
    const shingles = [...this.#boilerplate.shinglesOf(page)];
    const rare = Uint32Array.from(shingles.filter((one) => this.#boilerplate.pagesWith(one) <= RARE_PAGES));
    return [...rare.sort().subarray(0, KEYS_PER_PAGE)];
  }

  #isNearDuplicate(copies: readonly Page[], group: readonly Page[], needsOneTitle: boolean): boolean {
    const [page, first] = [copies[0] as Page, group[0] as Page];
    if (unseenQuery(page) !== unseenQuery(first)) return false;
    // On one path, even a small difference is what a parameter selected: a colour, a price, an order.
    const paths = new Set(group.map(pathOf));
    if (copies.some((copy) => paths.has(pathOf(copy)))) return false;
    if (needsOneTitle && page.content.title !== first.content.title) return false;
    const { shared, missing, added } = this.#boilerplate.overlapOf(page, first);
    if (shared < LABEL_WORDS || shared / (shared + Math.max(missing, added)) < MIN_SHARE_COMMON) return false;
    // Two pages of a list may share a long introduction, and little else.
    return !this.#isDifferent(page, first) && !this.#isDifferent(first, page);
  }

  #isDifferent(page: Page, target: Page): boolean {
    return isDifferent(page, target, this.#boilerplate, this.#volatile);
  }
}
