/** What a response's headers say it is. */
import { isAsciiCompatible } from "../head/encoding.ts";
import { charsetOf } from "../head/tags.ts";
import type { Obstacle } from "../page/reason.ts";

export interface Media {
  /** In lower case, without parameters. */
  type: string;
  charset: string | undefined;
  isHtml: boolean;
}

export const XHTML = "application/xhtml+xml";

/** A site sends few different values, and every asset passes here. */
const known = new Map<string, Media>();
const MAX_KNOWN = 200;

export function mediaOf(headers: Headers): Media {
  const value = headers.get("content-type") ?? "";
  let media = known.get(value);
  if (!media) {
    const type = value
      .replace(/[;,].*/s, "")
      .trim()
      .toLowerCase();
    media = { type, charset: charsetOf(value), isHtml: type === "text/html" || type === XHTML };
    if (known.size >= MAX_KNOWN) known.clear();
    known.set(value, media);
  }
  return media;
}

/** Whether it is HTML that a browser would show. */
export function isShownHtml(headers: Headers, media = mediaOf(headers)): boolean {
  return media.isHtml && !/^\s*attachment/i.test(headers.get("content-disposition") ?? "");
}

/** What stands in the way of a tag, as far as the headers tell. Only under `no-transform` can the head be read. */
export function obstacleInHeaders(headers: Headers, media: Media): Obstacle | undefined {
  // The runtime decodes exactly these spellings, and hands any other over as raw bytes.
  if (!/^(?:gzip|br|identity|)$/.test(headers.get("content-encoding") ?? "")) return "content-encoding";
  if (!isAsciiCompatible(media.charset)) return "charset";
  return /(?:^|[\s,])no-transform(?![\w-])/i.test(headers.get("cache-control") ?? "")
    ? "no-transform"
    : undefined;
}
