/** How URLs number the pages of a list: `?page=2`, `?offset=20`, `/page/2`, `/page-2` or `/2`. */
import { splitQuery, writeQuery } from "../../resolve/query.ts";

/** Words for a page's number, which counts from 1. */
const PAGE_WORDS = "p|pg|page[ds]?|pagenum|seite";
/** Words for the position of a page's first row, which counts from 0. */
const OFFSET_WORDS = "start|offset|ofs|skip";

/** The word alone, or as a part of a name such as `product-page`. */
function asPartOfName(words: string): RegExp {
  return new RegExp(`(?:^|[-_])(?:${words})(?:$|[-_])`, "i");
}

const PAGE_PARAMETER = asPartOfName(PAGE_WORDS);
const OFFSET_PARAMETER = asPartOfName(OFFSET_WORDS);
/** `/p/7` and `/pages/7` are as often a product or an article, so fewer words count in a path. */
const PATH_WORDS = "page|seite";
const PAGE_SEGMENT = new RegExp(`^(?:${PATH_WORDS})$`, "i");
const PAGE_IN_PATH = new RegExp(`\\b(?:${PATH_WORDS})[/-]?(\\d+)/?$`, "i");
/** Any ending that may be a page's number. A bare number of four digits is a year or an id. */
const POSSIBLE_PAGE_IN_PATH = new RegExp(`(?:/(?:${PATH_WORDS}|p)[/-]?\\d+|/\\d{1,3})?/?$`, "i");

export function isPageParameter(name: string): boolean {
  return PAGE_PARAMETER.test(name) || OFFSET_PARAMETER.test(name);
}

/** The value that asks for the first page by convention, if the parameter is for pagination. */
export function firstPageValueOf(name: string): "0" | "1" | undefined {
  if (OFFSET_PARAMETER.test(name)) return "0";
  return PAGE_PARAMETER.test(name) ? "1" : undefined;
}

/** The `page` of `/blog/page/2`. */
export function isPageSegment(segment: string): boolean {
  return PAGE_SEGMENT.test(segment);
}

/** Whether `url` asks for a page of a list that `other` does not ask for. */
export function asksForOtherPage(url: string, other: string): boolean {
  const [own, others] = [new URL(url), new URL(other)];
  const inPath = PAGE_IN_PATH.exec(own.pathname)?.[1];
  if (inPath !== undefined && inPath !== (PAGE_IN_PATH.exec(others.pathname)?.[1] ?? "1")) return true;
  return [...own.searchParams].some(
    ([name, value]) =>
      isPageParameter(name) && value !== (others.searchParams.get(name) ?? firstPageValueOf(name)),
  );
}

/** The URL of the list's first page. */
export function withoutPageNumber(url: string): string {
  const { origin, pathname, search } = new URL(url);
  const slash = pathname.endsWith("/") ? "/" : "";
  const path = pathname.replace(new RegExp(`/${PAGE_IN_PATH.source}`, "i"), slash) || "/";
  const pairs = splitQuery(search.slice(1)).filter(({ name }) => !isPageParameter(name));
  return origin + path + writeQuery(pairs);
}

/** Whether two URLs may show one list: their paths are equal but for a page's number. */
export function mayBeOneList(url: string, other: string): boolean {
  const listOf = (one: string): string => new URL(one).pathname.replace(POSSIBLE_PAGE_IN_PATH, "");
  return listOf(url) === listOf(other);
}
