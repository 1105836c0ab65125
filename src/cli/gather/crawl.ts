/** Crawls one host from its links, its sitemaps and the user's lists. Afterwards it fetches pages for probes. */
import PQueue from "p-queue";
import { nofollowNote } from "../analyse/nofollow.ts";
import type { FetchOptions, HttpClient } from "../fetch/client.ts";
import { NotFetched, type Skip } from "../fetch/skip.ts";
import type { Stopped } from "../fetch/stop.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { count } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";
import { emptyPage, type Page, type PageWithLinks, withoutLinks } from "../page/page.ts";
import { readPage } from "../page/read-page.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import type { UrlLists } from "../url-lists/read-url-lists.ts";
import { LoginWatch } from "./login.ts";
import { NoiseProbe } from "./noise-probe.ts";
import { type Limits, Scheduler, type Visit } from "./scheduler.ts";
import { noSitemaps, readSitemaps } from "./sitemaps.ts";
import { reachStart } from "./start.ts";

export interface CrawlOptions extends FetchOptions, Limits {
  /** Seconds. */
  maxTime: number;
  concurrency: number;
  ignoreRobots?: boolean;
  /** What `--urls` held. */
  urlLists?: UrlLists;
}

/** Fetches and reads one URL. */
export type Loader = (url: string) => Promise<PageWithLinks>;

/** The sitemaps protocol allows this many URLs in one file. */
const MIN_SITEMAP_URLS = 50_000;
/** A crawl that is stopped cannot check its login at the end, so it does so after this many pages too. */
const LOGIN_CHECK_EVERY = 500;
/** How many visits are begun for each request at a time, so that others go on while a slow page is awaited. */
const VISITS_AHEAD = 4;

export class Crawl {
  readonly client: HttpClient;
  readonly options: CrawlOptions;
  /** By `Scope.key`, like `skipped` and `inbound`. */
  readonly pages = new Map<string, Page>();
  readonly noise = new NoiseProbe((url) => this.fetch(url));
  sitemaps = noSitemaps();
  /** The first page, behind any redirects. Missing if the crawl was stopped before it. */
  start: Page | undefined;

  readonly #load: Loader;
  readonly #queue: PQueue;
  readonly #scheduler: Scheduler;
  readonly #login: LoginWatch | undefined;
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

  get inbound(): Snapshot["inbound"] {
    return this.#scheduler.registry.inbound;
  }

  /** Why it covers only a part of the site, if it does. */
  get stopped(): Stopped | null {
    const { signal } = this.client;
    if (signal.aborted) return signal.reason as Stopped;
    return this.#scheduler.isOverBudget || this.options.urlLists?.leftOut ? "max-pages" : null;
  }

  /** A sentence for the user, if the login that was given has stopped working. */
  get loginLost(): string | undefined {
    return this.#login?.lost;
  }

  /** `false` once the server has shown that it does not answer every URL with a page. */
  get mayAnswerAnyUrl(): boolean {
    return this.options.urlsOnly === true || this.sitemaps.guessWasNoSitemap;
  }

  /** Sentences for the user. */
  get notes(): string[] {
    return [
      this.options.urlLists?.notes ?? [],
      this.client.notes,
      nofollowNote(this) ?? [],
      this.#scheduler.notes,
      this.#unsafeInSitemap,
      this.#login?.doubt ?? [],
    ].flat();
  }

