/** What a response's headers say it is. */
import { isAsciiCompatible } from "../head/encoding.ts";
import { charsetOf } from "../head/tags.ts";
import type { Obstacle } from "./reason.ts";

export const XHTML = "application/xhtml+xml";

export function mediaType(headers: Headers): string {
  const value = headers.get("content-type") ?? "";
  const end = value.search(/[;,]/);
  return (end < 0 ? value : value.slice(0, end)).trim().toLowerCase();
}

/** Whether it is HTML that a browser would show. */
export function isShownHtml(type: string, headers: Headers): boolean {
  return (
    (type === "text/html" || type === XHTML) &&
    !/^\s*attachment/i.test(headers.get("content-disposition") ?? "")
  );
}

export function declaredCharset(headers: Headers): string | undefined {
  return charsetOf(headers.get("content-type") ?? "");
}

/** What stands in the way of a tag, as far as the headers tell. Only under `no-transform` can the head be read. */
export function obstacleInHeaders(headers: Headers): Obstacle | undefined {
  // The runtime decodes exactly these spellings, and hands any other over as raw bytes.
  if (!/^(?:gzip|br|identity|)$/.test(headers.get("content-encoding") ?? "")) return "content-encoding";
  if (!isAsciiCompatible(declaredCharset(headers))) return "charset";
  return /(?:^|[\s,])no-transform(?![\w-])/i.test(headers.get("cache-control") ?? "")
    ? "no-transform"
    : undefined;
}
