/** Crawls one host from its links and sitemaps. */
import PQueue from "p-queue";
import type { FetchOptions, HttpClient } from "../fetch/client.ts";
import { NotFetched, type Skip } from "../fetch/skip.ts";
import type { Stopped } from "../fetch/stop.ts";
import { count } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";
import { emptyPage, emptyRead, type Page, type Read } from "../page/page.ts";
import { readPage } from "../page/read-page.ts";
import { LoginWatch } from "./login.ts";
import { type Limits, Scheduler, type Visit } from "./scheduler.ts";
import { readSitemaps, type SitemapProblem } from "./sitemaps.ts";
import { reachStart } from "./start.ts";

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
  readonly client: HttpClient;
  readonly options: CrawlOptions;
  /** By `Scope.key`, like `inSitemap` and `skipped`. */
  readonly pages = new Map<string, Page>();
  readonly inSitemap = new Set<string>();
  /** Of the sitemaps that robots.txt or an index names. */
  readonly sitemapProblems: SitemapProblem[] = [];
  readonly forbiddenInSitemap: string[] = [];

  readonly #load: Loader;
  readonly #queue: PQueue;
  readonly #scheduler: Scheduler;
  readonly #login: LoginWatch | undefined;
  /** The visits under way. */
  readonly #visits = new Map<Visit, Promise<void>>();
  #cookiesKept = 0;

  constructor(client: HttpClient, options: CrawlOptions, load?: Loader) {
    this.client = client;
    this.options = options;
    this.#load = load ?? (async (url) => readPage(url, await client.get(url)));
    this.#queue = new PQueue({ concurrency: options.concurrency });
    this.#scheduler = new Scheduler(client, options);
    this.#login = client.hasLogin ? new LoginWatch() : undefined;
  }

  /** What was found and not fetched, and why. */
  get skipped(): Map<string, Skip> {
    return this.#scheduler.skipped;
  }

  /** Why it covers only a part of the site, if it does. */
  get stopped(): Stopped | null {
    const { signal } = this.client;
    if (signal.aborted) return signal.reason as Stopped;
    return this.#scheduler.isOverBudget ? "max-pages" : null;
  }

  /** A sentence for the user, if the login that was given has stopped working. */
  get loginLost(): string | undefined {
    return this.#login?.lost;
  }

  /** Sentences for the user. */
  get notes(): string[] {
    return [this.client.notes, this.#scheduler.notes, this.#listedActs, this.#login?.doubt ?? []].flat();
  }

  /** What a sitemap lists is meant as a page, so the user should know where its name kept it from being seen. */
  get #listedActs(): string[] {
    const skips = [...this.skipped].filter(([key, { code }]) => code === "unsafe" && this.inSitemap.has(key));
    const example = skips[0]?.[1].url;
    if (example === undefined) return [];
    return [
      `Not fetched, for a name that looks like an action: ${count(skips.length, "URL")} of the sitemap, such as ${example}. Check one that is a page with edge-canonical inspect.`,
    ];
  }

  pageAt(url: string): Page | undefined {
    return this.pages.get(this.client.scope.key(url));
  }

  /** How many other pages link to a URL. */
  inbound(url: string): number {
    return this.#scheduler.registry.find(url)?.inbound ?? 0;
  }

  /** The first page that was seen to link to a URL. */
  linkedFrom(url: string): string | undefined {
    return this.#scheduler.registry.find(url)?.linkedFrom;
  }

  /** Fetches a URL, and keeps nothing. `undefined` means that it may not be, or that the crawl was stopped. */
  async fetch(url: string): Promise<Read | undefined> {
    try {
      return this.client.signal.aborted ? undefined : await this.#load(url);
    } catch (error) {
      if (this.client.signal.aborted) return undefined;
      if (!(error instanceof NotFetched))
        return emptyRead({ ...emptyPage(url, 0), error: (error as Error).message });
      if (!this.pageAt(url)) this.#scheduler.skip({ ...error.skip, url });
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
    const { client, options } = this;
    await client.readRobots(!options.ignoreRobots);
    const reads = await reachStart(client, (url) => this.fetch(url));
    const start = reads.at(-1)?.page;
    if (!start) return;
    onStart?.(start);
    this.#login?.seeStart(client.scope.start, start);
    this.#cookiesKept = client.cookies.kept.size;
    const visits = reads.map((read) => [this.#scheduler.begin(read.page.url), read] as const);
    for (const [visit, read] of visits) this.#keep(visit, read);
    const progress = startProgress("Crawling", 1);
    try {
      await this.#addSitemaps();
      await this.#visitAll(() => progress.update(this.pages.size, this.#scheduler.expected));
    } finally {
      progress.update(this.pages.size, this.pages.size);
      progress.stop();
    }
    await this.checkLogin();
  }

  async #addSitemaps(): Promise<void> {
    const { client } = this;
    const { listed, problems, skipped } = await readSitemaps(
      client,
      Math.max(this.options.maxPages, MIN_LISTED),
    );
    this.sitemapProblems.push(...problems);
    for (const skip of skipped) this.skipped.set(skip.url, skip);
    for (const url of listed) {
      this.inSitemap.add(client.scope.key(url));
      if (client.isBlocked(url)) this.forbiddenInSitemap.push(url);
      this.#scheduler.addListed(url);
    }
  }

  async #visitAll(onVisit: () => void): Promise<void> {
    const visits = this.#visits;
    for (;;) {
      const visit =
        visits.size < this.options.concurrency ? this.#scheduler.next([...visits.keys()]) : undefined;
      if (visit) visits.set(visit, this.#visit(visit));
      else if (visits.size > 0) await Promise.race(visits.values()).then(onVisit);
      else return;
    }
  }

  async #visit(visit: Visit): Promise<void> {
    const read = await this.fetch(visit.entry.url);
    if (read) this.#keep(visit, read);
    else this.#scheduler.giveUp(visit);
    if (this.pages.size % LOGIN_CHECK_EVERY === 0) await this.checkLogin();
    this.#visits.delete(visit);
  }

  #keep(visit: Visit, read: Read): void {
    this.pages.set(visit.known.key, read.page);
    this.#login?.see(read);
    this.#scheduler.learn(visit, read);
    if (this.client.cookies.hasOffers) this.#passGate(read.page);
  }

  /** A URL that was turned away is tried again when a gate sends us back to it, or a cookie has let us in. */
  #passGate({ redirect }: Page): void {
    const { size } = this.client.cookies.kept;
    const suspects = size > this.#cookiesKept ? this.pages.values() : [redirect && this.pageAt(redirect)];
    this.#cookiesKept = size;
    for (const page of suspects)
      if (page && (page.redirect || page.status === 401 || page.status === 403))
        this.#scheduler.addAgain(page.url, size);
  }
}
