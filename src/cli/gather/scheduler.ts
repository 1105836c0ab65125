/** Decides which URL a crawl fetches next, and which it leaves out. It fetches nothing itself. */

import type { HttpClient } from "../fetch/client.ts";
import { type Skip, skipOf } from "../fetch/skip.ts";
import { count } from "../io/output.ts";
import type { PageWithLinks } from "../page/page.ts";
import { Novelty } from "../similarity/novelty.ts";
import { isGenerated } from "../url/traits.ts";
import { type Entry, Frontier, seedEntry } from "./frontier.ts";
import { SessionIds } from "./session-ids.ts";
import { hasReached, type Stage, type UrlRecord, UrlRegistry } from "./url-registry.ts";

export interface Limits {
  maxPages: number;
  maxDepth: number;
  maxVariants: number;
  followNofollow?: boolean;
  /** No links are followed. */
  urlsOnly?: boolean;
}

export interface Visit {
  entry: Entry;
  record: UrlRecord;
  /** The stage that it was taken from. */
  stage: Stage;
}

/** The most URLs that wait or are remembered as skipped, for each page of the budget. */
const KNOWN_PER_PAGE = 20;
const MIN_KNOWN = 50_000;
/** Once the known URLs fill this share of `--max-pages`, the links of a few more pages may fill the rest. */
const TIGHT_SHARE = 0.25;

export class Scheduler {
  readonly registry: UrlRegistry;
  /** By `Scope.key`. */
  readonly skipped = new Map<string, Skip>();
  readonly #client: HttpClient;
  readonly #limits: Limits;
  readonly #frontier: Frontier;
  readonly #novelty = new Novelty();
  readonly #sessionIds = new SessionIds();
  readonly #rounds = new Map<UrlRecord, number>();
  /** The URLs that only pages with no new content have linked to. */
  readonly #suspects = new Set<UrlRecord>();
  #queued = 0;
  #taken = 0;
  #isOverBudget = false;

  constructor(client: HttpClient, limits: Limits) {
    this.#client = client;
    this.#limits = limits;
    this.#frontier = new Frontier(limits.maxVariants);
    this.registry = new UrlRegistry(client.scope, Math.max(MIN_KNOWN, limits.maxPages * KNOWN_PER_PAGE));
  }

  /** Whether there were more URLs than `--max-pages`. */
  get isOverBudget(): boolean {
    return this.#isOverBudget || this.#droppedLinks > 0;
  }

