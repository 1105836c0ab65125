/** Experiments on a crawled site: fetch another spelling of a page, and see whether it says the same. */
import { entryOf } from "../../resolve/maps.ts";
import { Comparison } from "../content/compare.ts";
import type { VolatileWords } from "../content/volatile.ts";
import type { Crawl } from "../crawl/crawl.ts";
import type { Page } from "../crawl/page.ts";
import { type ContentPage, hasContent } from "../crawl/page.ts";
import { isReordered, noiseIn, type Sample, sampleOf, steadyDifference } from "./samples.ts";

/**
 * `elsewhere`: the main content is the same, but sidebars, hidden text or links are not.
 * `absent`: the other URL is no page. `unknown`: the experiment shows nothing either way.
 */
export type Outcome = "same" | "reordered" | "different" | "elsewhere" | "absent" | "unknown";

export interface Trial {
  url: string;
  /** The spelling that it was compared with. */
  other: string;
  outcome: Outcome;
}

/** What was tried for one parameter or setting, and what follows from it. Its fields are public. */
export interface Evidence {
  /** `parameter`, or the name of a setting. */
  kind: string;
  name: string;
  verdict: "proposed" | "kept" | "thin";
  reason: string;
  same: number;
  changed: number;
  /** A few trials, those that changed the content first. */
  examples: Trial[];
}

/** A text that this many unrelated paths have is an app's shell or an error page, and proves nothing. */
const SHELL_PATHS = 3;
/** After this many changes in one experiment have outlasted a second fetch, the rest are believed. */
const CONFIRMED = 2;
const MAX_ROUNDS = 5;
/** Outside the main content, two changed words are no reason to keep a parameter. */
const MIN_RUNS_ELSEWHERE = 7;
/** The runs that a few tokens make. */
const MAX_NOISE = 9;

/** Every fetch of the two URLs of a trial. */
type Fetches = readonly [[ContentPage, ...ContentPage[]], [ContentPage, ...ContentPage[]]];

export function isChange({ outcome }: Trial): boolean {
  return outcome !== "same" && outcome !== "unknown";
}

export function evidenceOf(
  kind: string,
  name: string,
  verdict: Evidence["verdict"],
  reason: string,
  trials: readonly Trial[],
): Evidence {
  const changed = trials.filter(isChange);
  const same = trials.filter(({ outcome }) => outcome === "same");
  return {
    kind,
    name,
    verdict,
    reason,
    same: same.length,
    changed: changed.length,
    examples: [...changed, ...same].slice(0, 3),
  };
}

/** The items, so ordered that each group has its first turn before any has its second. */
export function spread<Item>(items: readonly Item[], groupOf: (item: Item) => string): Item[] {
  const turns = new Map<string, number>();
  return items
    .map((item) => {
      const group = groupOf(item);
      const turn = (turns.get(group) ?? 0) + 1;
      turns.set(group, turn);
      return { item, turn };
    })
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item);
}

export function sectionOf(url: string): string {
  return new URL(url).pathname.split("/")[1] ?? "";
}

export class Lab {
  readonly crawl: Crawl;
  /** The crawled pages, and the other spellings of them that experiments have found. */
  readonly pages: ContentPage[];
  readonly #volatile: VolatileWords;
  readonly #comparison: Comparison<ContentPage>;
  readonly #samples: number;
  readonly #onFetch: () => void;
  readonly #fetched = new Map<string, Promise<Page | undefined>>();
  readonly #shells = new Set<string>();

