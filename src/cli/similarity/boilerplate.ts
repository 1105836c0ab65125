/**
 * Tells a site's boilerplate from its content by frequency, as menus and footers often carry no markup.
 * A shingle counts for less the more pages have it. Copies of one page count once for that, or a page
 * with many URLs would pass for a menu.
 */
import { shinglesOf } from "../page/fingerprint.ts";
import { mix, withoutNumber } from "../page/hash.ts";
import type { Compared } from "./compared.ts";
import { ShingleCounts } from "./shingle-counts.ts";
import type { VolatileWords } from "./volatile.ts";

/** Text on more than this share of a site's pages is boilerplate, even where one page of a pair lacks it. */
const MOST_PAGES = 0.6;
/** The two pages that are compared. Text that no others have counts in full. */
const PAIR = 2;

/** How the text of one page compares with that of another, in shingles, without boilerplate. */
export interface Overlap {
  shared: number;
  /** What the page has and the other lacks. */
  missing: number;
  /** What the other has and the page lacks. */
  added: number;
}

export class Boilerplate {
  readonly #volatile: VolatileWords;
  readonly #counts: ShingleCounts;
  readonly #distinctPages: number;

  constructor(pages: readonly Compared[], volatile: VolatileWords) {
    this.#volatile = volatile;
    this.#counts = new ShingleCounts(pages.reduce((sum, { content }) => sum + content.words.length, 0));
    const texts = new Set<number>();
    for (const { content } of pages) {
      const blocks = volatile.mask(content);
      const text = shinglesOf(blocks, withoutNumber).reduce(mix, content.heading);
      if (texts.has(text)) continue;
      texts.add(text);
      for (const shingle of new Set(shinglesOf(blocks))) this.#counts.add(shingle);
    }
    this.#distinctPages = texts.size;
  }

  /** How many distinct pages have the shingle. */
  pagesWith(shingle: number): number {
    return this.#counts.of(shingle);
  }

  has(shingle: number): boolean {
    return this.#counts.of(shingle) > Math.max(PAIR, this.#distinctPages * MOST_PAGES);
  }

  shinglesOf({ content }: Compared): Set<number> {
    return new Set(shinglesOf(this.#volatile.mask(content)));
  }

  overlapOf(page: Compared, other: Compared): Overlap {
    const [own, others] = [this.shinglesOf(page), this.shinglesOf(other)];
    // Two pages alone cannot show what is boilerplate, so their text counts only if markup says that it is content.
    const isTrusted = page.content.marked && other.content.marked && this.#distinctPages <= PAIR;
    const overlap = { shared: 0, missing: 0, added: 0 };
    for (const shingle of own) {
      const pages = this.#counts.of(shingle);
      if (!others.has(shingle)) overlap.missing += Number(!this.has(shingle));
      else if (isTrusted || pages < this.#distinctPages) overlap.shared += Math.min(1, (PAIR / pages) ** 2);
    }
    for (const shingle of others) if (!own.has(shingle) && !this.has(shingle)) overlap.added++;
    return overlap;
  }

  /** About how many words a page has that are neither boilerplate nor random. */
  ownWords(page: Compared): number {
    return this.overlapOf(page, page).shared;
  }
}
