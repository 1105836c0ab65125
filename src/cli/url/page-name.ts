/** What a URL calls its page, wherever on the site it puts it. */
import { decode } from "../../resolve/escapes.ts";

export function segmentsOf(url: string): string[] {
  return new URL(url).pathname.split("/").filter(Boolean);
}

/** The last segment, without an index file, an extension or its case. */
export function nameOf(url: string): string {
  const path = decode(new URL(url).pathname).toLowerCase();
  const stem = path.replace(/(?:\/(?:index|default))?(?:\.\w+)?(?:;[^/]*)?\/*$/, "");
  return stem.slice(stem.lastIndexOf("/") + 1);
}

/** Whether both URLs call their page by one name, be it in the path or in a parameter. */
export function shareName(a: string, b: string): boolean {
  const isInQuery = (name: string, url: string): boolean =>
    [...new URL(url).searchParams.values()].some((value) => value.toLowerCase().split("/").at(-1) === name);
  return nameOf(a) === nameOf(b) || isInQuery(nameOf(a), b) || isInQuery(nameOf(b), a);
}
