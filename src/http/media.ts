/** What a response's headers say it is. Repeated headers arrive joined by commas, in upper or lower case. */

export interface Media {
  /** In lower case, without parameters. */
  type: string;
  charset: string | undefined;
  isHtml: boolean;
}

export const XHTML = "application/xhtml+xml";

const ITEM = /(?:"(?:[^"\\]|\\.)*"?|[^,"])+/gs;
/** Servers send the last two by mistake, and browsers ignore them. */
const NO_CODING = /^(?:identity|none|utf-?8)?$/i;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+/;

/** The items of a comma-separated header (RFC 9110, 5.6.1). A comma in quotes separates nothing. */
function itemsOf(headers: Headers, name: string): string[] {
  return (headers.get(name)?.match(ITEM) ?? []).map((item) => item.trim());
}

/** The `charset` of a Content-Type value. */
export function charsetOf(contentType: string): string | undefined {
  return /charset\s*=\s*["']?([^\s"';,]+)/i.exec(contentType)?.[1];
}

/** Of several types the last counts, as in a browser (WHATWG Fetch, "extract a MIME type"). */
export function mediaOf(headers: Headers): Media {
  let type = "";
  let charset: string | undefined;
  for (const item of itemsOf(headers, "content-type")) {
    const next = MEDIA_TYPE.exec(item)?.[0].toLowerCase() ?? type;
    charset = charsetOf(item) ?? (next === type ? charset : undefined);
    type = next;
  }
  return { type, charset, isHtml: type === "text/html" || type === XHTML };
}

/** Whether it is HTML that a browser would show. */
export function isShownHtml(headers: Headers, media = mediaOf(headers)): boolean {
  return media.isHtml && !itemsOf(headers, "content-disposition").some((item) => /^attachment/i.test(item));
}

/** `decoded` means that the runtime decodes the body as it is read. It does so only for exactly `gzip` and `br`. */
export function codingOf(headers: Headers): "none" | "decoded" | "raw" {
  const coding = headers.get("content-encoding");
  if (coding === "gzip" || coding === "br") return "decoded";
  return itemsOf(headers, "content-encoding").every((item) => NO_CODING.test(item)) ? "none" : "raw";
}

/** RFC 9110, 7.7: a proxy must not change such content. */
export function forbidsChanges(headers: Headers): boolean {
  return /(?:^|[\s,;])no-transform(?![\w-])/i.test(headers.get("cache-control") ?? "");
}

export function acceptsHtml(request: Headers): boolean {
  return /text\/html/i.test(request.get("accept") ?? "");
}
