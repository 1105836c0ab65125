/** Makes requests as a polite guest: to one host, under its robots.txt, and no faster than it allows. */
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isShownHtml } from "../../http/media.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { actOf } from "./acts.ts";
import { backOffMs, describeStatus, explanationOf, originalOf, redirectOf } from "./answer.ts";
import { type Fetched, type GetOptions, httpGet } from "./http.ts";
import { requestHeaders } from "./request-headers.ts";
import { RobotsTxt } from "./robots-txt.ts";
import type { Scope } from "./scope.ts";
import { NotFetched, type Skip, skipOf } from "./skip.ts";
import { SkipPatterns } from "./skip-patterns.ts";

export interface FetchOptions {
  header?: string[];
  site?: string;
  /** Seconds. */
  timeout: number;
  /** Megabytes. */
  maxSize: number;
  skip?: string[];
  render?: boolean;
  allowPost?: boolean;
  /** Asks a deployed Worker for the origin's own answers. */
  original?: boolean;
}

/** For a server that asks to come back later. */
const MAX_TRIES = 4;
/** Before each further try after a server error. */
const ERROR_PAUSES_MS = [100, 400];
const MAX_REDIRECTS = 5;
const MAX_ROBOTS_BYTES = 512 * 1024;
/** The longest delay that a timer can hold. */
const MAX_WAIT_MS = 2 ** 31 - 1;

export class Guest {
  readonly scope: Scope;
  readonly signal: AbortSignal;
  readonly headers: Record<string, string>;
  readonly skipPatterns: SkipPatterns;
  /** Sentences for the user. */
  readonly notes: string[] = [];
  /** A deployed Worker's last answer to `Canonical-Original`. */
  original: "on" | "off" | undefined;
  readonly #options: GetOptions;
  #robots = new RobotsTxt("");
  #obeys = false;
  /** No request starts before this time. */
  #notBefore = 0;
  /** The least time between two requests. */
  #gapMs = 0;

  constructor(scope: Scope, options: FetchOptions, signal: AbortSignal) {
    this.scope = scope;
    this.signal = signal;
    setMaxListeners(0, signal);
    this.headers = requestHeaders(options.header ?? [], scope.given);
    if (options.original) this.headers["canonical-original"] = "1";
    this.skipPatterns = new SkipPatterns(options.skip ?? []);
    this.#options = {
      headers: this.headers,
      timeoutMs: options.timeout * 1000,
      maxBytes: Math.round(options.maxSize * 1024 * 1024),
      wanted: isShownHtml,
      signal,
    };
  }

  get sitemaps(): string[] {
    return this.#robots.sitemaps;
  }

  /** Reads robots.txt. Its sitemaps are used even where its rules are not. */
  async readRobots(obey: boolean): Promise<void> {
    const url = `${this.scope.given.origin}/robots.txt`;
    const answer = await this.follow(url, { maxBytes: MAX_ROBOTS_BYTES, wanted: () => true }).catch(
      (error: Error) => {
        if (!obey || this.signal.aborted) return undefined;
        throw new CannotRun(
          `Cannot fetch ${url}: ${error.message}. Check the URL, and that the server is up.`,
        );
      },
    );
    if (!answer) return;
    const { fetched } = answer;
    // RFC 9309, 2.3.1.4: a server error means that nothing is allowed.
    if (obey && fetched.status >= 500) {
      throw new CannotRun(
        `${url} ${describeStatus(fetched.status, explanationOf(fetched))}, which forbids crawling. Mend it, or use --ignore-robots on a site of your own.`,
      );
    }
    const elsewhere = redirectOf(fetched, answer.url);
    if (elsewhere) {
      const why = this.scope.local(elsewhere) ? "and goes on redirecting" : "on a host that is not visited";
      this.notes.push(`${url} redirects to ${elsewhere}, ${why}, so its rules and sitemaps were not read.`);
    }
    this.#robots = new RobotsTxt(fetched.status === 200 ? fetched.body.toString() : "");
    this.#obeys = obey;
    if (obey) this.#gapMs = Math.max(this.#gapMs, this.#robots.delayMs);
  }

  /** Whether robots.txt allows it. */
  allows(href: string): boolean {
    return !this.#obeys || !this.#robots.forbids(new URL(href));
  }

  /** Why a URL may not be fetched, if it may not. */
  refusal(href: string): Skip | undefined {
    const url = new URL(href);
    if (url.host !== this.scope.given.host) return skipOf(href, "other-host");
    if (url.pathname === "/robots.txt") return undefined;
    const pattern = this.skipPatterns.match(url);
    if (!this.allows(href)) return skipOf(href, "robots");
    if (pattern !== undefined) return skipOf(href, "skip", `it matches --skip ${JSON.stringify(pattern)}`);
    // The user asked for the first URL by name.
    const act = href === this.scope.start ? undefined : actOf(url);
    return act === undefined ? undefined : skipOf(href, "acts", `it looks as if it ${act}`);
  }

  /** Waits until a request may start. */
  async turn(): Promise<void> {
    while (Date.now() < this.#notBefore) await this.#pause(this.#notBefore - Date.now());
    this.#notBefore = Date.now() + this.#gapMs;
  }

  #pause(ms: number): Promise<void> {
    return sleep(Math.min(ms, MAX_WAIT_MS), undefined, { signal: this.signal });
  }

  /** Throws `NotFetched` for a URL that is off limits, and a plain error if the request fails. */
  async get(href: string, changes: Partial<GetOptions> = {}): Promise<Fetched> {
    const refusal = this.refusal(href);
    if (refusal) throw new NotFetched(refusal);
    const options = { ...this.#options, ...changes, headers: { ...changes.headers, ...this.headers } };
    for (let tries = 1; ; tries++) {
      await this.turn();
      const fetched = await httpGet(new URL(href), options);
      this.original = originalOf(fetched.headers) ?? this.original;
      const wait = backOffMs(fetched, tries);
      if (wait === undefined) {
        const pause = fetched.status >= 500 ? ERROR_PAUSES_MS[tries - 1] : undefined;
        if (pause === undefined) return fetched;
        await this.#pause(pause);
        continue;
      }
      // All requests wait, not only this one, and then come more slowly.
      this.#notBefore = Math.max(this.#notBefore, Date.now() + wait);
      if (this.#gapMs < 1000) this.#gapMs += 25;
      if (tries < MAX_TRIES) continue;
      if (fetched.status >= 500) return fetched;
      throw new NotFetched(skipOf(href, "busy", `the server asked ${MAX_TRIES} times to come back later`));
    }
  }

  /** Follows redirects as far as they stay on the host. The last answer may thus be one too. */
  async follow(start: string, changes?: Partial<GetOptions>): Promise<{ url: string; fetched: Fetched }> {
    let url = start;
    for (let hops = 0; ; hops++) {
      const fetched = await this.get(url, changes);
      const location = redirectOf(fetched, url);
      const next = location && this.scope.local(location);
      if (!next || next === url || hops === MAX_REDIRECTS) return { url, fetched };
      url = next;
    }
  }
}
