/**
 * The validators of a rewritten page. The origin would answer 304 to a client that holds an old canonical, so
 * the page gets an ETag of ours: `W/"ec.<settings>.<override>_<directives>.<origin's validator>"`.
 */
import { codingOf, forbidsChanges } from "./media.ts";

const OUR_ETAG = /"ec\.(\w+)\.([^\W_]*)_(\w*)\.([ed])([!#-~]+)"/g;

/** These headers describe the origin's bytes, so they are wrong for a rewritten page. */
const STALE_HEADERS = [
  "content-length",
  "accept-ranges",
  "digest",
  "content-digest",
  "repr-digest",
  "content-md5",
];

/** Fingerprints of what decides the canonical, and may change while the origin's validator stays. */
export interface Fingerprints {
  settings: string;
  /** "" for none, as is `directives`. */
  override: string;
  directives: string;
}

/** One of our ETags that a client holds. */
export interface HeldPage extends Fingerprints {
  etag: string;
  /** The header that asks the origin whether that page has changed. Missing if the ETag is damaged. */
  condition: [name: string, value: string] | undefined;
}

/** Our ETag for a page with these headers, if the origin gave a validator. */
export function pageEtag(
  headers: Headers,
  { settings, override, directives }: Fingerprints,
): string | undefined {
  const etag = headers.get("etag");
  const validator = etag || headers.get("last-modified");
  if (!validator) return undefined;
  return `W/"ec.${settings}.${override}_${directives}.${etag ? "e" : "d"}${encodeURIComponent(validator.toWellFormed())}"`;
}

function conditionOf(kind: string | undefined, escaped: string): HeldPage["condition"] {
  try {
    const validator = decodeURIComponent(escaped);
    return /\p{Cc}/u.test(validator)
      ? undefined
      : [kind === "e" ? "if-none-match" : "if-modified-since", validator];
  } catch {
    return undefined;
  }
}

export function heldPages(request: Headers): HeldPage[] {
  return Array.from(
    request.get("if-none-match")?.matchAll(OUR_ETAG) ?? [],
    ([etag, settings = "", override = "", directives = "", kind, escaped = ""]) => ({
      etag: `W/${etag}`,
      settings,
      override,
      directives,
      condition: conditionOf(kind, escaped),
    }),
  );
}

export function isConditional(request: Headers): boolean {
  return request.has("if-none-match") || request.has("if-modified-since");
}

/** The headers of a request that no 304 can answer. */
export function unconditional(request: Headers): Headers {
  const plain = new Headers(request);
  plain.delete("if-none-match");
  plain.delete("if-modified-since");
  return plain;
}

/** The headers of a request for the whole, current page. */
export function askingForWhole(request: Headers): Headers {
  const plain = unconditional(request);
  plain.delete("if-range");
  plain.delete("range");
  return plain;
}

export function dropValidators(headers: Headers): void {
  headers.delete("etag");
  headers.delete("last-modified");
}

/** Makes headers fit a changed body. */
export function markRewritten(headers: Headers, etag: string | undefined): void {
  // Without this header, Cloudflare's edge compresses the page, at no cost to the Worker. Under
  // `no-transform` the edge will not, so the header stays, which makes the runtime compress it.
  if (!forbidsChanges(headers) || codingOf(headers) !== "decoded") headers.delete("content-encoding");
  for (const name of STALE_HEADERS) headers.delete(name);
  dropValidators(headers);
  if (etag) headers.set("etag", etag);
}
