/**
 * Says whether two pages of a site say the same.
 *
 * A page is the set of its three-word runs. Menus and footers that carry no markup are told by
 * frequency: a run that two pages share counts for less the more other pages have it too. Copies of
 * one page count once for that, or a page with many URLs would pass for a menu.
 */
import { entryOf, groupBy } from "../../resolve/maps.ts";
import { type Fingerprint, shinglesOf } from "../page/fingerprint.ts";
import { mix, VOLATILE, withoutNumber } from "../page/hash.ts";
import { listOf, listsOtherThings } from "./lists.ts";
import { ShingleCounts } from "./shingle-counts.ts";
import type { VolatileWords } from "./volatile.ts";

/** What a comparison needs of a page. */
export interface Compared {
  url: string;
  content: Fingerprint;
  shell: boolean;
  fillsFromQuery: boolean;
  /** It is there if the page was rendered. */
  sent?: object;
  partlyRendered?: string;
}

/** At least this share of two pages' content is common, if they say the same. */
const SAME = 0.9;
/** Less than this share of a page's content is in its target, if they differ. Between the two, nothing is said. */
const DIFFERENT = 0.7;
/** One changed word makes up to three new runs, so it takes more than two to tell pages apart. */
const MIN_OWN_RUNS = 7;
/** An identical text this short may be an app's "Loading", so the titles must agree too. */
const MIN_WORDS = 12;
/** So may one text under more titles than this. */
const MAX_TITLES = 3;
/** Near-copies are looked for among pages that share a run which at most this many have. */
const RARE = 8;
const PROBES = 3;
const BUCKET = 4;

/** A page that scripts have yet to fill is no evidence that two pages are the same. */
export function isSeenWhole({ shell, sent, partlyRendered }: Omit<Compared, "content">): boolean {
  return partlyRendered === undefined && (sent !== undefined || !shell);
}

/** The query, where a script that was not run may show something else for it. */
function unseenQuery({ url, fillsFromQuery, sent }: Compared): string {
  return fillsFromQuery && !sent ? new URL(url).search : "";
}

function pathOf({ url }: Compared): string {
  return new URL(url).pathname;
}

export class Comparison<Page extends Compared> {
  readonly #volatile: VolatileWords;
  readonly #pages: readonly Page[];
  /** Over the distinct pages. */
  readonly #counts: ShingleCounts;
  readonly #distinct: number;
  /** By heading. */
  readonly #titles = new Map<number, Set<number>>();

