/** Keeps the origin's own host out of redirects. */
import { gatewayError } from "./gateway-error.ts";

const AUTHORITY = /^(?:https?:)?\/\/[^/\\?#]*/i;

/** `url` is the public URL that was asked for. */
export function mapLocation(response: Response, origin: URL, url: string, request: Request): Response {
  const location = response.headers.get("location") ?? "";
  const authority = AUTHORITY.exec(location)?.[0];
  if (!authority || !URL.canParse(location, origin.href)) return response;
  const asked = new URL(url);
  // Where both have one host, a change of scheme is the origin's to make.
  const isOrigin = new URL(location, origin).host === origin.host && origin.host !== asked.host;
  const mapped = isOrigin ? asked.origin + location.slice(authority.length) : location;

  const redirects =
    [301, 302, 303, 307, 308].includes(response.status) && /^(?:GET|HEAD)$/.test(request.method);
  if (
    redirects &&
    new URL(mapped, asked).href.split("#")[0] === asked.href &&
    !response.headers.has("set-cookie")
  ) {
    response.body?.cancel().catch(() => undefined);
    // A check of our own that ends in such a redirect has only found a target not to use.
    return url === request.url ? gatewayError("redirect-loop", request) : new Response(null, { status: 502 });
  }
  if (!isOrigin) return response;
  const copy = new Response(response.body, response);
  copy.headers.set("location", mapped);
  return copy;
}
