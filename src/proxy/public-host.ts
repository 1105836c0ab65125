/** Keeps the origin's own host out of an answer's `Location`, `Refresh` and cookies. */
import { moveCookie } from "../http/cookies.ts";
import { parseRefresh } from "../http/refresh.ts";
import { isRead } from "../http/status.ts";
import { discard } from "../runtime/discard.ts";
import { gatewayError } from "./gateway-error.ts";

const AUTHORITY = /^(?:https?:)?\/\/[^/\\?#]*/i;
const REDIRECTS = [301, 302, 303, 307, 308];

/** The URL on the visitor's host, if it is on the origin's. */
function mapUrl(url: string, origin: URL, asked: URL): string {
  const authority = AUTHORITY.exec(url)?.[0];
  // If both have the same host, a redirect to another scheme is meant, and must not be undone.
  if (!authority || !URL.canParse(url, origin.href) || origin.host === asked.host) return url;
  return new URL(url, origin).host === origin.host ? asked.origin + url.slice(authority.length) : url;
}

function mapRefresh(refresh: string, origin: URL, asked: URL): string {
  const url = parseRefresh(refresh)?.url;
  return url === undefined ? refresh : refresh.replace(url, () => mapUrl(url, origin, asked));
}

/** A redirect to the URL that was asked for. One that sets a cookie may get another answer next time. */
function loops({ status, headers }: Response, origin: URL, asked: URL): boolean {
  const location = headers.get("location") ?? "";
  if (!REDIRECTS.includes(status) || headers.has("set-cookie") || !AUTHORITY.test(location)) return false;
  const mapped = mapUrl(location, origin, asked);
  return URL.canParse(mapped, asked.href) && new URL(mapped, asked).href.split("#")[0] === asked.href;
}

/** `url` is the public URL that was asked for. */
export function onPublicHost(response: Response, origin: URL, url: string, request: Request): Response {
  const { headers } = response;
  if (!headers.has("location") && !headers.has("refresh") && !headers.has("set-cookie")) return response;
  const asked = new URL(url);
  if (isRead(request) && loops(response, origin, asked)) {
    discard(response.body);
    // If we were only checking a redirect's target, there is no fault to report: that target is just not
    // used.
    return url === request.url ? gatewayError("redirect-loop", request) : new Response(null, { status: 502 });
  }

  const copy = new Response(response.body, response);
  // A header that needs no change is not set again, which would corrupt any bytes in it that are not UTF-8.
  // Changing one cookie means setting them all again, so the others can be corrupted in that way.
  const change = (name: string, values: readonly string[], map: (value: string) => string): void => {
    const mapped = values.map(map);
    if (mapped.every((value, index) => value === values[index])) return;
    copy.headers.delete(name);
    for (const value of mapped) copy.headers.append(name, value);
  };
  change("location", [headers.get("location") ?? ""], (value) => mapUrl(value, origin, asked));
  change("refresh", [headers.get("refresh") ?? ""], (value) => mapRefresh(value, origin, asked));
  change("set-cookie", headers.getSetCookie(), (value) => moveCookie(value, origin.hostname, asked.hostname));
  return copy;
}
