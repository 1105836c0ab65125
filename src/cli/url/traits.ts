/** Signs in a URL that it may be part of a crawler trap, such as a calendar or combinations of filters. */

export interface Traits {
  path: string;
  /** The first segment, without its numbers. */
  section: string;
  /** The URL without its numbers. */
  shape: string;
  /** Without the extension, which moves to the end when a filter is added to the path. */
  segments: string[];
  /** As `name=value`. */
  pairs: string[];
  /** It has a query, a date or many segments, so it may be one of an endless set of generated URLs. */
  generated: boolean;
  /** It names a file, as a static site's pages do, and has no year or count in it. */
  isFile: boolean;
}

const DATE = /(?:^|\D)\d{4}(?:[-/]?\d\d?){0,2}\/?$/;
const EXTENSION = /\.[a-z]{1,5}$/i;
const CALENDAR = /calendar|date|day|week|month|year/i;
/** A broken relative link repeats a segment without end, as in `/a/a/a/a`. Real paths may repeat one a few times. */
const MAX_REPEATS = 3;
/** Deeper paths are likely to be filters, as in `/shop/tea/green/loose`. */
const MAX_PLAIN_DEPTH = 3;

export function traitsOf(href: string): Traits {
  const { pathname, search } = new URL(href);
  const segments = pathname.replace(EXTENSION, "").split("/").filter(Boolean);
  const masked = (text: string): string => text.replace(/-?\d+/g, "0");
  const isDate = DATE.test(pathname) && /\d{4}[-/]\d|(?:19|2\d)\d\d[01]\d/.test(pathname);
  return {
    path: pathname,
    section: masked(segments[0] ?? ""),
    shape: masked(pathname + search),
    segments,
    pairs: search.slice(1).split("&").filter(Boolean),
    generated: search !== "" || isDate || segments.length > MAX_PLAIN_DEPTH,
    isFile: search === "" && EXTENSION.test(pathname) && !/\d{3}/.test(pathname),
  };
}

export function isGenerated(url: string): boolean {
  return traitsOf(url).generated;
}

export function repeatsItself(path: string): boolean {
  const segments = path.split("/").filter((segment) => /\D/.test(segment));
  return segments.some((segment) => segments.filter((other) => other === segment).length > MAX_REPEATS);
}

/** A date in the future suggests a calendar, because an archive ends today. */
export function isCalendar(url: string): boolean {
  const { pathname, search } = new URL(url);
  const year = Number(/(?<!\d)(2\d{3})[-/]\d/.exec(pathname + search)?.[1]);
  return CALENDAR.test(pathname + search) || year > new Date().getFullYear();
}
