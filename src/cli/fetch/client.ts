/** Makes requests as a polite client: to one host, under its robots.txt, and no faster than it allows. */
import { setMaxListeners } from "node:events";
import { isShownHtml } from "../../http/media.ts";
import { CannotRun } from "../io/cannot-run.ts";
import type { Scope } from "../url/scope.ts";
import { SkipPatterns } from "../url/skip-patterns.ts";
import { sideEffectOf } from "../url/unsafe.ts";
import { Archive } from "./archive/archive.ts";
import { Cookies } from "./cookies.ts";
import type { Fetched, GetOptions } from "./http.ts";
import { Pace } from "./pace.ts";
import { followRedirects } from "./redirects.ts";
import { ASK_FOR_ORIGINAL, givenHeaders, hasLogin, OWN_HEADERS } from "./request-headers.ts";
import { describeStatus, explanationOf, originalOf, redirectOf } from "./response.ts";
import { RobotsTxt } from "./robots-txt.ts";
import { NotFetched, type Skip, skipOf } from "./skip.ts";
import { textOfFile } from "./text-file.ts";
import { getAnswer, type Session } from "./transport.ts";

export interface FetchOptions {
  header?: string[];
  site?: string;
  /** Seconds. */
  timeout: number;
  /** Megabytes. */
  maxSize: number;
  /** Seconds for the whole run. */
  maxTime?: number;
  skip?: string[];
  render?: boolean;
  allowPost?: boolean;
  /** Asks a deployed Worker for the origin's own answers. */
  original?: boolean;
  preview?: boolean;
  /** The file in which answers are kept, and looked for first. */
  archive?: string;
}

/** RFC 9309, 2.5 asks a crawler to read at least 500 KiB. */
const MAX_ROBOTS_BYTES = 512 * 1024;
const LIVE_UNDER_RENDER =
  "Under --render, files on other hosts and POST requests are not archived. They were fetched live, and are not counted.";

export class HttpClient {
  readonly scope: Scope;
  /** Ends the run. Its reason is a `Stopped`. */
  readonly signal: AbortSignal;
  /** Whether the user gave one. */
  readonly hasLogin: boolean;
  readonly cookies: Cookies;
  readonly skipPatterns: SkipPatterns;
  readonly archive: Archive | undefined;
  /** A deployed Worker's last answer to `Canonical-Original`. */
  original: "on" | "off" | undefined;
  readonly #session: Session;
  readonly #pace: Pace;
  #robots = new RobotsTxt("");
  #obeys = false;
  #robotsNote: string | undefined;
  readonly #renderNote: string | undefined;

  constructor(scope: Scope, options: FetchOptions, signal: AbortSignal) {
    this.scope = scope;
    this.#pace = new Pace(options.maxTime);
    this.signal = AbortSignal.any([signal, this.#pace.signal]);
    setMaxListeners(0, this.signal);
    const { archive, original = false, preview = false } = options;
    const given = givenHeaders(options.header ?? [], scope.given);
    const headers = { ...OWN_HEADERS, ...given, ...(original && ASK_FOR_ORIGINAL) };
    this.hasLogin = hasLogin(given);
    this.cookies = new Cookies(given.cookie);
    this.skipPatterns = new SkipPatterns(options.skip ?? []);
    const forAll = {
      headers,
      timeoutMs: options.timeout * 1000,
      maxBytes: Math.round(options.maxSize * 1024 * 1024),
      wanted: isShownHtml,
      signal: this.signal,
    };
    if (archive !== undefined) {
      this.archive = new Archive(archive, { host: scope.given.host, givenHeaders: given, original, preview });
      this.#renderNote = options.render ? LIVE_UNDER_RENDER : undefined;
    }
    const isSecure = scope.given.protocol === "https:";
    this.#session = {
      options: forAll,
      pace: this.#pace,
      cookies: this.cookies,
      archive: this.archive,
      isSecure,
    };
  }

  /** A sentence for the user, if the run was stopped because the server asked for too long a wait. */
  get waitRefused(): string | undefined {
    return this.#pace.waitRefused;
  }

  /** Sentences for the user. */
  get notes(): string[] {
    const cookies = [...this.cookies.kept].join(", ");
    return [
      this.waitRefused,
      this.#robotsNote,
      cookies &&
        `The site let the crawler in only with its cookies (${cookies}). Search engines keep none, so check that they are let in.`,
      ...[...this.skipPatterns.unused].map((pattern) => `--skip ${JSON.stringify(pattern)} matched no URL.`),
      this.archive?.notes,
      this.#renderNote,
    ].flatMap((note) => note || []);
  }

  get sitemaps(): string[] {
    return this.#robots.sitemaps;
  }

  /** Reads robots.txt. Its sitemaps are used even where its rules are not. */
  async readRobots(obey: boolean): Promise<void> {
    const url = `${this.scope.given.origin}/robots.txt`;
    const answer = await this.follow(url, { maxBytes: MAX_ROBOTS_BYTES, wanted: () => true }).catch(
      (error: Error) => {
        if (this.waitRefused) throw new CannotRun(this.waitRefused);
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
        `${url} ${describeStatus(fetched.status, explanationOf(fetched))}, which forbids crawling. Fix it, or use --ignore-robots on a site of your own.`,
      );
    }
    const elsewhere = redirectOf(fetched, answer.url);
    if (elsewhere) {
      const why = this.scope.local(elsewhere) ? "and goes on redirecting" : "on a host that is not visited";
      this.#robotsNote = `${url} redirects to ${elsewhere}, ${why}, so its rules and sitemaps were not read.`;
    }
    this.#robots = new RobotsTxt(fetched.status === 200 ? textOfFile(fetched.body) : "");
    this.#obeys = obey;
    if (obey) this.#pace.keepGap(this.#robots.delayMs);
  }

  /** Whether robots.txt allows it. */
  allows(href: string): boolean {
    return !this.#obeys || !this.#robots.forbids(new URL(href));
  }

  /** Whether robots.txt forbids it to Google, which may have rules of its own, or to this crawler. */
  isBlocked(href: string): boolean {
    return !this.allows(href) || (this.#obeys && this.#robots.forbids(new URL(href), "googlebot"));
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
    const effect = href === this.scope.start ? undefined : sideEffectOf(url);
    return effect === undefined ? undefined : skipOf(href, "unsafe", `it looks as if it ${effect}`);
  }

  /** The least time between two requests. */
  get gapMs(): number {
    return this.#pace.gapMs;
  }

  /** Throws `NotFetched` for a URL that is off limits, and a plain error if the request fails. */
  async get(href: string, changes: Partial<GetOptions> = {}): Promise<Fetched> {
    const refusal = this.refusal(href);
    if (refusal) throw new NotFetched(refusal);
    const fetched = await getAnswer(this.#session, href, changes);
    if (!changes.anyStatus) this.original = originalOf(fetched.headers) ?? this.original;
    return fetched;
  }

  /** Follows redirects as far as they stay on the host. The last answer may thus be one too. */
  async follow(start: string, changes?: Partial<GetOptions>): Promise<{ url: string; fetched: Fetched }> {
    const { url, answer } = await followRedirects(this.scope, start, {
      get: (href) => this.get(href, changes),
      redirectOf,
    });
    return { url, fetched: answer };
  }

  close(): void {
    this.archive?.close();
  }
}
