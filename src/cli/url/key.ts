import { spell } from "../../resolve/escapes.ts";

/** One text for the spellings of a URL that RFC 3986 holds equal. */
export function keyOf(href: string): string {
  const { origin, pathname, search } = new URL(href);
  return origin + spell(pathname, "path") + spell(search, "query");
}

/** Whether two lists hold the same URLs, in any order and spelling. */
export function areSameUrls(urls: readonly string[], others: readonly string[]): boolean {
  const [a, b] = [urls, others].map((list) => [...new Set(list.map(keyOf))].sort().join(" "));
  return a === b;
}

export function pathAndQuery(url: string): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}
