/** How alike two fetched pages are. It fetches nothing. */
import { decode } from "../../../resolve/escapes.ts";
import { entryOf } from "../../../resolve/maps.ts";
import { type Block, blocksNotIn, blocksOf } from "../../page/fingerprint.ts";
import { hashWord, mix, VOLATILE, withoutNumber } from "../../page/hash.ts";
import { type ContentPage, pathOf } from "../../page/page.ts";
import { Comparison } from "../../similarity/compare.ts";
import type { VolatileWords } from "../../similarity/volatile.ts";
import { isReordered, noiseIn, type Sample, sampleOf, steadyDifference } from "./samples.ts";
import type { Outcome } from "../probe/trial.ts";
import { nameOf, segmentsOf, shareName } from "../probe/urls.ts";

/** Every fetch of the two URLs of a trial. */
export type Fetches = readonly [[ContentPage, ...ContentPage[]], [ContentPage, ...ContentPage[]]];

/** Outside the main content, two changed words are no reason to keep a parameter. */
const MIN_RUNS_ELSEWHERE = 7;
/** The runs that a few tokens make. */
const MAX_NOISE = 9;
/** A breadcrumb or a link back is no longer than this, and a page's own text is no shorter. */
const LABEL_WORDS = 12;
/** A word that labels this many pages in one place belongs to their template. */
const TEMPLATE_PAGES = 3;

export class Likeness {
  readonly volatile: VolatileWords;
  readonly comparison: Comparison<ContentPage>;
  /** By place and word of a short block: the first few pages that have it, told by heading and title. */
  readonly #labels = new Map<number, Set<number>>();

  constructor(pages: readonly ContentPage[], volatile: VolatileWords) {
    this.volatile = volatile;
    this.comparison = new Comparison(pages, volatile);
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

  outcomeOf(fetches: Fetches): Outcome {
    const [[page], [other]] = fetches;
    const [a, b] = this.#samplesOf(fetches, "content");
    if (steadyDifference(a, b) > 0) return this.#differsInContextAlone(page, other) ? "same" : "different";
    if (isReordered(a, b)) return "reordered";
    // A page that is reached by another way has other links around it.
    const isMoved = pathOf(page) !== pathOf(other) && shareName(page.url, other.url);
    const around = steadyDifference(...this.#samplesOf(fetches, "whole"));
    if (around >= MIN_RUNS_ELSEWHERE && !(isMoved && this.comparison.ownWords(page) >= LABEL_WORDS))
      return "elsewhere";
    // A list that is drawn at random hides what the URL selects.
    const noise = Math.max(noiseIn(a), noiseIn(b));
    return noise > MAX_NOISE && noise > this.comparison.ownWords(page) * 2 ? "unknown" : "same";
  }

  /** Whether these pages change by themselves. */
  isNoisy(fetches: Fetches): boolean {
    const [[page]] = fetches;
    return this.volatile.hasRestlessText(page.content) || this.#samplesOf(fetches, "whole").some(noiseIn);
  }

  /** How many words of `page` stand in blocks that `target` lacks. */
  wordsMissing(page: ContentPage, target: ContentPage): number {
    const [own, other] = [this.volatile.mask(page.content), this.volatile.mask(target.content)];
    return blocksNotIn(own, other).reduce((sum, { words }) => sum + words.length, 0);
  }

  #samplesOf(fetches: Fetches, part: "content" | "whole"): [Sample[], Sample[]] {
    const read = (page: ContentPage): Sample =>
      sampleOf(this.volatile.maskTokens(page[part] ?? page.content), page.content.title);
    return [fetches[0].map(read), fetches[1].map(read)];
  }

  /**
   * One product at `/sale/teapot` and at `/teapot`, where only a breadcrumb tells the way that led to it.
   * Other names, and paths of one depth, are held to the letter: they may be variants, versions or regions.
   */
  #differsInContextAlone(page: ContentPage, other: ContentPage): boolean {
    const [a, b] = [page.content, other.content];
    const isNamedAlike =
      nameOf(page.url) === nameOf(other.url) &&
      segmentsOf(page.url).length !== segmentsOf(other.url).length &&
      a.heading === b.heading &&
      (a.heading !== 0 || a.title === b.title);
    if (!isNamedAlike || this.comparison.ownWords(page) < LABEL_WORDS) return false;
    const paths = decode(`${pathOf(page)} ${pathOf(other)}`).toLowerCase();
    const inPaths = new Set([VOLATILE, ...(paths.match(/[\p{L}\p{N}]+/gu) ?? []).map(hashWord)]);
    const hasOnlyLabels = (own: readonly Block[], others: readonly Block[]): boolean => {
      const known = new Set(others.flatMap(({ words }) => [...words]));
      const fresh = blocksNotIn(own, others);
      const isExplained = (place: number, word: number): boolean =>
        inPaths.has(word) ||
        (withoutNumber(word) === word &&
          (known.has(word) || this.#labels.get(mix(place, word))?.size === TEMPLATE_PAGES));
      return (
        fresh.reduce((sum, { words }) => sum + words.length, 0) <= LABEL_WORDS &&
        fresh.every(({ place, words }) => words.every((word) => isExplained(place, word)))
      );
    };
    const [own, others] = [this.volatile.mask(a), this.volatile.mask(b)];
    return hasOnlyLabels(own, others) && hasOnlyLabels(others, own);
  }
}
