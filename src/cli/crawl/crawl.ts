/** Crawls one host from its links and sitemaps. */
import PQueue from "p-queue";
import { Novelty } from "../content/novelty.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { startProgress } from "../io/progress.ts";
import { type Entry, Frontier, isGenerated, seedEntry } from "./frontier.ts";
import { type FetchOptions, type Guest, NotFetched } from "./guest.ts";
import { emptyPage, namedUrls, type Page, type Read, readPage } from "./page.ts";
import { readSitemaps } from "./sitemaps.ts";
import { Stamps } from "./stamps.ts";
import type { Stopped } from "./stop.ts";

export interface CrawlOptions extends FetchOptions {
  maxPages: number;
  maxDepth: number;
  /** Seconds. */
  maxTime: number;
  maxVariants: number;
  concurrency: number;
  ignoreRobots?: boolean;
}

/** Fetches and reads one URL. */
export type Loader = (url: string) => Promise<Read>;

/** The most URLs that wait or are remembered as skipped, for each page of the budget. */
const KNOWN_PER_PAGE = 20;
const MIN_KNOWN = 50_000;

export class Crawl {
  readonly guest: Guest;
  readonly options: CrawlOptions;
  /** By `Scope.key`, like the next two. */
  readonly pages = new Map<string, Page>();
  readonly inSitemap = new Set<string>();
  /** What was found and not fetched, and why. */
  readonly skipped = new Map<string, { url: string; why: string }>();

  readonly #load: Loader;
  readonly #queue: PQueue;
  readonly #frontier: Frontier;
  readonly #novelty = new Novelty();
  readonly #stamps = new Stamps();
  readonly #known = new Set<string>();
  readonly #urgent = new Set<string>();
  /** Fetched, or being fetched. */
  readonly #taken = new Set<string>();
  readonly #plainVisits = new Set<Promise<void>>();
  /** Whether there were more URLs than `--max-pages`. */
  #overBudget = false;
  #failure: unknown;

  constructor(guest: Guest, options: CrawlOptions, load?: Loader) {
    this.guest = guest;
    this.options = options;
    this.#load = load ?? (async (url) => readPage(url, await guest.get(url)));
    this.#queue = new PQueue({ concurrency: options.concurrency });
    this.#frontier = new Frontier(options.maxVariants);
  }

  /** Why it covers only a part of the site, if it does. */
  get stopped(): Stopped | null {
    const { signal } = this.guest;
    if (signal.aborted) return signal.reason as Stopped;
    return this.#overBudget ? "max-pages" : null;
  }

  pageAt(url: string): Page | undefined {
    return this.pages.get(this.guest.scope.key(url));
  }

  /** Fetches a URL, and keeps nothing. `undefined` means that it may not be, or that the crawl was stopped. */
  async fetch(url: string): Promise<Read | undefined> {
    try {
      return this.guest.signal.aborted ? undefined : await this.#load(url);
    } catch (error) {
      if (this.guest.signal.aborted) return undefined;
      if (!(error instanceof NotFetched))
        return { page: { ...emptyPage(url, 0), error: (error as Error).message }, found: [] };
      this.#skip(url, error.message);
      return undefined;
    }
  }

