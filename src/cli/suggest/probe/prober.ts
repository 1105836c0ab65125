/** Experiments on a crawled site: fetch another URL for a page, and see whether it has the same content. */
import { entryOf } from "../../../resolve/maps.ts";
import type { Crawl } from "../../gather/crawl.ts";
import { type ContentPage, hasContent, type Page } from "../../page/page.ts";
import { Comparison } from "../../similarity/compare.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { BlindSpots, unseenPart } from "./blind-spots.ts";
import { inOrder } from "./in-order.ts";
import { ScriptUses } from "./script-use.ts";
import type { Outcome, Trial } from "./trial.ts";

/** After this many changes in one experiment have outlasted a second fetch, the rest are believed. */
const CONFIRMED = 2;
/** Text that is drawn from a few choices may come twice by chance, so such a page is fetched more often. */
const MAX_ROUNDS = 5;
const FILLED_BY_SCRIPT = "a script may fill it from the query, and only --render runs scripts";

/** Every fetch of the two URLs of a trial. */
type FetchesOfBoth = readonly [[ContentPage, ...ContentPage[]], [ContentPage, ...ContentPage[]]];
type Result = Pick<Trial, "outcome" | "extent">;

/** The changes that one experiment has confirmed. */
export interface Tally {
  changes: number;
}

/** What is wrong with a URL as a canonical, whatever it says. */
function obstacleIn({ status, redirect, noindex }: Page): Outcome | undefined {
  if (status === 0 || status >= 500) return "unknown";
  if (redirect) return "redirect";
  if (status !== 200) return "absent";
  return noindex ? "noindex" : undefined;
}

export class Prober {
  readonly crawl: Crawl;
  readonly snapshot: Snapshot;
  readonly comparison: Comparison<ContentPage>;
  /** How many more URLs to sample for one question. */
  readonly samples: number;
  /** How many requests the experiments have made. */
  fetches = 0;
  readonly #blindSpots: BlindSpots;
  readonly #scriptUses: ScriptUses;
  readonly #fetchInOrder: Crawl["fetch"];
  readonly #onFetch: (fetches: number) => void;
  readonly #fetched = new Map<string, Promise<Page | undefined>>();
  readonly #trials = new Map<string, Promise<Trial>>();
  readonly #links = new Map<string, Promise<string[]>>();

  constructor(crawl: Crawl, snapshot: Snapshot, samples: number, onFetch: (fetches: number) => void) {
    this.crawl = crawl;
    this.snapshot = snapshot;
    this.samples = samples;
    this.#onFetch = onFetch;
    this.#fetchInOrder = inOrder((url: string) => crawl.fetch(url));
    this.comparison = new Comparison([...crawl.pages.values()].filter(hasContent), crawl.noise.volatile);
    this.#scriptUses = new ScriptUses(crawl);
    this.#blindSpots = new BlindSpots(crawl, snapshot, this.comparison, (url) => this.pageAt(url));
  }

  keyOf(url: string): string {
    return this.crawl.client.scope.key(url);
  }

  /** Whether `pageAt` would cost no request. */
  knows(url: string): boolean {
    const key = this.keyOf(url);
    return this.crawl.pages.has(key) || this.#fetched.has(key);
  }

