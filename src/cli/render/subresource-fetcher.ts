/** Makes the requests of all tabs: as the client on the given host, and as a stranger elsewhere. */
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import type { HttpClient } from "../fetch/client.ts";
import { type Fetched, type GetOptions, httpGet } from "../fetch/http.ts";
import { givenHeaders, OWN_HEADERS } from "../fetch/request-headers.ts";
import { originalOf } from "../fetch/response.ts";
import { type Asked, isCall } from "./rules.ts";

const MAX_FILE_BYTES = 30 * 1024 * 1024;
const MAX_KEPT_BYTES = 50 * 1024 * 1024;
const MAX_KEPT_FILES = 2000;
/** A call that is open for longer may be a long poll, and must not hold up other pages. */
const LONG_CALL_MS = 2000;

interface Kept {
  fetching: Promise<Fetched>;
  bytes: number;
}

/** A deployed Worker marks all that it shows as the original `no-store`, whatever the origin said. */
function isForOneUse(headers: Headers): boolean {
  return /no-store/i.test(headers.get("cache-control") ?? "") && originalOf(headers) !== "on";
}

/** Whether the host failed or was busy, so that asking again may get the file. */
export function isPassingFailure(status: number): boolean {
  return status >= 500 || status === 429;
}

export class SubresourceFetcher {
  readonly #client: HttpClient;
  readonly #timeoutMs: number;
  readonly #onHost: PQueue;
  /** Scripts and styles, the least recently used first. */
  readonly #kept = new Map<string, Kept>();
  #keptBytes = 0;
  readonly #closing = new AbortController();

  constructor(client: HttpClient, timeoutMs: number, concurrency: number) {
    this.#client = client;
    this.#timeoutMs = timeoutMs;
    this.#onHost = new PQueue({ concurrency });
  }

  /** Follows no redirect: the browser asks again, so that each hop is ruled on. */
  fetch(asked: Asked, tab: AbortSignal): Promise<Fetched> {
    if (asked.type !== "Script" && asked.type !== "Stylesheet") return this.#send(asked, tab);
    // An answer to CORS may depend on the request's origin.
    const key = `${asked.url} ${asked.headers.origin}`;
    const kept = this.#kept.get(key) ?? this.#keep(key, this.#send(asked, this.#closing.signal));
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    return kept.fetching;
  }

  close(): void {
    this.#closing.abort();
  }

  #keep(key: string, fetching: Promise<Fetched>): Kept {
    const kept = { fetching, bytes: 0 };
    fetching.then(
      ({ status, headers, body }) => {
        if (this.#kept.get(key) !== kept) return;
        if (isPassingFailure(status) || isForOneUse(headers)) return this.#forget(key);
        kept.bytes = body.length;
        this.#keptBytes += body.length;
        for (const oldest of this.#kept.keys()) {
          if (this.#keptBytes <= MAX_KEPT_BYTES && this.#kept.size <= MAX_KEPT_FILES) break;
          this.#forget(oldest);
        }
      },
      () => this.#forget(key),
    );
    return kept;
  }

  #forget(key: string): void {
    this.#keptBytes -= this.#kept.get(key)?.bytes ?? 0;
    this.#kept.delete(key);
  }

  async #send(asked: Asked, signal: AbortSignal): Promise<Fetched> {
    const client = this.#client;
    const options: GetOptions = {
      method: asked.method,
      body: asked.body,
      headers: asked.headers,
      anyStatus: true,
      wanted: () => true,
      maxBytes: MAX_FILE_BYTES,
      timeoutMs: this.#timeoutMs,
      signal,
    };
    const local = client.scope.local(asked.url);
    if (!local) return this.#sendElsewhere(asked, options);

    // The page may be shown at its public URL, which the given host need not know.
    const headers = { ...asked.headers };
    if (headers.origin === client.scope.site.origin) headers.origin = client.scope.given.origin;
    return new Promise((resolve, reject) => {
      void this.#onHost.add(async () => {
        if (signal.aborted) return reject(signal.reason);
        const done = client.get(local, { ...options, headers }).then(resolve, reject);
        await (isCall(asked) ? Promise.race([done, sleep(LONG_CALL_MS, undefined, { ref: false })]) : done);
      });
    });
  }

  /** Without `--header`, and without cookies, among which the site may have repeated the login. */
  #sendElsewhere(asked: Asked, options: GetOptions): Promise<Fetched> {
    const url = new URL(asked.url);
    const { cookie: _, ...own } = asked.headers;
    return httpGet(url, { ...options, headers: { ...own, ...OWN_HEADERS, ...givenHeaders([], url) } });
  }
}
