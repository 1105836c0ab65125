/** A `Refresh` header, or the content of `<meta http-equiv="refresh">` (WHATWG HTML, 4.2.5.3). */

export interface Refresh {
  /** In whole seconds. */
  delay: number;
  /** As written. Missing if the page only reloads. */
  url: string | undefined;
}

const START = /^\s*(?=[\d.])(\d*)(?:\.[\d.]*)?(?:$|(?=[\s;,])\s*[;,]?\s*(?:url\s*=\s*)?(["']?))/i;

export function parseRefresh(value: string): Refresh | undefined {
  const [start, seconds, quote] = START.exec(value) ?? [];
  if (start === undefined) return undefined;
  const rest = value.slice(start.length);
  const url = quote ? rest.split(quote, 1)[0] : rest;
  return { delay: Number(seconds), url: url?.trim() || undefined };
}
