/**
 * The URLs still to fetch. Kinds of URL take turns, and those that breed without end (calendars,
 * facets) are cut off, so that they cannot use up the page budget.
 */
import { entryOf } from "../../resolve/path-index.ts";

export interface Entry {
  url: string;
  depth: number;
  /** Links in a row that changed only numbers, and led to nothing else. */
  counted: number;
  /** It was reached by adding a parameter to a query, or from such a URL. */
  faceted: boolean;
  /** It was found on a page of its own kind that said nothing new. */
  suspect: boolean;
}

interface Traits {
  path: string;
  /** The first segment, without its numbers. */
  section: string;
  /** The URL without its numbers. */
  shape: string;
  depth: number;
  parameters: number;
  /** It has a form that programs make without end: a query, a date, or many segments. */
  generated: boolean;
}

const DATE = /(?:^|\D)\d{4}(?:[-/]?\d\d?){0,2}\/?$/;
const MAX_URL_LENGTH = 2000;
const MAX_REPEATS = 3;

function traitsOf(href: string): Traits {
  const { pathname, search, searchParams } = new URL(href);
  const segments = pathname.split("/").filter(Boolean);
  const masked = (text: string): string => text.replace(/-?\d+/g, "0");
  const isDate = DATE.test(pathname) && /\d{4}[-/]\d|(?:19|2\d)\d\d[01]\d/.test(pathname);
  return {
    path: pathname,
    section: masked(segments[0] ?? ""),
    shape: masked(pathname + search),
    depth: segments.length,
    parameters: searchParams.size,
    generated: search !== "" || isDate || segments.length > 3,
  };
}

function repeatsItself(path: string): boolean {
  const segments = path.split("/").filter((segment) => /\D/.test(segment));
  return segments.some((segment) => segments.filter((other) => other === segment).length > MAX_REPEATS);
}

export function seedEntry(url: string, depth = 0): Entry {
  return { url, depth, counted: 0, faceted: false, suspect: false };
}

export class Frontier {
  readonly #limit: number;
  /** Canonical targets and redirects, without which findings would stay unchecked. */
  readonly #urgent: Entry[] = [];
  /** By kind of URL. The first kind is next, and then goes to the back. */
  readonly #kinds = new Map<string, { entries: Entry[]; next: number }>();
  readonly #shapes = new Set<string>();
  readonly #facetsByPath = new Map<string, number>();
  readonly #barrenBySection = new Map<string, number>();

  /** `limit` is how far to go into a space that looks endless. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  addUrgent(entry: Entry): void {
    this.#urgent.push(entry);
  }

  add(entry: Entry): void {
    const { section, depth, parameters } = traitsOf(entry.url);
    const kind = `${section} ${depth} ${Math.min(parameters, 2)}`;
    entryOf(this.#kinds, kind, () => ({ entries: [] as Entry[], next: 0 })).entries.push(entry);
  }

  take(): Entry | undefined {
    if (this.#urgent.length > 0) return this.#urgent.pop();
    for (const [kind, queue] of this.#kinds) {
      this.#kinds.delete(kind);
      if (queue.next + 1 < queue.entries.length) this.#kinds.set(kind, queue);
      return queue.entries[queue.next++];
    }
    return undefined;
  }

  /** Entries for the new URLs on a page. `barren` says that the page had no new text. */
  childrenOf(parent: Entry, urls: readonly string[], barren: boolean): Entry[] {
    const from = traitsOf(parent.url);
    if (barren && from.generated)
      this.#barrenBySection.set(from.section, (this.#barrenBySection.get(from.section) ?? 0) + 1);
    const children = urls.map((url) => ({ url, ...traitsOf(url) }));
    // Page 30 of a blog still leads to new posts. Month 30 of a calendar leads only to more dates.
    const fruitful = children.some(
      ({ section, shape }) => section !== from.section || !this.#shapes.has(shape),
    );
    for (const { shape } of children) this.#shapes.add(shape);
    return children.map(({ url, section, path, parameters, generated }) => ({
      url,
      depth: parent.depth + 1,
      counted: !fruitful && (generated || barren) ? parent.counted + 1 : 0,
      faceted:
        path === from.path && (parent.faceted || (from.parameters > 0 && parameters > from.parameters)),
      suspect: barren && generated && from.generated && section === from.section,
    }));
  }

  /** Why an entry that has come up is not to be fetched, if it is not. */
  trapOf({ url, counted, faceted, suspect }: Entry): string | undefined {
    if (url.length > MAX_URL_LENGTH) return `it is over ${MAX_URL_LENGTH} characters long`;
    const { path, section } = traitsOf(url);
    if (repeatsItself(path)) return "its path repeats itself";
    const endless = "it looks like part of an endless calendar or facet space (see --max-variants)";
    if (counted > this.#limit / 2 || (suspect && (this.#barrenBySection.get(section) ?? 0) >= this.#limit))
      return endless;
    if (!faceted) return undefined;
    const facets = (this.#facetsByPath.get(path) ?? 0) + 1;
    this.#facetsByPath.set(path, facets);
    return facets > this.#limit ? endless : undefined;
  }
}
