/** Makes the requests of all tabs: through the crawler's client on the given host, and without its login elsewhere. */
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import type { HttpClient } from "../fetch/client.ts";
import { type Fetched, type GetOptions, httpGet } from "../fetch/http.ts";
import { givenHeaders, OWN_HEADERS } from "../fetch/request-headers.ts";
import { originalOf } from "../fetch/response.ts";
import { type BrowserRequest, isCall } from "./rules.ts";

/** Above the largest bundles that apps ship. */
const MAX_FILE_BYTES = 30 * 1024 * 1024;
/** Room for a site's scripts and styles, and little beside the browser's own memory. */
const MAX_CACHED_BYTES = 50 * 1024 * 1024;
const MAX_CACHED_FILES = 2000;
/** A call that is open for longer may be a long poll, and must not hold up other pages. */
const LONG_CALL_MS = 2000;

interface CachedFile {
  fetching: Promise<Fetched>;
  bytes: number;
}

/** A deployed Worker marks all that it shows as the original `no-store`, whatever the origin said. */
function isForOneUse(headers: Headers): boolean {
  return /no-store/i.test(headers.get("cache-control") ?? "") && originalOf(headers) !== "on";
}

/** Whether the host failed or was busy, so that asking again may get the file. */
export function isTemporaryFailure(status: number): boolean {
  return status >= 500 || status === 429;
}

export class SubresourceFetcher {
  readonly #client: HttpClient;
  readonly #timeoutMs: number;
  readonly #onHost: PQueue;
  /** Scripts and styles, the least recently used first. */
  readonly #cache = new Map<string, CachedFile>();
  #cacheBytes = 0;
  readonly #closing = new AbortController();

  constructor(client: HttpClient, timeoutMs: number, concurrency: number) {
    this.#client = client;
    this.#timeoutMs = timeoutMs;
    this.#onHost = new PQueue({ concurrency });
  }

  /** Follows no redirect: the browser asks again, so that each hop is checked. */
  fetch(asked: BrowserRequest, tab: AbortSignal): Promise<Fetched> {
    if (asked.type !== "Script" && asked.type !== "Stylesheet") return this.#send(asked, tab);
    // An answer to CORS may depend on the request's origin.
    const key = `${asked.url} ${asked.headers.origin}`;
    const cached = this.#cache.get(key) ?? this.#store(key, this.#send(asked, this.#closing.signal));
    this.#cache.delete(key);
    this.#cache.set(key, cached);
    return cached.fetching;
  }

  close(): void {
    this.#closing.abort();
  }

  #store(key: string, fetching: Promise<Fetched>): CachedFile {
    const cached = { fetching, bytes: 0 };
    fetching.then(
      ({ status, headers, body }) => {
        if (this.#cache.get(key) !== cached) return;
        if (isTemporaryFailure(status) || isForOneUse(headers)) return this.#forget(key);
        cached.bytes = body.length;
        this.#cacheBytes += body.length;
        for (const oldest of this.#cache.keys()) {
          if (this.#cacheBytes <= MAX_CACHED_BYTES && this.#cache.size <= MAX_CACHED_FILES) break;
          this.#forget(oldest);
        }
      },
      () => this.#forget(key),
    );
    return cached;
  }

  #forget(key: string): void {
    this.#cacheBytes -= this.#cache.get(key)?.bytes ?? 0;
    this.#cache.delete(key);
  }

  async #send(asked: BrowserRequest, signal: AbortSignal): Promise<Fetched> {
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

  /** Another host gets no `--header`. It gets no cookies either, because the site may have put the login in one. */
  #sendElsewhere(asked: BrowserRequest, options: GetOptions): Promise<Fetched> {
    const url = new URL(asked.url);
    const { cookie: _, ...own } = asked.headers;
    return httpGet(url, { ...options, headers: { ...own, ...OWN_HEADERS, ...givenHeaders([], url) } });
  }
}
