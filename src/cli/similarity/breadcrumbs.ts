/** Recognises one product at `/sale/teapot` and at `/teapot`, where only a breadcrumb shows the way to it. */
import { decode } from "../../resolve/escapes.ts";
import { entryOf } from "../../resolve/maps.ts";
import { type Block, blocksNotIn, blocksOf, wordsIn } from "../page/fingerprint.ts";
import { hasDigit, hashWord, mix, VOLATILE } from "../page/hash.ts";
import { pathOf } from "../page/page.ts";
import { nameOf, segmentsOf } from "../url/page-name.ts";
import { type Compared, LABEL_WORDS } from "./compared.ts";
import type { VolatileWords } from "./volatile.ts";

/** A word that labels this many pages in one place belongs to their template. */
const TEMPLATE_PAGES = 3;

/** Only such a pair is allowed a breadcrumb. Others may be variants, versions or regions of a page. */
export function isOneNameAtTwoDepths(page: Compared, other: Compared): boolean {
  const [a, b] = [page.content, other.content];
  return (
    nameOf(page.url) === nameOf(other.url) &&
    segmentsOf(page.url).length !== segmentsOf(other.url).length &&
    a.heading === b.heading &&
    (a.heading !== 0 || a.title === b.title)
  );
}

export class Breadcrumbs {
  readonly #volatile: VolatileWords;
  /** By place and word of a short block: the first few pages that have it, told by heading and title. */
  readonly #labels = new Map<number, Set<number>>();

  constructor(pages: readonly Compared[], volatile: VolatileWords) {
    this.#volatile = volatile;
    for (const { content } of pages) {
      for (const { place, words } of blocksOf(content)) {
        if (words.length > LABEL_WORDS) continue;
        for (const word of words) {
          const seen = entryOf(this.#labels, mix(place, word), () => new Set<number>());
          if (seen.size < TEMPLATE_PAGES) seen.add(mix(content.heading, content.title));
        }
      }
    }
  }

  /** Whether the pages differ only in a few words that come from their paths or their template. */
  explainDifference(page: Compared, other: Compared): boolean {
    const paths = decode(`${pathOf(page)} ${pathOf(other)}`).toLowerCase();
    const inPaths = new Set([VOLATILE, ...(paths.match(/[\p{L}\p{N}]+/gu) ?? []).map(hashWord)]);
    const [own, others] = [this.#volatile.mask(page.content), this.#volatile.mask(other.content)];
    return this.#addsOnlyLabels(own, others, inPaths) && this.#addsOnlyLabels(others, own, inPaths);
  }

  #addsOnlyLabels(own: readonly Block[], others: readonly Block[], inPaths: ReadonlySet<number>): boolean {
    const known = new Set(others.flatMap(({ words }) => [...words]));
    const isExplained = (place: number, word: number): boolean =>
      inPaths.has(word) ||
      (!hasDigit(word) && (known.has(word) || this.#labels.get(mix(place, word))?.size === TEMPLATE_PAGES));
    const added = blocksNotIn(own, others);
    return (
      wordsIn(added) <= LABEL_WORDS &&
      added.every(({ place, words }) => words.every((word) => isExplained(place, word)))
    );
  }
}
