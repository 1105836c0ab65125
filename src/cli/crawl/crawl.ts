/** Crawls one host from its links and sitemaps. */
import PQueue from "p-queue";
import { count } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";
import type { FetchOptions, Guest } from "./guest.ts";
import { LoginWatch } from "./login.ts";
import { emptyPage, emptyRead, type Page, type Read } from "./page.ts";
import { type Limits, Plan, type Visit } from "./plan.ts";
import { readPage } from "./read-page.ts";
import { readSitemaps, type SitemapProblem } from "./sitemaps.ts";
import { NotFetched, type Skip } from "./skip.ts";
import { reachStart } from "./start.ts";
import type { Stopped } from "./stop.ts";

export interface CrawlOptions extends FetchOptions, Limits {
  /** Seconds. */
  maxTime: number;
  concurrency: number;
  ignoreRobots?: boolean;
}

/** Fetches and reads one URL. */
export type Loader = (url: string) => Promise<Read>;

/** The sitemaps protocol allows this many URLs in one file. */
const MIN_LISTED = 50_000;
/** A crawl that is stopped cannot check its login at the end, so it does so after this many pages too. */
const LOGIN_CHECK_EVERY = 500;

export class Crawl {
  readonly guest: Guest;
  readonly options: CrawlOptions;
  /** By `Scope.key`, like `inSitemap` and `skipped`. */
  readonly pages = new Map<string, Page>();
  readonly inSitemap = new Set<string>();
  /** Of the sitemaps that robots.txt or an index names. */
  readonly sitemapProblems: SitemapProblem[] = [];
  readonly forbiddenInSitemap: string[] = [];

  readonly #load: Loader;
  readonly #queue: PQueue;
  readonly #plan: Plan;
  readonly #login: LoginWatch | undefined;
  /** The visits under way. */
  readonly #visits = new Map<Visit, Promise<void>>();
  #cookiesKept = 0;

  constructor(guest: Guest, options: CrawlOptions, load?: Loader) {
    this.guest = guest;
    this.options = options;
    this.#load = load ?? (async (url) => readPage(url, await guest.get(url)));
    this.#queue = new PQueue({ concurrency: options.concurrency });
    this.#plan = new Plan(guest, options);
    this.#login = guest.hasLogin ? new LoginWatch() : undefined;
  }

  /** What was found and not fetched, and why. */
  get skipped(): Map<string, Skip> {
    return this.#plan.skipped;
  }

  /** Why it covers only a part of the site, if it does. */
  get stopped(): Stopped | null {
    const { signal } = this.guest;
    if (signal.aborted) return signal.reason as Stopped;
    return this.#plan.isOverBudget ? "max-pages" : null;
  }

  /** A sentence for the user, if the login that was given has stopped working. */
  get loginLost(): string | undefined {
    return this.#login?.lost;
  }

  /** Sentences for the user. */
  get notes(): string[] {
    return [this.guest.notes, this.#plan.notes, this.#listedActs, this.#login?.doubt ?? []].flat();
  }

  /** What a sitemap lists is meant as a page, so the user should know where its name kept it from being seen. */
  get #listedActs(): string[] {
    const skips = [...this.skipped].filter(([key, { code }]) => code === "acts" && this.inSitemap.has(key));
    const example = skips[0]?.[1].url;
    if (example === undefined) return [];
    return [
      `Not fetched, for a name that looks like an action: ${count(skips.length, "URL")} of the sitemap, such as ${example}. Check one that is a page with edge-canonical inspect.`,
    ];
  }

  pageAt(url: string): Page | undefined {
    return this.pages.get(this.guest.scope.key(url));
  }

  /** How many other pages link to a URL. */
  inbound(url: string): number {
    return this.#plan.ledger.find(url)?.inbound ?? 0;
  }

  /** The first page that was seen to link to a URL. */
  linkedFrom(url: string): string | undefined {
    return this.#plan.ledger.find(url)?.linkedFrom;
  }

