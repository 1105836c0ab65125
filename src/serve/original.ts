/** `Canonical-Original`: lets the CLI see past a deployed Worker, where the owner has set `debug`. */
import type { Steering } from "../choose/signals.ts";
import { canCopy } from "../http/status.ts";
import { EXCLUDE_HEADER, SET_HEADER } from "./signals.ts";

const HEADER = "canonical-original";

export function asksForOriginal({ headers }: Request): boolean {
  return headers.get(HEADER) === "1";
}

/** Says whether the response is the origin's own. */
export function markOriginal(response: Response, state: "on" | "off"): Response {
  if (!canCopy(response)) return response;
  const marked = new Response(response.body, response);
  marked.headers.set(HEADER, state);
  return marked;
}

/** The origin's own answer, which no cache may give to a visitor. A handler's steering shows as headers. */
export function original(response: Response, { sets, excludes }: Steering): Response {
  if (!canCopy(response)) return response;
  const marked = markOriginal(response, "on");
  const { headers } = marked;
  headers.set("cache-control", "no-store");
  // A CDN heeds these before Cache-Control (RFC 9213).
  for (const name of ["cdn-cache-control", "cloudflare-cdn-cache-control"]) headers.delete(name);
  const fitsHeader = (value: string): boolean => !/\p{Cc}/u.test(value);
  for (const url of sets.filter(fitsHeader)) headers.append(SET_HEADER, url);
  for (const name of excludes.filter(fitsHeader)) headers.append(EXCLUDE_HEADER, name);
  return marked;
}
