/** `Canonical-Original`: lets the CLI get the origin's unedited page from a deployed Worker, if `debug` is set. */
import type { Directives } from "../choose/signals.ts";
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

/** The origin's unedited answer, which no cache may store. A handler's directives are added as headers. */
export function original(response: Response, { sets, excludes }: Directives): Response {
  if (!canCopy(response)) return response;
  const marked = markOriginal(response, "on");
  const { headers } = marked;
  headers.set("cache-control", "no-store");
  // A CDN obeys these rather than Cache-Control (RFC 9213).
  for (const name of ["cdn-cache-control", "cloudflare-cdn-cache-control"]) headers.delete(name);
  const fitsHeader = (value: string): boolean => !/\p{Cc}/u.test(value);
  for (const url of sets.filter(fitsHeader)) headers.append(SET_HEADER, url);
  for (const name of excludes.filter(fitsHeader)) headers.append(EXCLUDE_HEADER, name);
  return marked;
}
