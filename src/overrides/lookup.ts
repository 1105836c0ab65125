/** Reads a page's stored override from KV, beside the origin's fetch and never much longer. */
import { log } from "../log.ts";
import { acceptsHtml } from "../page/validators.ts";
import type { Visit } from "../page/visit.ts";
import { setTarget } from "../resolve/set.ts";
import { within } from "../within.ts";
import { overrideKey, parseOverride } from "./format.ts";

/** How long KV may lag behind the origin. */
const GRACE_MS = 50;
const ASSET_PATH =
  /\.(?:css|m?js|map|json|xml|txt|png|jpe?g|gif|webp|avif|svg|ico|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wasm|zip|gz|webmanifest)$/i;

export interface OverrideStore {
  get(key: string): Promise<string | null>;
}

/** Whether a request is likely to be for a page. Some crawlers accept any type, but only at a page's kind of path. */
function expectsPage({ request: { headers }, url }: Visit): boolean {
  if (acceptsHtml(headers)) return !ASSET_PATH.test(url.pathname);
  const acceptsAny = (headers.get("accept") ?? "*/*") === "*/*" && !headers.has("sec-fetch-dest");
  return acceptsAny && /(?:\/[^./]*|\.html?)$/.test(url.pathname);
}

export class OverrideLookup {
  readonly #store: OverrideStore;
  readonly #visit: Visit;
  #read: Promise<{ to?: string | undefined; error?: unknown }> | undefined;
  #result: Promise<string | undefined> | undefined;

  constructor(store: OverrideStore, visit: Visit) {
    this.#store = store;
    this.#visit = visit;
    if (expectsPage(visit)) this.#read = this.#lookUp();
  }

  /** Call it when the origin has answered with a page. It starts the read if that had not seemed likely. */
  result(): Promise<string | undefined> {
    this.#read ??= this.#lookUp();
    this.#result ??= within(this.#read, GRACE_MS).then((read) => {
      if (!read) log("override-slow", this.#visit.request);
      else if (read.error) log("override-failed", this.#visit.request, read.error);
      return read?.to;
    });
    return this.#result;
  }

  async #lookUp(): Promise<{ to?: string | undefined; error?: unknown }> {
    try {
      const { canonical } = this.#visit.resolution;
      const text = canonical === null ? null : await this.#store.get(await overrideKey(canonical));
      if (text === null) return {};
      const to = setTarget(this.#visit.config.site, parseOverride(text)?.to ?? "");
      return to ? { to } : { error: "The stored value is no override. Import this page's row again." };
    } catch (error) {
      return { error };
    }
  }
}
