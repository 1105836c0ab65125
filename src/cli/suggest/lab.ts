/** Experiments on a crawled site: fetch another spelling of a page, and see whether it says the same. */
import { entryOf } from "../../resolve/path-index.ts";
import { type ContentPage, hasContent } from "../content/compare.ts";
import type { VolatileWords } from "../content/volatile.ts";
import type { Crawl } from "../crawl/crawl.ts";
import type { Page } from "../crawl/page.ts";

/** `absent`: the other URL is no page. `unknown`: the experiment shows nothing either way. */
export type Outcome = "same" | "reordered" | "different" | "absent" | "unknown";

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
      const turn = (turns.get(groupOf(item)) ?? 0) + 1;
      turns.set(groupOf(item), turn);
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
    const stems = new Map<string, Set<string>>();
    for (const { url, content } of this.pages) {
      const stem = new URL(url).pathname.toLowerCase().replace(/(?:\/(?:index|default))?(?:\.\w+)?\/*$/, "");
      entryOf(stems, volatile.digest(content), () => new Set()).add(stem.slice(stem.lastIndexOf("/")));
    }
    for (const [digest, paths] of stems) if (paths.size >= SHELL_PATHS) this.#shells.add(digest);
  }

  /** Compares each page with its other spelling. Spellings that are known cost nothing; of the rest, a sample is fetched. */
  async run(pairs: readonly (readonly [page: ContentPage, other: string])[]): Promise<Trial[]> {
    const { scope } = this.crawl.guest;
    const sampled = new Set<string>();
    const chosen = pairs.filter(([, other]) => {
      const key = scope.key(other);
      if (this.crawl.pages.has(key) || this.#fetched.has(key)) return true;
      return sampled.has(key) || (sampled.size < this.#samples && sampled.add(key));
    });
    const budget = { refetches: 3 };
    return this.crawl.all(chosen, async ([page, other]) => ({
      url: page.url,
      other,
      outcome: await this.#compare(page, other, budget),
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

  async #compare(page: ContentPage, url: string, budget: { refetches: number }): Promise<Outcome> {
    const other = await this.pageAt(url);
    if (!other || other.status === 0 || other.status >= 500 || other.unread) return "unknown";
    // A canonical that is noindex would take the page out of search.
    if (!hasContent(other) || (other.noindex && !page.noindex)) return "absent";
    const isSame = (): boolean =>
      this.#volatile.digest(page.content) === this.#volatile.digest(other.content);
    const lengths = [page, other].map(({ content }) => content.words.length);
    // A token that has not been learned yet may be all that differs.
    if (!isSame() && Math.min(...lengths) > Math.max(...lengths) * 0.8 && budget.refetches-- > 0) {
      const again = (await this.#fetch(url))?.content;
      if (again) this.#volatile.learn(other.content, again);
    }
    if (isSame()) {
      const isShell = this.#shells.has(this.#volatile.digest(page.content));
      // Where scripts draw the content, the title may be all that shows a change.
      return isShell || (page.content.title !== other.content.title && page.content.words.length < 12)
        ? "unknown"
        : "same";
    }
    const sorted = ({ content }: ContentPage): string =>
      this.#volatile
        .mask(content)
        .flatMap(({ words }) => [...words])
        .sort()
        .join();
    return sorted(page) === sorted(other) ? "reordered" : "different";
  }
}
