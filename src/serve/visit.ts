/** One request, with what the steps that handle it share. */
import type { Directives } from "../choose/signals.ts";
import { type Subject, subjectOf } from "../choose/subject.ts";
import { awaitOverride, type Override, type OverrideStore, readOverride } from "../overrides/lookup.ts";
import { hostOf } from "../proxy/origin.ts";
import { log } from "../runtime/log.ts";
import type { Config } from "../settings/config.ts";
import { configFor, type PerHost } from "../settings/hosts.ts";

/** What stands behind the middleware: the proxied server, a wrapped Worker, or the rest of a Hono app. */
export interface Origin {
  /** Makes a GET of our own for a public URL. Missing where that cannot be done. */
  get?: ((url: string, headers: Headers) => Promise<Response>) | undefined;
  /** The origin's own host, if it has one. */
  host?: string | undefined;
  /** Whether its answers come from a fetch. The runtime can then pipe their bodies, and decodes them. */
  isFetched: boolean;
  /** False where code makes the answers: it may keep an old `Content-Length`, which the runtime ignores. */
  hasTrueLengths: boolean;
}

/** What the middleware provides for one request. */
export interface VisitContext {
  origin: Origin;
  /** Sends the visitor's request on, once, with other headers if they are given. */
  forward(headers?: Headers): Promise<Response>;
  /** What a Hono handler asks for. */
  directives: Directives;
  store: OverrideStore | undefined;
  waitUntil(work: Promise<unknown>): void;
}

export class Visit {
  readonly request: Request;
  /** The settings for the request's host. */
  readonly config: Config;
  readonly context: VisitContext;
  /** Whether a slow read of KV keeps the request alive, even if its visitor leaves. */
  isKeptAlive = false;
  readonly #configs: PerHost<Config>;
  #subject: Subject | undefined;
  #read: Promise<Override> | undefined;
  #override: Promise<Override> | undefined;

  constructor(request: Request, configs: PerHost<Config>, context: VisitContext) {
    this.request = request;
    this.config = configFor(configs, hostOf(request.url));
    this.context = context;
    this.#configs = configs;
  }

  /** Made on first use, because an asset needs none. */
  get subject(): Subject {
    this.#subject ??= subjectOf(this.#configs, new URL(this.request.url), this.context.origin.host);
    return this.#subject;
  }

  /** Starts the read of KV, if there is one to make and it has not been started. */
  lookAhead(): void {
    const { store } = this.context;
    const url = store && this.subject.resolution.canonical;
    if (store && url) this.#read ??= readOverride(store, this.config.site, url);
  }

  /** The page's stored override. The time limit for KV starts at the first call. */
  override(): Promise<Override> {
    this.lookAhead();
    if (!this.#read) return Promise.resolve({});
    this.#override ??= awaitOverride(this.#read, this.context.waitUntil).then((override) => {
      this.isKeptAlive = override.failure === "override-slow";
      if (override.failure) log(override.failure, this.request, override.error);
      return override;
    });
    return this.#override;
  }
}
