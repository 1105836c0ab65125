/** The comparison, in the outcomes that `suggest` prints. */
import type { ContentPage } from "../../page/page.ts";
import { Comparison, type Fetches as FetchesOf } from "../../similarity/compare.ts";
import type { VolatileWords } from "../../similarity/volatile.ts";
import type { Outcome } from "../probe/trial.ts";

/** Every fetch of the two URLs of a trial. */
export type Fetches = readonly [[ContentPage, ...ContentPage[]], [ContentPage, ...ContentPage[]]];

export class Likeness {
  readonly volatile: VolatileWords;
  readonly comparison: Comparison<ContentPage>;

  constructor(pages: readonly ContentPage[], volatile: VolatileWords) {
    this.volatile = volatile;
    this.comparison = new Comparison(pages, volatile);
  }

  outcomeOf(fetches: Fetches): Outcome {
    const similarity = this.comparison.compare(...fetches);
    return similarity === "similar" ? "different" : similarity;
  }

  isNoisy(fetches: Fetches): boolean {
    return fetches.some((ofOneUrl: FetchesOf<ContentPage>) => this.comparison.isNoisy(ofOneUrl));
  }

  wordsMissing(page: ContentPage, target: ContentPage): number {
    return this.comparison.wordsMissing(page, target);
  }
}