  /** Fetches a URL, and keeps nothing. `undefined` means that it may not be, or that the crawl was stopped. */
  async fetch(url: string): Promise<Read | undefined> {
    try {
      return this.guest.signal.aborted ? undefined : await this.#load(url);
    } catch (error) {
      if (this.guest.signal.aborted) return undefined;
      if (!(error instanceof NotFetched))
        return emptyRead({ ...emptyPage(url, 0), error: (error as Error).message });
      if (!this.pageAt(url)) this.#plan.skip({ ...error.skip, url });
      return undefined;
    }
  }

  /** Runs `work` for each item, as many at a time as the crawl would. */
  all<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
    return Promise.all(items.map((item) => this.#queue.add(() => work(item))));
  }

  /** Brings `loginLost` up to date. */
  async checkLogin(): Promise<void> {
    await this.#login?.check((url) => this.fetch(url));
  }

  /** `onStart` sees the first page before any link is followed. */
  async run(onStart?: (page: Page) => void): Promise<void> {
    const { guest, options } = this;
    await guest.readRobots(!options.ignoreRobots);
    const reads = await reachStart(guest, (url) => this.fetch(url));
    const start = reads.at(-1)?.page;
    if (!start) return;
    onStart?.(start);
    this.#login?.seeStart(guest.scope.start, start);
    this.#cookiesKept = guest.cookies.kept.size;
    const visits = reads.map((read) => [this.#plan.begin(read.page.url), read] as const);
    for (const [visit, read] of visits) this.#keep(visit, read);
    const progress = startProgress("Crawling", 1);
    try {
      await this.#addSitemaps();
      await this.#visitAll(() => progress.update(this.pages.size, this.#plan.expected));
    } finally {
      progress.update(this.pages.size, this.pages.size);
      progress.stop();
    }
    await this.checkLogin();
  }

  async #addSitemaps(): Promise<void> {
    const { guest } = this;
    const { listed, problems, skipped } = await readSitemaps(
      guest,
      Math.max(this.options.maxPages, MIN_LISTED),
    );
    this.sitemapProblems.push(...problems);
    for (const skip of skipped) this.skipped.set(skip.url, skip);
    for (const url of listed) {
      this.inSitemap.add(guest.scope.key(url));
      if (guest.isBlocked(url)) this.forbiddenInSitemap.push(url);
      this.#plan.addListed(url);
    }
  }

  async #visitAll(onVisit: () => void): Promise<void> {
    const visits = this.#visits;
    for (;;) {
      const visit = visits.size < this.options.concurrency ? this.#plan.next([...visits.keys()]) : undefined;
      if (visit) visits.set(visit, this.#visit(visit));
      else if (visits.size > 0) await Promise.race(visits.values()).then(onVisit);
      else return;
    }
  }

  async #visit(visit: Visit): Promise<void> {
    const read = await this.fetch(visit.entry.url);
    if (read) this.#keep(visit, read);
    else this.#plan.giveUp(visit);
    if (this.pages.size % LOGIN_CHECK_EVERY === 0) await this.checkLogin();
    this.#visits.delete(visit);
  }

  #keep(visit: Visit, read: Read): void {
    this.pages.set(visit.known.key, read.page);
    this.#login?.see(read);
    this.#plan.learn(visit, read);
    if (this.guest.cookies.hasOffers) this.#passGate(read.page);
  }

  /** A URL that was turned away is tried again when a gate sends us back to it, or a cookie has let us in. */
  #passGate({ redirect }: Page): void {
    const { size } = this.guest.cookies.kept;
    const suspects = size > this.#cookiesKept ? this.pages.values() : [redirect && this.pageAt(redirect)];
    this.#cookiesKept = size;
    for (const page of suspects)
      if (page && (page.redirect || page.status === 401 || page.status === 403))
        this.#plan.addAgain(page.url, size);
  }
}
