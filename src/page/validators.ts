/**
 * Revalidation of rewritten pages. The origin would answer 304 to a client that holds an old
 * canonical, so a page gets an ETag of ours: `W/"ec.<settings>.<override>_<steering>.<origin's validator>"`.
 */
import { decode } from "../resolve/escapes.ts";
import { fingerprint } from "../settings/fingerprint.ts";
import { EXCLUDE_HEADER, SET_HEADER } from "./signals.ts";
import type { Visit } from "./visit.ts";

const OUR_ETAG = /"ec\.(\w+)\.(\w*)\.([ed])([!#-~]+)"/g;

/** They describe the origin's bytes. */
const STALE_HEADERS = [
  "content-length",
  "content-encoding",
  "accept-ranges",
  "last-modified",
  "etag",
  "digest",
  "content-digest",
  "repr-digest",
  "content-md5",
];

/** One of our ETags that a client holds, made under the current settings. */
export interface HeldPage {
  etag: string;
  /** Of its override and its steering. */
  marks: string[];
}

/** What decides the canonical and may change while the origin's validator stays. */
function marksOf(headers: Headers, { origin: { steering } }: Visit, override: string | undefined): string[] {
  const steered = [headers.get(SET_HEADER), headers.get(EXCLUDE_HEADER), steering?.sets, steering?.excludes];
  return [override ?? "", steered.join("")].map((text) => text && fingerprint(text));
}

/** Whether the origin's 304, with these headers, holds for the canonical too. It need not repeat its steering. */
export function isCurrent(
  held: HeldPage,
  headers: Headers,
  visit: Visit,
  override: string | undefined,
): boolean {
  const [overridden, steered] = marksOf(headers, visit, override);
  return overridden === held.marks[0] && (steered === "" || steered === held.marks[1]);
}

export function acceptsHtml(headers: Headers): boolean {
  return /text\/html/i.test(headers.get("accept") ?? "");
}

/** The headers of a request for the whole, current page. */
export function unconditional(headers: Headers): Headers {
  const plain = new Headers(headers);
  for (const name of ["if-none-match", "if-modified-since", "if-range", "range"]) plain.delete(name);
  return plain;
}

/** Other headers for the origin, if the request's conditions could bring back an old canonical. */
export function translateConditions(visit: Visit): { headers: Headers; held?: HeldPage } | undefined {
  const sent = visit.request.headers;
  const etags = sent.get("if-none-match");
  if (etags === null && !sent.has("if-modified-since")) return undefined;
  const ours = [...(etags ?? "").matchAll(OUR_ETAG)];
  if (ours.length === 0 && (!acceptsHtml(sent) || visit.isOffLimits)) return undefined;
  const headers = new Headers(sent);
  headers.delete("if-none-match");
  headers.delete("if-modified-since");
  const current = ours.find((found) => found[1] === visit.config.fingerprint);
  // A 304 may come with a changed override, and then the page has to be fetched after all.
  if (!current || (visit.overrides && !visit.origin.get)) return { headers };
  const [etag, , mark = "", kind, escaped = ""] = current;
  const validator = decode(escaped);
  if (/\p{Cc}/u.test(validator)) return { headers };
  headers.set(kind === "e" ? "if-none-match" : "if-modified-since", validator);
  return { headers, held: { etag: `W/${etag}`, marks: mark.split("_") } };
}

/** Our ETag for a page with these headers, if the origin gave a validator. */
export function pageEtag(headers: Headers, visit: Visit, override: string | undefined): string | undefined {
  const etag = headers.get("etag");
  const validator = etag || headers.get("last-modified");
  if (!validator) return undefined;
  const escaped = encodeURIComponent(validator.toWellFormed());
  return `W/"ec.${visit.config.fingerprint}.${marksOf(headers, visit, override).join("_")}.${etag ? "e" : "d"}${escaped}"`;
}

/** Makes headers fit a changed body. Without Content-Encoding, the edge compresses it and we do not. */
export function markRewritten(headers: Headers, etag: string | undefined): void {
  for (const name of STALE_HEADERS) headers.delete(name);
  if (etag) headers.set("etag", etag);
}
