/**
 * Counts the requests for each URL, in bounded memory. When it is full, it keeps the URLs that would be
 * fetched first and forgets the others. A forgotten URL that comes again is counted from 1.
 */
import { crc32 } from "node:zlib";
import { groupBy } from "../../resolve/maps.ts";
import { keyOf } from "../url/key.ts";
import { pathTemplateOf } from "../url/template.ts";

/** How many URLs are kept beyond those to fetch. They keep the counts right, and replace those that are skipped. */
const SPARE_URLS = 50_000;
/** 16 MB. Of 10 million URLs, 4% share their bit with another. */
const SEEN_BITS = 2 ** 27;

interface Entry {
  url: string;
  requests: number;
  /** The template of the path alone. */
  template: string;
  /** The query without its values. */
  parameters: string;
}

/** The first of each group, then the second of each, and so on. */
function takeTurns(groups: Iterable<Entry[]>): Entry[] {
  const turns: Entry[][] = [];
  for (const group of groups) {
    for (const [turn, entry] of group.entries()) {
      turns[turn] ??= [];
      turns[turn].push(entry);
    }
  }
  return turns.flat();
}

/** Templates take turns, and within a template its sets of parameters do. The most requested URL of each comes first. */
function spread(entries: readonly Entry[]): Entry[] {
  const byRequests = entries.toSorted((a, b) => b.requests - a.requests);
  const templates = [...groupBy(byRequests, (entry) => entry.template).values()];
  return takeTurns(templates.map((own) => takeTurns(groupBy(own, (entry) => entry.parameters).values())));
}

export class Tally {
  readonly #capacity: number;
  readonly #entries = new Map<string, Entry>();
  /** A bit for each URL's hash, so that a forgotten URL is not counted as a new one. */
  readonly #seen = new Uint8Array(SEEN_BITS / 8);
  #bitsSet = 0;
  /** Whether no URL has been forgotten. */
  isExact = true;

  constructor(toFetch: number) {
    this.#capacity = toFetch + SPARE_URLS;
  }

  /** How many different URLs were added. Unless it is exact, it may be a little too low. */
  get distinct(): number {
    return Math.max(this.#entries.size, this.#bitsSet);
  }

  add(url: string): void {
    const key = keyOf(url);
    const known = this.#entries.get(key);
    if (known) {
      known.requests++;
      return;
    }
    if (this.#entries.size >= this.#capacity * 2) this.#forget();
    this.#markSeen(key);
    const [, query = ""] = url.split("?", 2);
    this.#entries.set(key, {
      url,
      requests: 1,
      template: pathTemplateOf(url),
      parameters: query.replace(/=[^&]*/g, ""),
    });
  }

  /** The URLs that it still has, in the order in which to fetch them. */
  urls(): string[] {
    return spread([...this.#entries.values()]).map(({ url }) => url);
  }

  #markSeen(key: string): void {
    const bit = crc32(key) % SEEN_BITS;
    const [index, mask] = [Math.floor(bit / 8), 1 << (bit % 8)];
    const byte = this.#seen[index] ?? 0;
    if ((byte & mask) === 0) this.#bitsSet++;
    this.#seen[index] = byte | mask;
  }

  #forget(): void {
    const kept = new Set(spread([...this.#entries.values()]).slice(0, this.#capacity));
    for (const [key, entry] of this.#entries) if (!kept.has(entry)) this.#entries.delete(key);
    this.isExact = false;
  }
}
