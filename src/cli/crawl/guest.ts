/** Makes requests as a polite guest: to one host, under its robots.txt, and no faster than it allows. */
import { setMaxListeners } from "node:events";
import { validateHeaderName, validateHeaderValue } from "node:http";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { isShownHtml } from "../../http/media.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { VERSION } from "../io/version.ts";
import { type Fetched, type GetOptions, httpGet } from "./http.ts";
import type { Scope } from "./scope.ts";

export interface FetchOptions {
  header?: string[];
  site?: string;
  /** Seconds. */
  timeout: number;
  /** Megabytes. */
  maxSize: number;
}

interface Robots {
  isDisallowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
  getSitemaps(): string[];
}

// The package's own types describe an ES module, which it is not.
const robotsParser = createRequire(import.meta.url)("robots-parser") as (url: string, text: string) => Robots;

const AGENT = "edge-canonical";
const MAX_TRIES = 4;
const MAX_REDIRECTS = 5;
const MAX_ROBOTS_BYTES = 512 * 1024;
/** The longest delay that a timer can hold. */
const MAX_WAIT_MS = 2 ** 31 - 1;

/** The URL was not fetched, or gave no real answer, through no fault of the page. */
export class NotFetched extends Error {}

function parseHeaders(lines: readonly string[], url: URL): Record<string, string> {
  const headers: Record<string, string> = {
    "user-agent": `${AGENT}/${VERSION} (canonical link audit)`,
    accept: "text/html,application/xhtml+xml,*/*;q=0.8",
    "accept-encoding": "gzip, br",
  };
  const { username, password } = url;
  if (username)
    headers.authorization = `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64")}`;
  for (const line of lines) {
    const [, name = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    try {
      validateHeaderName(name.trim());
      validateHeaderValue(name, value);
    } catch {
      throw new CannotRun(
        `--header ${JSON.stringify(line)} is no header. Write it as "Name: value", in ASCII.`,
      );
    }
    headers[name.trim().toLowerCase()] = value.trim();
  }
  return headers;
}

/** How long the server wants us to stay away, or `undefined` if it does not. */
function backOffMs({ status, headers }: Fetched, tries: number): number | undefined {
  const asked = headers.get("retry-after")?.trim();
  if (status !== 429 && !(status === 503 && asked)) return undefined;
  const wait = /^\d+$/.test(asked ?? "") ? Number(asked) * 1000 : Date.parse(asked ?? "") - Date.now();
  return wait >= 0 ? wait : 1000 * 2 ** (tries - 1);
}

export function redirectOf({ status, headers }: Fetched, url: string): string | undefined {
  // Node reads header bytes as Latin-1, and browsers read a Location as UTF-8.
  const location = Buffer.from(headers.get("location") ?? "", "latin1").toString();
  if (status < 300 || status > 399 || !location || !URL.canParse(location, url)) return undefined;
  return new URL(location, url).href;
}

export class Guest {
  readonly scope: Scope;
  readonly signal: AbortSignal;
  readonly #options: GetOptions;
  #robots: Robots | undefined;
  #obeys = false;
  /** No request starts before this time. */
  #notBefore = 0;
  /** The least time between two requests. */
  #gapMs = 0;

  constructor(scope: Scope, options: FetchOptions, signal: AbortSignal) {
    this.scope = scope;
    this.signal = signal;
    setMaxListeners(0, signal);
    this.#options = {
      headers: parseHeaders(options.header ?? [], scope.given),
      timeoutMs: options.timeout * 1000,
      maxBytes: Math.round(options.maxSize * 1024 * 1024),
      wanted: isShownHtml,
      signal,
    };
  }

  get sitemaps(): string[] {
    return this.#robots?.getSitemaps() ?? [];
  }

  /** Reads robots.txt. Its sitemaps are used even where its rules are not. */
  async readRobots(obey: boolean): Promise<void> {
    const url = `${this.scope.given.origin}/robots.txt`;
    const { fetched } = await this.follow(url, { maxBytes: MAX_ROBOTS_BYTES, wanted: () => true }).catch(
      (error: Error) => {
        if (!obey || this.signal.aborted) return { fetched: undefined };
        throw new CannotRun(
          `Cannot fetch ${url}: ${error.message}. Check the URL, and that the server is up.`,
        );
      },
    );
    // RFC 9309, 2.3.1.4: a server error means that nothing is allowed.
    if (obey && fetched && fetched.status >= 500) {
      throw new CannotRun(
        `${url} answers ${fetched.status}, which forbids crawling. Mend it, or use --ignore-robots on a site of your own.`,
      );
    }
    this.#robots = robotsParser(url, fetched?.body.toString() ?? "");
    this.#obeys = obey;
    if (obey) this.#gapMs = Math.max(this.#gapMs, (this.#robots.getCrawlDelay(AGENT) ?? 0) * 1000);
  }

  allows(href: string): boolean {
    const { pathname, search } = new URL(href);
    return !this.#obeys || !this.#robots?.isDisallowed(this.scope.given.origin + pathname + search, AGENT);
  }

  /** Throws `NotFetched` for a URL that is off limits, and a plain error if the request fails. */
  async get(href: string, changes: Partial<GetOptions> = {}): Promise<Fetched> {
    const url = new URL(href);
    if (url.host !== this.scope.given.host) throw new NotFetched("it is on another host");
    if (!this.allows(href)) throw new NotFetched("robots.txt forbids it");
    const options = {
      ...this.#options,
      ...changes,
      headers: { ...changes.headers, ...this.#options.headers },
    };
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      while (Date.now() < this.#notBefore) {
        await sleep(Math.min(this.#notBefore - Date.now(), MAX_WAIT_MS), undefined, { signal: this.signal });
      }
      this.#notBefore = Date.now() + this.#gapMs;
      const fetched = await httpGet(url, options);
      const wait = backOffMs(fetched, tries);
      if (wait === undefined) return fetched;
      // All requests wait, not only this one, and then come more slowly.
      this.#notBefore = Math.max(this.#notBefore, Date.now() + wait);
      if (this.#gapMs < 1000) this.#gapMs += 25;
    }
    throw new NotFetched(`the server asked ${MAX_TRIES} times to come back later`);
  }

  /** Follows redirects as far as they stay on the host. The last answer may thus be one too. */
  async follow(start: string, changes?: Partial<GetOptions>): Promise<{ url: string; fetched: Fetched }> {
    let url = start;
    for (let hops = 0; ; hops++) {
      const fetched = await this.get(url, changes);
      const location = redirectOf(fetched, url);
      const next = location && /^https?:/.test(location) ? this.scope.local(location) : undefined;
      if (!next || next === url || hops === MAX_REDIRECTS) return { url, fetched };
      url = next;
    }
  }
}
