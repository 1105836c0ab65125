/**
 * The URLs still to fetch. Kinds of URL take turns, and those that breed without end (calendars,
 * facets) are cut off, so that they cannot use up the page budget.
 */
import { entryOf } from "../../resolve/maps.ts";
import { isCalendar, repeatsItself, type Traits, traitsOf } from "../url/traits.ts";

export interface Entry {
  url: string;
  depth: number;
  /** Links in a row that changed only numbers, and led to nothing else. */
  counted: number;
  /** The listing that it narrows, if it was reached by adding a filter, or from such a URL. */
  facetOf: string | undefined;
  /** It was found on a page of its own kind that said nothing new. */
  suspect: boolean;
}

/** Facets that bring new text are followed this many times further. */
const NEW_TEXT_BONUS = 2;
/** More parameters than this are filters that pile up, whatever their values. */
const MAX_PAGE_PAIRS = 3;
/** While plain URLs wait, generated ones get one turn in this many. */
const GENERATED_EVERY = 5;
const MAX_URL_LENGTH = 2000;

export function seedEntry(url: string, depth = 0): Entry {
  return { url, depth, counted: 0, facetOf: undefined, suspect: false };
}

/** By kind of URL. The first kind is next, and then goes to the back. */
type Kinds = Map<string, { entries: Entry[]; next: number }>;

function takeFrom(kinds: Kinds): Entry | undefined {
  for (const [kind, queue] of kinds) {
    kinds.delete(kind);
    if (queue.next + 1 < queue.entries.length) kinds.set(kind, queue);
    return queue.entries[queue.next++];
  }
  return undefined;
}

export class Frontier {
  readonly #limit: number;
  /** Canonical targets and redirects, without which findings would stay unchecked. */
  readonly #urgent: Entry[] = [];
  readonly #plain: Kinds = new Map();
  readonly #generated: Kinds = new Map();
  /** The links of noindex pages, which mostly lead to more of their kind. */
  readonly #late: Kinds = new Map();
  #turn = 0;
  readonly #shapes = new Set<string>();
  /** By listing: what its facets have cost, and the filters that they have tried. */
  readonly #facets = new Map<string, { cost: number; pairs: Set<string> }>();
  /** Where each segment has stood in the paths of its section. */
  readonly #positions = new Map<string, Set<number>>();
  readonly #barrenBySection = new Map<string, number>();

  /** `limit` is how far to go into a space that looks endless. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  addUrgent(entry: Entry): void {
    this.#urgent.push(entry);
  }

  add(entry: Entry, isLate: boolean): void {
    const { section, segments, pairs, generated } = traitsOf(entry.url);
    const kind = `${section} ${segments.length} ${Math.min(pairs.length, 2)}`;
    const kinds = isLate ? this.#late : generated ? this.#generated : this.#plain;
    entryOf(kinds, kind, () => ({ entries: [] as Entry[], next: 0 })).entries.push(entry);
  }

  /** Whether all that waits has a form that programs make without end. */
  get hasOnlyGenerated(): boolean {
    return this.#urgent.length === 0 && this.#plain.size === 0;
  }

  get hasOnlyLate(): boolean {
    return this.hasOnlyGenerated && this.#generated.size === 0;
  }

  take(): Entry | undefined {
    if (this.#urgent.length > 0) return this.#urgent.pop();
    const isGeneratedsTurn = ++this.#turn % GENERATED_EVERY === 0;
    return (
      (isGeneratedsTurn && takeFrom(this.#generated)) ||
      takeFrom(this.#plain) ||
      takeFrom(this.#generated) ||
      takeFrom(this.#late)
    );
  }

  /** Entries for the new URLs on a page. `barren` says that the page had no new text. */
  childrenOf(parent: Entry, urls: readonly string[], barren: boolean): Entry[] {
    const from = traitsOf(parent.url);
    const children = urls.map((url) => ({ url, ...traitsOf(url) }));
    // Page 30 of a blog still leads to new posts. Month 30 of a calendar leads only to more dates.
    const leadsOut = children.some(({ section }) => section !== from.section);
    const fruitful = leadsOut || children.some(({ shape }) => !this.#shapes.has(shape));
    const isIdle = barren && !leadsOut;
    if (isIdle && from.generated)
      this.#barrenBySection.set(from.section, (this.#barrenBySection.get(from.section) ?? 0) + 1);
    // A facet that leads to new products gets its cost back.
    if (parent.facetOf)
      this.#facetsOf(parent.facetOf).cost += leadsOut ? -1 : barren ? NEW_TEXT_BONUS - 1 : 0;
    // A thread or a comic goes on page by page with new text, and --max-depth bounds it.
    const isSerial = !barren && children.length <= 2 && !isCalendar(parent.url);
    for (const child of children) this.#note(child);
    return children.map((child) => ({
      url: child.url,
      depth: parent.depth + 1,
      counted: !fruitful && !isSerial && (child.generated || barren) ? parent.counted + 1 : 0,
      facetOf: this.#listingOf(child, from, parent),
      // A manual's untranslated copies say nothing new either, but their files have an end.
      suspect: isIdle && child.generated && from.generated && !child.isFile,
    }));
  }

  #note({ shape, section, segments }: Traits): void {
    this.#shapes.add(shape);
    segments.forEach((segment, at) => {
      if (/\D/.test(segment)) entryOf(this.#positions, `${section}/${segment}`, () => new Set()).add(at);
    });
  }

  #listingOf(child: Traits, from: Traits, parent: Entry): string | undefined {
    const { path, section, segments, pairs } = child;
    if (path === from.path)
      return parent.facetOf ?? (from.pairs.length > 0 && pairs.length > from.pairs.length ? path : undefined);
    // Filters in a path move about in it, as in /shop/red/large and /shop/large/red.
    const movable = segments.filter(
      (segment) => (this.#positions.get(`${section}/${segment}`)?.size ?? 0) > 1,
    );
    const narrows =
      parent.facetOf !== undefined || from.segments.every((segment) => segments.includes(segment));
    return section === from.section && narrows && new Set(movable).size > 1 ? `/${section}/*` : undefined;
  }

  #facetsOf(listing: string): { cost: number; pairs: Set<string> } {
    return entryOf(this.#facets, listing, () => ({ cost: 0, pairs: new Set() }));
  }

  /** Why an entry that has come up is not to be fetched, if it is not. */
  trapOf({ url, counted, facetOf, suspect }: Entry): string | undefined {
    if (url.length > MAX_URL_LENGTH) return `it is over ${MAX_URL_LENGTH} characters long`;
    const { path, section, pairs } = traitsOf(url);
    if (repeatsItself(path)) return "its path repeats itself";
    const endless = "it looks like part of an endless calendar or facet space (see --max-variants)";
    if (counted > this.#limit / 2 || (suspect && (this.#barrenBySection.get(section) ?? 0) >= this.#limit))
      return endless;
    if (facetOf === undefined) return undefined;
    const facets = this.#facetsOf(facetOf);
    // A site that serves all from /index.php has new values without end, and they are its pages.
    const known = facets.pairs.size;
    for (const pair of pairs) facets.pairs.add(pair);
    if (facets.pairs.size > known && pairs.length <= MAX_PAGE_PAIRS) return undefined;
    if (facets.cost >= this.#limit * NEW_TEXT_BONUS) return endless;
    facets.cost++;
    return undefined;
  }
}