  constructor(pages: readonly Page[], volatile: VolatileWords) {
    this.#volatile = volatile;
    this.#pages = pages;
    this.#counts = new ShingleCounts(pages.reduce((sum, { content }) => sum + content.words.length, 0));
    const skeletons = new Set<number>();
    for (const { content } of pages) {
      entryOf(this.#titles, content.heading, () => new Set()).add(content.title);
      const blocks = volatile.mask(content);
      const skeleton = shinglesOf(blocks, withoutNumber).reduce(mix, content.heading);
      if (skeletons.has(skeleton)) continue;
      skeletons.add(skeleton);
      for (const run of new Set(shinglesOf(blocks))) this.#counts.add(run);
    }
    this.#distinct = skeletons.size;
  }

  /** Whether most of what `page` says is missing from `target`. A part of a "view all" page is not. */
  differs(page: Page, target: Page): boolean {
    const [own, other] = [this.#runs(page), this.#runs(target)];
    const missing = this.#own(own, other);
    const known = new Set(target.content.words);
    const masked = this.#volatile.mask(page.content).flatMap(({ words }) => [...words]);
    const newWords = [...new Set(masked)].filter((word) => word !== VOLATILE && !known.has(word));
    const hasNewText =
      newWords.length > 2 || newWords.filter((word) => withoutNumber(word) === word).length > 1;
    const isClear = missing >= MIN_OWN_RUNS || hasNewText || page.content.heading !== target.content.heading;
    const shared = this.#shared(own, other, page.content.marked && target.content.marked);
    if (missing > 0 && isClear && shared / (shared + missing) < DIFFERENT) return true;
    return (
      listOf(pathOf(page)) === listOf(pathOf(target)) &&
      listsOtherThings(page.content, target.content, this.#volatile)
    );
  }

  /** About how many words a page has that are neither the site's frame nor drawn anew. */
  ownWords(page: Page): number {
    const runs = this.#runs(page);
    return this.#shared(runs, runs, page.content.marked);
  }

  /** Pages with one text, parted where their titles or restless text may be all that they say. */
  #identical(): Page[][] {
    const byText = groupBy(
      this.#pages.filter(isSeenWhole),
      (page) => this.#volatile.digest(page.content) + unseenQuery(page),
    );
    return [...byText.values()].flatMap((copies) => {
      const page = copies[0] as Page;
      const byTitle = [...groupBy(copies, ({ content }) => content.title).values()];
      const isRestless = this.#volatile.hasRestlessText(page.content);
      if (copies.length === 1 || (byTitle.length === 1 && !isRestless)) return [copies];
      if (this.ownWords(page) < MIN_WORDS) return isRestless ? [] : byTitle;
      const isOnePath = new Set(copies.map(pathOf)).size === 1;
      return isOnePath || byTitle.length > MAX_TITLES ? byTitle : [copies];
    });
  }

  /** The groups of pages that say the same. */
  duplicates(): Page[][] {
    const groups: Page[][] = [];
    const byProbe = new Map<number, Page[][]>();
    for (const copies of this.#identical()) {
      const page = copies[0] as Page;
      const rare = Uint32Array.from(
        [...this.#runs(page)].filter((run) => this.#counts.of(run) <= RARE),
      ).sort();
      const buckets = [...rare.subarray(0, PROBES)].map((run) =>
        entryOf(byProbe, mix(run, page.content.heading), (): Page[][] => []),
      );
      const near = [...new Set(buckets.flat())].find((group) => this.#isNearCopy(copies, group));
      if (near) {
        for (const copy of copies) near.push(copy);
        continue;
      }
      groups.push(copies);
      for (const bucket of buckets) if (bucket.length < BUCKET) bucket.push(copies);
    }
    return groups.filter((group) => group.length > 1);
  }

  #isNearCopy(copies: readonly Page[], group: readonly Page[]): boolean {
    // On one path, even a small difference is what a parameter selected: a colour, a price, an order.
    const paths = new Set(group.map(pathOf));
    const [page, first] = [copies[0] as Page, group[0] as Page];
    if (unseenQuery(page) !== unseenQuery(first)) return false;
    if (copies.some((copy) => paths.has(pathOf(copy)))) return false;
    // A heading that all pages share is the site's name, so the title must agree as well.
    if (page.content.title !== first.content.title && !this.#isOwnHeading(page.content.heading)) return false;
    const [a, b] = [this.#runs(page), this.#runs(first)];
    const shared = this.#shared(a, b, page.content.marked && first.content.marked);
    return shared >= MIN_WORDS && shared / (shared + Math.max(this.#own(a, b), this.#own(b, a))) >= SAME;
  }

  #isOwnHeading(heading: number): boolean {
    return heading !== 0 && (this.#titles.get(heading)?.size ?? 0) <= MAX_TITLES;
  }

  #runs({ content }: Page): Set<number> {
    return new Set(shinglesOf(this.#volatile.mask(content)));
  }

  /** How much two pages have in common that is not the site's frame. */
  #shared(a: ReadonlySet<number>, b: ReadonlySet<number>, marked: boolean): number {
    // Two pages alone cannot show what is frame, so only markup can vouch for their text.
    const trusted = marked && this.#distinct <= 2;
    let weight = 0;
    for (const run of a) {
      const count = this.#counts.of(run);
      if (b.has(run) && (trusted || count < this.#distinct)) weight += Math.min(1, (2 / count) ** 2);
    }
    return weight;
  }

  /** How many runs are in `a` alone. Those that most of the site has are a menu that `b` merely lacks. */
  #own(a: ReadonlySet<number>, b: ReadonlySet<number>): number {
    const isFrame = (run: number): boolean => this.#counts.of(run) > Math.max(2, this.#distinct * 0.6);
    return [...a].filter((run) => !b.has(run) && !isFrame(run)).length;
  }
}
