/** The one answer to "is this the same page?", for `audit` and `suggest`. It fetches nothing. */
import { pathOf } from "../page/page.ts";
import { shareName } from "../url/page-name.ts";
import { Boilerplate } from "./boilerplate.ts";
import { Breadcrumbs, isOneNameAtTwoDepths } from "./breadcrumbs.ts";
import { type Compared, isSeenWhole, LABEL_WORDS } from "./compared.ts";
import { isDifferent, MIN_NEW_SHINGLES } from "./difference.ts";
import { DuplicateFinder } from "./duplicates.ts";
import { isReordered, noiseIn, type Sample, sampleOf, steadyDifference } from "./samples.ts";
import type { VolatileWords } from "./volatile.ts";

/**
 * `audit` reports only `different`, and `suggest` writes rules only on `same`.
 *
 * - `same`: word for word, apart from tokens and a breadcrumb.
 * - `reordered`: the same content in another order.
 * - `different`: the page has content that the other lacks.
 * - `similar`: the main content is not the same, but too close to call different.
 * - `elsewhere`: the main content is the same, but sidebars, hidden text or links are not.
 * - `unknown`: no difference shows, but scripts or random text may hide one.
 */
export type Similarity = "same" | "reordered" | "different" | "similar" | "elsewhere" | "unknown";

/** Every fetch of one URL. More of them tell what changes by itself from what the URL selects. */
export type Fetches<Page> = readonly [Page, ...Page[]];

/** Three tokens make this many shingles. More that change between fetches are random text. */
const MAX_TOKEN_SHINGLES = 9;

export class Comparison<Page extends Compared> {
  readonly volatile: VolatileWords;
  readonly #pages: readonly Page[];
  readonly #boilerplate: Boilerplate;
  /** Made when first needed, which on most sites is never. */
  #breadcrumbs: Breadcrumbs | undefined;

  /** `pages` are those of the site, from which its boilerplate is learned. */
  constructor(pages: readonly Page[], volatile: VolatileWords) {
    this.volatile = volatile;
    this.#pages = pages;
    this.#boilerplate = new Boilerplate(pages, volatile);
  }

  /** How a page compares with the one that it would name as its canonical. */
  compare(fetches: Fetches<Page>, targetFetches: Fetches<Page>): Similarity {
    const [[page], [target]] = [fetches, targetFetches];
    const isSeen = isSeenWhole(page) && isSeenWhole(target);
    const [own, others] = [this.#samplesOf(fetches), this.#samplesOf(targetFetches)];
    if (steadyDifference(own, others) > 0) {
      if (!isSeen) return "similar";
      if (this.#differsInBreadcrumbAlone(page, target)) return "same";
      return isDifferent(page, target, this.#boilerplate, this.volatile) ? "different" : "similar";
    }
    if (isReordered(own, others)) return "reordered";
    if (this.#differsElsewhere(fetches, targetFetches)) return "elsewhere";
    // A list that is drawn at random hides what the URL selects.
    const noise = Math.max(noiseIn(own), noiseIn(others));
    const isMostlyRandom = noise > MAX_TOKEN_SHINGLES && noise > this.ownWords(page) * 2;
    return isSeen && !isMostlyRandom ? "same" : "unknown";
  }

  /** Whether one fetch of each shows them to be `different`. */
  differs(page: Page, target: Page): boolean {
    return this.compare([page], [target]) === "different";
  }

  /** The groups of pages whose main content is the same, or nearly so. */
  duplicates(): Page[][] {
    return new DuplicateFinder(this.#pages, this.#boilerplate, this.volatile).groups();
  }

  /** Whether the page changes by itself. */
  isNoisy(fetches: Fetches<Page>): boolean {
    return this.volatile.hasRandomText(fetches[0].content) || noiseIn(this.#samplesOf(fetches, "whole")) > 0;
  }

  /** About how many words a page has that are neither boilerplate nor random. */
  ownWords(page: Page): number {
    return this.#boilerplate.ownWords(page);
  }

  #samplesOf(fetches: Fetches<Page>, part: "content" | "whole" = "content"): Sample[] {
    return fetches.map((page) =>
      sampleOf(this.volatile.maskTokens(page[part] ?? page.content), page.content.title),
    );
  }

  #differsElsewhere(fetches: Fetches<Page>, targetFetches: Fetches<Page>): boolean {
    const [[page], [target]] = [fetches, targetFetches];
    if (!page.whole || !target.whole) return false;
    const [own, others] = [this.#samplesOf(fetches, "whole"), this.#samplesOf(targetFetches, "whole")];
    if (steadyDifference(own, others) < MIN_NEW_SHINGLES) return false;
    // A page that is reached by another path has other links around it.
    const isMoved = pathOf(page) !== pathOf(target) && shareName(page.url, target.url);
    return !isMoved || this.ownWords(page) < LABEL_WORDS;
  }

  #differsInBreadcrumbAlone(page: Page, target: Page): boolean {
    if (!isOneNameAtTwoDepths(page, target) || this.ownWords(page) < LABEL_WORDS) return false;
    this.#breadcrumbs ??= new Breadcrumbs(this.#pages, this.volatile);
    return this.#breadcrumbs.explainDifference(page, target);
  }
}
