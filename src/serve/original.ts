/** `Canonical-Original`: lets the CLI see past a deployed Worker, where the owner has set `debug`. */
import { canCopy } from "../http/status.ts";

const HEADER = "canonical-original";

export function asksForOriginal({ headers }: Request): boolean {
  return headers.get(HEADER) === "1";
}

/** Says whether the response is the origin's own. No cache may give that one to a visitor. */
export function markOriginal(response: Response, state: "on" | "off"): Response {
  if (!canCopy(response)) return response;
  const marked = new Response(response.body, response);
  marked.headers.set(HEADER, state);
  if (state === "on") {
    marked.headers.set("cache-control", "no-store");
    // A CDN heeds these before Cache-Control (RFC 9213).
    for (const name of ["cdn-cache-control", "cloudflare-cdn-cache-control"]) marked.headers.delete(name);
  }
  return marked;
}