  /** The page at a URL, fetched at most once. */
  async pageAt(url: string): Promise<Page | undefined> {
    const key = this.keyOf(url);
    return this.crawl.pages.get(key) ?? entryOf(this.#fetched, key, () => this.#fetch(url));
  }

  /** Whether the site or the user gave this URL. The others were made up for an experiment. */
  isGiven(url: string): boolean {
    const key = this.keyOf(url);
    return this.crawl.pages.has(key) || this.crawl.skipped.has(key);
  }

  /** The crawl does not keep a page's links, so this fetches it again. */
  linksOn(url: string): Promise<string[]> {
    return entryOf(this.#links, url, async () => {
      const { found = [], nofollow = [] } = (await this.#read(url)) ?? {};
      return [...found, ...nofollow];
    });
  }

  /** Those of the URLs that search engines may index. */
  async indexableAmong(urls: readonly string[]): Promise<Page[]> {
    const pages = await this.crawl.all(urls, (url) => this.pageAt(url));
    return pages.flatMap((page) => (page && !obstacleIn(page) ? page : []));
  }

  /** Compares each page with its other URL. Those that are known cost nothing; of the rest, `most` are fetched. */
  run(pairs: readonly (readonly [page: Page, other: string])[], most = this.samples): Promise<Trial[]> {
    const sampled = new Set<string>();
    const chosen = pairs.filter(
      ([, other]) => this.knows(other) || sampled.has(other) || (sampled.size < most && sampled.add(other)),
    );
    const tally = { changes: 0 };
    return this.crawl.all(chosen, ([page, other]) => this.compare(page, other, tally));
  }

  compare(page: Page, other: string, tally: Tally = { changes: 0 }): Promise<Trial> {
    return entryOf(this.#trials, `${page.url} ${other}`, async (): Promise<Trial> => {
      const { url } = page;
      const target = await this.pageAt(other);
      if (!target) return { url, other, outcome: this.crawl.client.allows(other) ? "unknown" : "blocked" };
      const obstacle = obstacleIn(target);
      if (obstacle) return { url, other, outcome: obstacle };
      const { outcome, extent } = await this.#compareContent(page, target, tally);
      const looksSame = outcome === "same" || (outcome === "unknown" && page.isHtml);
      if (!looksSame) return { url, other, outcome, ...(extent && { extent }) };
      const scriptUse = unseenPart(page) ? undefined : await this.#scriptUses.between(page, target);
      const blindSpot =
        scriptUse === "likely" ? FILLED_BY_SCRIPT : await this.#blindSpots.between(page, target);
      if (blindSpot) return { url, other, outcome: "unknown", blindSpot };
      return { url, other, outcome, ...(scriptUse && { mayUseScript: true }) };
    });
  }

  async #read(url: string): ReturnType<Crawl["fetch"]> {
    const read = await this.#fetchInOrder(url);
    if (read) this.#onFetch(++this.fetches);
    return read;
  }

  async #fetch(url: string): Promise<Page | undefined> {
    return (await this.#read(url))?.page;
  }

  async #compareContent(page: Page, other: Page, tally: Tally): Promise<Result> {
    if (!hasContent(page) || other.unread) return { outcome: "unknown" };
    if (!hasContent(other)) return { outcome: "different" };
    const fetches: FetchesOfBoth = [[page], [other]];
    let similarity = this.comparison.compare(...fetches);
    for (let round = 0; similarity !== "same" && similarity !== "unknown"; round++) {
      const isNoisy = fetches.some((ofOneUrl) => this.comparison.isNoisy(ofOneUrl));
      if (round >= (isNoisy ? MAX_ROUNDS : Number(tally.changes < CONFIRMED))) {
        tally.changes++;
        break;
      }
      if (!(await this.#fetchAgain(fetches))) break;
      similarity = this.comparison.compare(...fetches);
    }
    if (similarity !== "similar") return { outcome: similarity };
    return { outcome: "different", extent: this.#haveSameWords(page, other) ? "layout" : "slight" };
  }

  #haveSameWords(page: ContentPage, other: ContentPage): boolean {
    const wordsOf = ({ content }: ContentPage): Set<number> =>
      new Set([content.title, ...this.comparison.volatile.mask(content).flatMap(({ words }) => [...words])]);
    const [own, others] = [wordsOf(page), wordsOf(other)];
    return own.size === others.size && [...own].every((word) => others.has(word));
  }

  async #fetchAgain(fetches: FetchesOfBoth): Promise<boolean> {
    for (const copies of fetches) {
      const again = await this.crawl.noise.refetch(copies[0]);
      if (!again) return false;
      this.#onFetch(++this.fetches);
      copies.push(again);
    }
    return true;
  }
}