  constructor(crawl: Crawl, volatile: VolatileWords, samples: number, onFetch: () => void) {
    this.crawl = crawl;
    this.#volatile = volatile;
    this.#samples = samples;
    this.#onFetch = onFetch;
    this.pages = [...crawl.pages.values()].filter(hasContent).sort((a, b) => (a.url < b.url ? -1 : 1));
    this.#comparison = new Comparison([...this.pages], volatile);
    const stems = new Map<string, Set<string>>();
    for (const { url, content } of this.pages) {
      const stem = new URL(url).pathname.toLowerCase().replace(/(?:\/(?:index|default))?(?:\.\w+)?\/*$/, "");
      entryOf(stems, volatile.digest(content), () => new Set()).add(stem.slice(stem.lastIndexOf("/")));
    }
    for (const [digest, paths] of stems) if (paths.size >= SHELL_PATHS) this.#shells.add(digest);
  }

  /**
   * Compares each page with its other spelling. Spellings that are known cost nothing. Of the rest,
   * a sample is fetched, or `least` if that is more.
   */
  async run(pairs: readonly (readonly [page: ContentPage, other: string])[], least = 0): Promise<Trial[]> {
    const { scope } = this.crawl.guest;
    const sampled = new Set<string>();
    const chosen = pairs.filter(([, other]) => {
      const key = scope.key(other);
      if (this.crawl.pages.has(key) || this.#fetched.has(key)) return true;
      return sampled.has(key) || (sampled.size < Math.max(least, this.#samples) && sampled.add(key));
    });
    const tally = { changes: 0 };
    return this.crawl.all(chosen, async ([page, other]) => ({
      url: page.url,
      other,
      outcome: await this.#compare(page, other, tally),
    }));
  }

  /** The page at a URL, fetched at most once. */
  pageAt(url: string): Promise<Page | undefined> {
    const key = this.crawl.guest.scope.key(url);
    return entryOf(this.#fetched, key, async () => this.crawl.pages.get(key) ?? this.#fetch(url));
  }

  async #fetch(url: string): Promise<Page | undefined> {
    const read = await this.crawl.fetch(url);
    this.#onFetch();
    return read?.page;
  }

  /** Whether the URL of a trial lost most of what it says, and not only a banner or a line. */
  async isSubstantial({ url, other }: Trial): Promise<boolean> {
    const [page, target] = [await this.pageAt(url), await this.pageAt(other)];
    return hasContent(page) && (!hasContent(target) || this.#comparison.differs(page, target));
  }

  async #compare(page: ContentPage, url: string, tally: { changes: number }): Promise<Outcome> {
    const other = await this.pageAt(url);
    if (!other || other.status === 0 || other.status >= 500 || other.unread) return "unknown";
    // A canonical that is noindex would take the page out of search.
    if (!hasContent(other) || (other.noindex && !page.noindex)) return "absent";
    const fetches: Fetches = [[page], [other]];
    let outcome = this.#outcomeOf(fetches);
    for (let round = 0; outcome !== "same" && outcome !== "unknown"; round++) {
      // Text that is drawn from a few choices may come twice by chance, so it takes more rounds.
      const isNoisy =
        this.#volatile.hasRestlessText(page.content) || this.#samplesOf(fetches, "whole").some(noiseIn);
      if (round >= (isNoisy ? MAX_ROUNDS : tally.changes < CONFIRMED ? 1 : 0)) {
        tally.changes++;
        break;
      }
      if (!(await this.#fetchAgain(fetches))) break;
      outcome = this.#outcomeOf(fetches);
    }
    return outcome;
  }

  async #fetchAgain(fetches: Fetches): Promise<boolean> {
    for (const copies of fetches) {
      const again = await this.#fetch(copies[0].url);
      if (!hasContent(again)) return false;
      this.#volatile.learn(copies[0].content, again.content);
      copies.push(again);
    }
    return true;
  }

  #samplesOf(fetches: Fetches, part: "content" | "whole"): [Sample[], Sample[]] {
    const read = (page: ContentPage): Sample =>
      sampleOf(this.#volatile.maskTokens(page[part] ?? page.content), page.content.title);
    return [fetches[0].map(read), fetches[1].map(read)];
  }

  #outcomeOf(fetches: Fetches): Outcome {
    const [[page]] = fetches;
    const [a, b] = this.#samplesOf(fetches, "content");
    if (steadyDifference(a, b) > 0) return "different";
    if (isReordered(a, b)) return "reordered";
    if (steadyDifference(...this.#samplesOf(fetches, "whole")) >= MIN_RUNS_ELSEWHERE) return "elsewhere";
    // A list that is drawn at random hides what the URL selects.
    const noise = Math.max(noiseIn(a), noiseIn(b));
    const isDrowned = noise > MAX_NOISE && noise > this.#comparison.ownWords(page) * 2;
    return isDrowned || this.#shells.has(this.#volatile.digest(page.content)) ? "unknown" : "same";
  }
}
