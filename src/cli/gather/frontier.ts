/**
 * The URLs still to fetch. URL templates take turns, and those that go on without end (calendars,
 * facets) are cut off, so that they cannot use up the page budget.
 */
import { entryOf } from "../../resolve/maps.ts";
import { pathTemplateOf } from "../url/template.ts";
import { isCalendar, repeatsItself, type Traits, traitsOf } from "../url/traits.ts";

export interface Entry {
  url: string;
  depth: number;
  /** How many links in a row led here that changed only a number, as in a calendar. */
  counted: number;
  /** The listing that it narrows, if it was reached by adding a filter, or from such a URL. */
  facetOf: string | undefined;
  /** It was found on a page like itself that had no new content. */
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

/** By URL template. The first is next, and then goes to the back. */
type Queues = Map<string, { entries: Entry[]; next: number }>;

function addTo(queues: Queues, template: string, entry: Entry): void {
  entryOf(queues, template, () => ({ entries: [] as Entry[], next: 0 })).entries.push(entry);
}

function takeFrom(queues: Queues): Entry | undefined {
  for (const [template, queue] of queues) {
    queues.delete(template);
    if (queue.next + 1 < queue.entries.length) queues.set(template, queue);
    return queue.entries[queue.next++];
  }
  return undefined;
}

export class Frontier {
  readonly #limit: number;
  /** Canonical targets and redirects, without which findings would stay unchecked. */
  readonly #urgent: Entry[] = [];
  /** The user's lists, in their order. */
  readonly #listed: Queues = new Map();
  readonly #plain: Queues = new Map();
  readonly #generated: Queues = new Map();
  /** The links of noindex pages, which mostly lead to more such pages. */
  readonly #late: Queues = new Map();
  #turn = 0;
  readonly #shapes = new Set<string>();
  /** By listing: how many requests its facets have used, and the filters that they have tried. */
  readonly #facets = new Map<string, { cost: number; pairs: Set<string> }>();
  /** Where each segment has stood in the paths of its section. */
  readonly #positions = new Map<string, Set<number>>();
  readonly #staleBySection = new Map<string, number>();

  /** `limit` is how far to go into a space that looks endless. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  addUrgent(entry: Entry): void {
    this.#urgent.push(entry);
  }

  addListed(entry: Entry): void {
    addTo(this.#listed, "", entry);
  }

  add(entry: Entry, isLate: boolean): void {
    const { pairs, generated } = traitsOf(entry.url);
    // Filters combine without end, so all URLs of a path template with several parameters share one turn.
    const template = `${pathTemplateOf(entry.url)} ${Math.min(pairs.length, 2)}`;
    const queues = isLate ? this.#late : generated ? this.#generated : this.#plain;
    addTo(queues, template, entry);
  }

  /** Whether every waiting URL looks generated, as those of a calendar do. */
  get hasOnlyGenerated(): boolean {
    return this.#urgent.length === 0 && this.#listed.size === 0 && this.#plain.size === 0;
  }

  get hasOnlyLate(): boolean {
    return this.hasOnlyGenerated && this.#generated.size === 0;
  }

  take(): Entry | undefined {
    if (this.#urgent.length > 0) return this.#urgent.pop();
    if (this.#listed.size > 0) return takeFrom(this.#listed);
    const isGeneratedsTurn = ++this.#turn % GENERATED_EVERY === 0;
    return (
      (isGeneratedsTurn && takeFrom(this.#generated)) ||
      takeFrom(this.#plain) ||
      takeFrom(this.#generated) ||
      takeFrom(this.#late)
    );
  }

  /** Entries for the new URLs on a page. `isStale` says that the page had no new content. */
  childrenOf(parent: Entry, urls: readonly string[], isStale: boolean): Entry[] {
    const from = traitsOf(parent.url);
    const children = urls.map((url) => ({ url, ...traitsOf(url) }));
    // Page 30 of a blog still leads to new posts. Month 30 of a calendar leads only to more dates.
    const leadsOut = children.some(({ section }) => section !== from.section);
    const leadsToNew = leadsOut || children.some(({ shape }) => !this.#shapes.has(shape));
    const isIdle = isStale && !leadsOut;
    if (isIdle && from.generated)
      this.#staleBySection.set(from.section, (this.#staleBySection.get(from.section) ?? 0) + 1);
    // A facet that leads to new products does not count towards the limit.
    if (parent.facetOf)
      this.#facetsOf(parent.facetOf).cost += leadsOut ? -1 : isStale ? NEW_TEXT_BONUS - 1 : 0;
    // A thread or a comic goes on page by page with new text, and --max-depth bounds it.
    const isSerial = !isStale && children.length <= 2 && !isCalendar(parent.url);
    for (const child of children) this.#note(child);
    return children.map((child) => ({
      url: child.url,
      depth: parent.depth + 1,
      counted: !leadsToNew && !isSerial && (child.generated || isStale) ? parent.counted + 1 : 0,
      facetOf: this.#listingOf(child, from, parent),
      // A manual's untranslated copies have no new content either, but static files are finite, so they are followed.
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
    // Filters in a path can come in any order, as in /shop/red/large and /shop/large/red.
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

  /** Why the next entry should be skipped, or `undefined` if it should be fetched. */
  trapOf({ url, counted, facetOf, suspect }: Entry): string | undefined {
    if (url.length > MAX_URL_LENGTH) return `it is over ${MAX_URL_LENGTH} characters long`;
    const { path, section, pairs } = traitsOf(url);
    if (repeatsItself(path)) return "its path repeats itself";
    const endless = "it seems to be part of an endless calendar or set of filters (see --max-variants)";
    if (counted > this.#limit / 2 || (suspect && (this.#staleBySection.get(section) ?? 0) >= this.#limit))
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
