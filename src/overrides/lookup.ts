/** Reads a page's stored override from KV, beside the origin's fetch. */
import { acceptsHtml } from "../http/media.ts";
import { setTarget } from "../resolve/set.ts";
import type { Site } from "../resolve/site.ts";
import { within } from "../runtime/within.ts";
import { overrideKey, parseOverride } from "./format.ts";

/**
 * How long we wait for KV after the origin has answered. An uncached read can take 500 ms, and crawlers often
 * ask for uncached pages.
 */
const GRACE_MS = 1000;
/** How long a data centre keeps a key, or its absence. Longer means fewer cold reads, and later changes. */
const CACHE_SECONDS = 300;
const ASSET_PATH =
  /\.(?:css|m?js|map|json|xml|txt|png|jpe?g|gif|webp|avif|svg|ico|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wasm|zip|gz|webmanifest)$/i;

export interface OverrideStore {
  get(key: string, options?: { cacheTtl: number }): Promise<string | null>;
}

/** With a `failure`, it is unknown whether the page has an override. */
export interface Override {
  to?: string;
  failure?: "override-slow" | "override-failed";
  error?: unknown;
}

/**
 * Whether a request is likely to be for a page. Some crawlers accept any type, so the path's ending decides
 * for them.
 */
export function expectsPage({ headers, url }: Request): boolean {
  const { pathname } = new URL(url);
  if (acceptsHtml(headers)) return !ASSET_PATH.test(pathname);
  const acceptsAny = (headers.get("accept") ?? "*/*") === "*/*" && !headers.has("sec-fetch-dest");
  return acceptsAny && /(?:\/[^./]*|\.html?)$/i.test(pathname);
}

/** `url` is the page's URL as the settings resolve it. It never rejects. */
export async function readOverride(store: OverrideStore, site: Site, url: string): Promise<Override> {
  try {
    const text = await store.get(await overrideKey(url), { cacheTtl: CACHE_SECONDS });
    if (text === null) return {};
    const to = setTarget(site, parseOverride(text)?.to ?? "");
    if (to) return { to };
    return {
      failure: "override-failed",
      error: "The value in KV is not a valid override. Import this page's row again.",
    };
  } catch (error) {
    return { failure: "override-failed", error };
  }
}

/**
 * Call it when the origin has answered. A slow read may still finish, so that the key is cached for the next
 * visitor.
 */
export async function awaitOverride(
  read: Promise<Override>,
  waitUntil: (work: Promise<unknown>) => void,
): Promise<Override> {
  const override = await within(read, GRACE_MS);
  if (!override) waitUntil(read);
  return override ?? { failure: "override-slow" };
}
