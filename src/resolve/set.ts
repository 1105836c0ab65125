/** The URL that a page's `set`, or a stored override, stands for. */
import { MAX_URL_LENGTH } from "./decision.ts";
import { belowBase } from "./path.ts";
import type { Site } from "./site.ts";

/** A path gets the site in front, and an http(s) URL stands as it is. Anything else gives `undefined`. */
export function setTarget(site: Site, value: string): string | undefined {
  const target = value.trim();
  // U+FFFD stands for bytes that could not be decoded, so the URL that was meant is unknown.
  if (target.length > MAX_URL_LENGTH || /[\p{Cc}\ufffd]/u.test(target)) return undefined;
  if (/^https?:\/\/[^/]/i.test(target)) return URL.canParse(target) ? target : undefined;
  // `//host/path` looks like a path, but whoever wrote it meant another host.
  if (!/^\/(?![/\\])/.test(target)) return undefined;
  const hasBase = belowBase(target.replace(/[?#].*/s, ""), site) !== undefined;
  return site.origin + (hasBase ? "" : site.base) + target;
}