  /** What a sitemap lists is meant as a page, so the user should know if its name kept it from being fetched. */
  get #unsafeInSitemap(): string[] {
    const skips = [...this.skipped].filter(
      ([key, { code }]) => code === "unsafe" && this.sitemaps.listed.has(key),
    );
    const example = skips[0]?.[1].url;
    if (example === undefined) return [];
    return [
      `Not fetched, because the name looks like an action: ${count(skips.length, "URL")} of the sitemap, such as ${example}. If one is a page, check it with edge-canonical inspect.`,
    ];
  }

  pageAt(url: string): Page | undefined {
    return this.pages.get(this.client.scope.key(url));
  }

  /** Fetches a URL, and keeps nothing. `undefined` means that it may not be, or that the crawl was stopped. */
  async fetch(url: string): Promise<PageWithLinks | undefined> {
    try {
      return this.client.signal.aborted ? undefined : await this.#load(url);
    } catch (error) {
      if (this.client.signal.aborted) return undefined;
      if (!(error instanceof NotFetched))
        return withoutLinks({ ...emptyPage(url, 0), error: (error as Error).message });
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
    if (!(await this.#visitStart(onStart))) return;
    const progress = startProgress("Crawling", 1);
    try {
      for (const url of options.urlLists?.urls ?? []) this.#scheduler.addSeed(url, "listed");
      if (!options.urlsOnly) await this.#addSitemaps();
      await this.#visitAll(() => progress.update(this.pages.size, this.#scheduler.expected));
    } finally {
      progress.update(this.pages.size, this.pages.size);
      progress.stop();
    }
    await this.checkLogin();
  }

  /** `false` if the crawl was stopped first. */
  async #visitStart(onStart?: (page: Page) => void): Promise<boolean> {
    const { client } = this;
    const reached = await reachStart(client, (url) => this.#fetchOrRefuse(url)).catch((error: unknown) => {
      if (client.waitRefused) throw new CannotRun(client.waitRefused);
      if (!client.signal.aborted) throw error;
    });
    if (!reached) return false;
    this.start = reached.first.page;
    onStart?.(this.start);
    this.#login?.seeStart(client.scope.start, this.start);
    this.#cookiesKept = client.cookies.kept.size;
    const reads = [...reached.redirects, reached.first];
    const visits = reads.map((read) => [this.#scheduler.begin(read.page.url), read] as const);
    for (const [visit, read] of visits) this.#keep(visit, read);
    return true;
  }

  async #fetchOrRefuse(url: string): Promise<PageWithLinks> {
    const read = await this.fetch(url);
    if (read) return read;
    const skip = this.skipped.get(this.client.scope.key(url));
    const hint = skip?.code === "robots" ? " On a staging site of your own, use --ignore-robots." : "";
    throw new CannotRun(`Cannot fetch ${url}: ${skip?.why}.${hint}`);
  }

  async #addSitemaps(): Promise<void> {
    const limit = Math.max(this.options.maxPages, MIN_SITEMAP_URLS);
    const { sitemaps, urls, skipped } = await readSitemaps(this.client, limit);
    this.sitemaps = sitemaps;
    for (const skip of skipped) this.skipped.set(skip.url, skip);
    for (const url of urls) this.#scheduler.addSeed(url, "waiting");
  }

  /**
   * Answers are taken in the order in which their visits began, not in which they came. So the choice of URLs
   * does not depend on the server's timing, and a second run picks the same ones, from an archive too.
   */
  async #visitAll(onVisit: () => void): Promise<void> {
    const underWay = new Map<Visit, Promise<PageWithLinks | undefined>>();
    const beginVisits = (): void => {
      while (underWay.size < this.options.concurrency * VISITS_AHEAD) {
        const visit = this.#scheduler.next([...underWay.keys()]);
        if (!visit) return;
        underWay.set(
          visit,
          this.#queue.add(() => this.fetch(visit.entry.url)),
        );
      }
    };
    beginVisits();
    for (const [visit, fetching] of underWay) {
      const read = await fetching;
      underWay.delete(visit);
      if (read) this.#keep(visit, read);
      else this.#scheduler.giveUp(visit);
      if (read && this.pages.size % LOGIN_CHECK_EVERY === 0) await this.checkLogin();
      onVisit();
      beginVisits();
    }
  }

  #keep(visit: Visit, read: PageWithLinks): void {
    this.pages.set(visit.record.key, read.page);
    this.#login?.see(read);
    this.#scheduler.learn(visit, read);
    if (this.client.cookies.hasOffers) this.#retryTurnedAway(read.page);
  }

  /** A URL that was turned away is tried again when a cookie check sends us back to it, or has let us in. */
  #retryTurnedAway({ redirect }: Page): void {
    const { size } = this.client.cookies.kept;
    const candidates = size > this.#cookiesKept ? this.pages.values() : [redirect && this.pageAt(redirect)];
    this.#cookiesKept = size;
    for (const page of candidates)
      if (page && (page.redirect || page.status === 401 || page.status === 403))
        this.#scheduler.addAgain(page.url, size);
  }
}
