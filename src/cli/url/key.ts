import { spell } from "../../resolve/escapes.ts";

/** One text for the spellings of a URL that RFC 3986 holds equal. */
export function keyOf(href: string): string {
  const { origin, pathname, search } = new URL(href);
  return origin + spell(pathname, "path") + spell(search, "query");
}