  /** How many links would have been followed, had there been room to remember them. */
  get #droppedLinks(): number {
    return this.#limits.urlsOnly ? 0 : this.registry.dropped;
  }

  /** How many URLs will be fetched, as far as is known. */
  get expected(): number {
    const wanted = this.#limits.urlsOnly ? this.#queued : this.registry.size - this.skipped.size;
    return Math.min(Math.max(this.#taken, wanted), this.#limits.maxPages);
  }

  get notes(): string[] {
    const { size } = this.registry;
    const dropped = this.#droppedLinks;
    if (dropped === 0) return [];
    return [
      `The crawl can remember ${count(size, "URL")}, so ${count(dropped, "more link")} were neither followed nor listed. Raise --max-pages, or narrow the crawl with --skip.`,
    ];
  }

  skip(skip: Skip): void {
    this.skipped.set(this.#client.scope.key(skip.url), skip);
  }

  /** Called for each redirect on the way to the first page, and then for that page. */
  begin(url: string): Visit {
    return this.#take(seedEntry(url), this.registry.note(url, true) as UrlRecord);
  }

  /** For a URL that the user lists, or a sitemap. */
  addSeed(url: string, stage: "listed" | "waiting"): void {
    const record = this.registry.note(url);
    if (!record || hasReached(record, "listed")) return;
    // The first page may have linked to it, and limits that hold for links do not hold for it.
    record.stage = "met";
    this.#add(seedEntry(record.url), record, stage);
  }

  /** Fetches a URL a second time, but only once in each `round`. */
  addAgain(url: string, round: number): void {
    const record = this.registry.find(url);
    if (record?.stage !== "taken" || this.#rounds.get(record) === round) return;
    this.#rounds.set(record, round);
    record.stage = "met";
    this.#taken--;
    this.#add(seedEntry(url), record, "urgent");
  }

  /** `undefined` if nothing is to be fetched, or nothing before one of the visits `underWay` has ended. */
  next(underWay: readonly Visit[]): Visit | undefined {
    while (!this.#waitsFor(underWay)) {
      const entry = this.#frontier.take();
      if (!entry) return undefined;
      const record = this.registry.find(entry.url) as UrlRecord;
      if (record.stage === "taken") continue;
      const obstacle = this.#obstacleFor(entry, record.stage);
      if (!obstacle) return this.#take(entry, record);
      this.skipped.set(record.key, obstacle);
    }
    return undefined;
  }

  /** For a visit that brought no answer. */
  giveUp({ record }: Visit): void {
    if (!this.skipped.has(record.key)) this.skipped.set(record.key, skipOf(record.url, "stopped"));
  }

  /** Takes in what a page names and links to. */
  learn(visit: Visit, read: PageWithLinks): void {
    const { entry, stage } = visit;
    const { page } = read;
    const named = [...page.links, ...(page.sent?.links ?? [])].flatMap(
      ({ place, url }) => (place !== "body" && url) || [],
    );
    for (const url of page.redirect ? [...named, page.redirect] : named) {
      const record = this.registry.note(url, true);
      // Each step counts towards `--max-variants`, so that a chain of redirects or canonicals cannot be endless.
      const counted = stage === "urgent" ? entry.counted + 1 : 0;
      if (record) this.#add({ ...seedEntry(record.url, entry.depth), counted }, record, "urgent");
    }
    const followed = [...this.#noteLinks(visit, read)];
    this.#sessionIds.learn(
      page.url,
      followed.map(({ url }) => url),
    );
    const next = page.noindex ? "late" : "waiting";
    const isStale = page.content !== undefined && !this.#novelty.adds(page.content);
    if (!isStale) this.#clear(followed);
    const fresh = followed.filter((record) => !hasReached(record, next));
    const children = this.#frontier.childrenOf(
      entry,
      fresh.map(({ url }) => url),
      isStale,
    );
    for (const [at, child] of children.entries()) this.#add(child, fresh[at] as UrlRecord, next);
  }

  /** A link from a page with new text counts, whichever page came first. */
  #clear(linked: readonly UrlRecord[]): void {
    for (const record of linked)
      if (this.#suspects.delete(record) && !hasReached(record, "listed")) record.stage = "met";
  }

  /** Counts a page's links, and returns those that may be followed. */
  #noteLinks({ record: own }: Visit, { page, found, nofollow }: PageWithLinks): Set<UrlRecord> {
    const open = this.registry.noteAll(found);
    const linked = new Set([...open, ...this.registry.noteAll(nofollow)]);
    linked.delete(own);
    for (const record of linked) this.registry.noteLink(page.url, record);
    if (this.#limits.urlsOnly) return new Set();
    const alternates = this.registry.noteAll(page.alternates.map(({ url }) => url));
    const all = new Set([...linked, ...alternates]);
    if (this.#limits.followNofollow) return all;
    const followed = new Set(page.nofollow ? [] : [...open, ...alternates]);
    for (const record of all) {
      if (record.stage !== "met" || followed.has(record) || this.skipped.has(record.key)) continue;
      this.skipped.set(record.key, this.#client.refusal(record.url) ?? skipOf(record.url, "nofollow"));
    }
    return followed;
  }

  #add(entry: Entry, record: UrlRecord, stage: Stage): void {
    if (hasReached(record, stage)) return;
    record.stage = stage;
    this.#queued++;
    if (entry.suspect) this.#suspects.add(record);
    if (stage === "urgent") this.#frontier.addUrgent(entry);
    else if (stage === "listed") this.#frontier.addListed(entry);
    else this.#frontier.add(entry, stage === "late");
  }

  #take(entry: Entry, record: UrlRecord): Visit {
    const { stage } = record;
    record.stage = "taken";
    this.#taken++;
    this.skipped.delete(record.key);
    return { entry, record, stage };
  }

  /** URLs of low priority wait while more important pages are being fetched, whose links may need the budget. */
  #waitsFor(underWay: readonly Visit[]): boolean {
    if (this.#frontier.hasOnlyLate && underWay.some(({ stage }) => stage !== "late")) return true;
    const isTight = this.registry.size > this.#limits.maxPages * TIGHT_SHARE;
    return (
      isTight &&
      this.#frontier.hasOnlyGenerated &&
      underWay.some(({ entry, stage }) => stage !== "late" && !isGenerated(entry.url))
    );
  }

  #obstacleFor(entry: Entry, stage: Stage): Skip | undefined {
    const { url, depth } = entry;
    const refusal = this.#client.refusal(url);
    if (refusal) return refusal;
    if (depth > this.#limits.maxDepth) return skipOf(url, "max-depth");
    if (this.#client.signal.aborted) return skipOf(url, "stopped");
    if (stage !== "listed" && this.#sessionIds.isSpent(url)) return skipOf(url, "session-id");
    const trap = this.#frontier.trapOf(entry);
    if (trap) return skipOf(url, "max-variants", trap);
    if (this.#taken < this.#limits.maxPages) return undefined;
    this.#isOverBudget = true;
    return skipOf(url, "max-pages");
  }
}
