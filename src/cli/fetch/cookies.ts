/**
 * Search engines keep no cookies, and a crawl that did would see pages change with its own history. So a
 * site's cookies are sent only if it has a gate: a request that fails without them, and succeeds with them.
 * Only one host's cookies are kept, so a library's cookie jar, with its rules on domains, would save little.
 */

import { templateOf } from "../url/template.ts";
import type { Facts } from "./archive/warc.ts";
import type { Fetched } from "./http.ts";

/** Browsers keep about as many for one site. */
const MAX_COOKIES = 50;
/** If cookies have not helped this often, a URL template is not tried with them again until the site sets a new one. */
const MAX_FAILED_TRIES = 3;
/** A page that only sets a cookie and loads again is no larger. */
const MAX_STUB_BYTES = 4096;

/** Whether an answer may be a gate's: a redirect, a refusal, or a stub that loads again. */
export function turnsAway({ status, headers, body }: Fetched): boolean {
  if (status !== 200) return (status >= 300 && status < 400) || [401, 403, 503].includes(status);
  if (body.length > MAX_STUB_BYTES) return false;
  return headers.has("refresh") || /http-equiv=["']?refresh|location\.reload/i.test(body.toString());
}

function pairOf(text: string): [name: string, value: string] {
  const at = text.indexOf("=");
  return [text.slice(0, Math.max(at, 0)).trim(), text.slice(at + 1).trim()];
}

function hasExpired(line: string): boolean {
  const seconds = /;\s*max-age\s*=\s*(-?\d+)/i.exec(line)?.[1];
  if (seconds) return Number(seconds) <= 0;
  return Date.parse(/;\s*expires\s*=([^;]*)/i.exec(line)?.[1] ?? "") < Date.now();
}

export class Cookies {
  /** The names of those that are sent. */
  readonly kept = new Set<string>();
  readonly #given: string[];
  readonly #offered = new Map<string, string>();
  readonly #failedTries = new Map<string, number>();
  /** The URLs whose answers set a new cookie: on the site in this run, and in the archive. */
  readonly #sources = new Set<string>();
  readonly #archivedSources = new Set<string>();
  #renewing: Promise<void> | undefined;

  /** `given` is the user's own `Cookie` header. */
  constructor(given: string | undefined) {
    this.#given = given?.split(/;\s*/) ?? [];
  }

  get hasOffers(): boolean {
    return this.#offered.size > 0 || this.#archivedSources.size > 0;
  }

  /** The header to send. Empty for none. */
  get header(): string {
    return this.#headerWith(this.kept);
  }

  note(headers: Headers, url: string): void {
    for (const line of headers.getSetCookie()) {
      const [name, value] = pairOf(line.replace(/;.*/s, ""));
      const isNew = !this.#offered.has(name);
      if (hasExpired(line)) this.#offered.delete(name);
      else if (name && (!isNew || this.#offered.size < MAX_COOKIES)) this.#offered.set(name, value);
      if (isNew && this.#offered.has(name)) this.#sources.add(url);
    }
  }

  /** What an archive keeps in place of the cookies, so that a run from it takes the same way through a gate. */
  factsOf(url: string): Facts {
    return {
      startsSession: this.#sources.delete(url) || undefined,
      gate: this.kept.size > 0 ? [...this.kept] : undefined,
    };
  }

  replay(url: string, { startsSession, gate = [] }: Facts): void {
    if (startsSession) this.#archivedSources.add(url);
    for (const name of gate) this.kept.add(name);
  }

  /** An archive stores no cookie values. So a run that resumes behind a gate fetches the URLs that set them again. */
  async renew(get: (url: string) => Promise<Fetched>): Promise<void> {
    if (this.kept.size === 0) return;
    this.#renewing ??= (async () => {
      for (const url of this.#archivedSources) await get(url).catch(() => undefined);
    })();
    await this.#renewing;
  }

  /** Tries a refused URL again with all the site's cookies, unless `sent`, the first try's header, had them all. */
  async retry(
    url: string,
    sent: string,
    get: (cookie: string) => Promise<Fetched>,
  ): Promise<Fetched | undefined> {
    const names = new Set(this.#offered.keys());
    const cookie = this.#headerWith(names);
    const trial = [templateOf(url), ...names].join(" ");
    const failedTries = this.#failedTries.get(trial) ?? 0;
    if (cookie === sent || failedTries >= MAX_FAILED_TRIES) return undefined;
    const fetched = await get(cookie);
    if (fetched.status !== 200 || turnsAway(fetched)) {
      this.#failedTries.set(trial, failedTries + 1);
      return undefined;
    }
    for (const name of names) this.kept.add(name);
    return fetched;
  }

  #headerWith(names: ReadonlySet<string>): string {
    const fromSite = new Map([...this.#offered].filter(([name]) => names.has(name)));
    const fromUser = this.#given.filter((pair) => !fromSite.has(pairOf(pair)[0]));
    return [...fromUser, ...[...fromSite].map((pair) => pair.join("="))].join("; ");
  }
}