  /** Runs `work` for each item, as many at a time as the crawl would. */
  all<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
    return Promise.all(items.map((item) => this.#queue.add(() => work(item))));
  }

  /** `onStart` sees the first page before any link is followed. */
  async run(onStart?: (page: Page) => void): Promise<void> {
    const { guest, options } = this;
    await guest.readRobots(!options.ignoreRobots);
    const start = await this.#reachStart();
    if (!start) return;
    onStart?.(start.page);
    const progress = startProgress("Crawling", 1);
    this.#queue.on("next", () =>
      progress.update(this.pages.size, Math.min(this.#taken.size + this.#queue.size, options.maxPages)),
    );
    try {
      const listed = await readSitemaps(guest, Math.max(options.maxPages, MIN_KNOWN), (url, why) =>
        this.skipped.set(url, { url, why }),
      );
      this.#keep(seedEntry(start.page.url), start);
      for (const href of listed) {
        this.inSitemap.add(guest.scope.key(href));
        this.#add(seedEntry(guest.scope.local(href) ?? href), false);
      }
      await this.#queue.onIdle();
    } finally {
      this.#queue.removeAllListeners("next");
      progress.update(this.pages.size, this.pages.size);
      progress.stop();
    }
    if (this.#failure) throw this.#failure;
  }

  /** The first page, behind any redirects. Without one there is nothing to report on. */
  async #reachStart(): Promise<Read | undefined> {
    const { scope, signal } = this.guest;
    let url = scope.start;
    for (;;) {
      this.#known.add(scope.key(url));
      this.#taken.add(scope.key(url));
      const read = await this.fetch(url);
      if (signal.aborted) return undefined;
      if (!read) {
        const hint = this.guest.allows(url) ? "" : " On a staging site of your own, use --ignore-robots.";
        throw new CannotRun(`Cannot fetch ${url}: ${this.skipped.get(scope.key(url))?.why}.${hint}`);
      }
      const { status, error, redirect } = read.page;
      if (status === 200) return read;
      const next = redirect?.startsWith("http") ? scope.local(redirect) : undefined;
      if (redirect && (!next || this.#taken.has(scope.key(next)) || this.#taken.size > 10)) {
        throw new CannotRun(
          `${url} redirects to ${redirect}, which is not followed. Give the URL that serves the site.`,
        );
      }
      if (!next) {
        const hint =
          status === 401 || status === 403
            ? "Send a login with --header."
            : "Give the URL of a page that works.";
        throw new CannotRun(`Cannot fetch ${url}: ${error ?? `it answers ${status}`}. ${hint}`);
      }
      this.pages.set(scope.key(url), read.page);
      url = next;
    }
  }

  #skip(url: string, why: string): void {
    this.skipped.set(this.guest.scope.key(url), { url, why });
  }

  #add(entry: Entry, urgent: boolean): void {
    const key = this.guest.scope.key(entry.url);
    if (this.#taken.has(key) || (urgent ? this.#urgent : this.#known).has(key)) return;
    if (!urgent && this.#known.size >= Math.max(MIN_KNOWN, this.options.maxPages * KNOWN_PER_PAGE)) {
      this.#overBudget = true;
      return;
    }
    this.#known.add(key);
    if (urgent) {
      this.#urgent.add(key);
      this.#frontier.addUrgent(entry);
    } else {
      this.#frontier.add(entry);
    }
    // Each task takes whichever entry is due when it starts.
    this.#queue
      .add(() => this.#visitNext())
      .catch((error: unknown) => {
        this.#failure ??= error;
      });
  }

  #obstacleFor(entry: Entry): string | undefined {
    if (entry.depth > this.options.maxDepth) return "it is deeper than --max-depth";
    if (!this.guest.allows(entry.url)) return "robots.txt forbids it";
    if (this.#stamps.isSpent(entry.url))
      return "it differs from fetched URLs only by a session id or tracker";
    const trap = this.#frontier.trapOf(entry);
    if (trap || this.#taken.size < this.options.maxPages) return trap;
    this.#overBudget = true;
    return "--max-pages was reached";
  }

  async #visitNext(): Promise<void> {
    // Where the budget is tight, a calendar must not use it up while a plain page's links are on their way.
    const isTight = this.#known.size > this.options.maxPages / 4;
    while (isTight && this.#frontier.hasOnlyGenerated && this.#plainVisits.size > 0)
      await Promise.race(this.#plainVisits);
    const entry = this.#frontier.take();
    if (!entry || this.guest.signal.aborted) return;
    const key = this.guest.scope.key(entry.url);
    if (this.#taken.has(key)) return;
    const obstacle = this.#obstacleFor(entry);
    if (obstacle) return this.#skip(entry.url, obstacle);
    this.#taken.add(key);
    this.skipped.delete(key);
    const visit = this.fetch(entry.url).then((read) => {
      this.#plainVisits.delete(visit);
      if (read) this.#keep(entry, read);
    });
    if (!isGenerated(entry.url)) this.#plainVisits.add(visit);
    await visit;
  }

  #keep(entry: Entry, { page, found }: Read): void {
    const { scope } = this.guest;
    this.pages.set(scope.key(page.url), page);
    const onHost = (urls: readonly string[]): string[] =>
      urls.flatMap((url) => (/^https?:/.test(url) && scope.local(url)) || []);
    // They count as links in a row, or a chain of redirects or canonicals could go on for ever.
    for (const url of onHost([...namedUrls(page), page.redirect ?? ""])) {
      this.#add(
        {
          ...seedEntry(url, entry.depth),
          counted: this.#urgent.has(scope.key(entry.url)) ? entry.counted + 1 : 0,
        },
        true,
      );
    }
    const linked = onHost([...new Set([...found, ...page.alternates.map(({ url }) => url)])]);
    this.#stamps.learn(page.url, linked);
    const fresh = linked.filter((url) => !this.#known.has(scope.key(url)));
    const barren = page.content !== undefined && !this.#novelty.adds(page.content);
    for (const child of this.#frontier.childrenOf(entry, fresh, barren)) this.#add(child, false);
  }
}
