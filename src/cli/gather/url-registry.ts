/** Every URL that a crawl has met: how far it has come, and what links to it. */
import { entryOf } from "../../resolve/maps.ts";
import type { Scope } from "../url/scope.ts";

/**
 * A URL moves on in this list, unless the scheduler has a reason to queue it again. The four in the middle are
 * queues, from the last to be served to the first: links of noindex pages, other links and sitemap entries,
 * the user's lists, and the targets of canonicals and redirects.
 */
const STAGES = ["met", "late", "waiting", "listed", "urgent", "taken"] as const;
export type Stage = (typeof STAGES)[number];

/** Enough to find the template that writes a link. */
export const MAX_LINKING_PAGES = 5;

export interface UrlRecord {
  /** Where it is fetched. */
  url: string;
  key: string;
  stage: Stage;
}

export function hasReached({ stage }: UrlRecord, other: Stage): boolean {
  return STAGES.indexOf(stage) >= STAGES.indexOf(other);
}

export class UrlRegistry {
  /** How many links were not noted, because it was full. */
  dropped = 0;
  /** By key. */
  readonly inbound = new Map<string, { count: number; from: string[] }>();
  readonly #scope: Scope;
  readonly #capacity: number;
  readonly #byKey = new Map<string, UrlRecord>();

  constructor(scope: Scope, capacity: number) {
    this.#scope = scope;
    this.#capacity = capacity;
  }

  get size(): number {
    return this.#byKey.size;
  }

  find(href: string): UrlRecord | undefined {
    // Most links are spelled as their key, and that spares parsing them.
    return this.#byKey.get(href) ?? this.#byKey.get(this.#scope.key(href));
  }

  /** `undefined` for a URL on another host, or when it is full and the URL is not `needed`. */
  note(href: string, needed = false): UrlRecord | undefined {
    const found = this.find(href);
    if (found) return found;
    const url = this.#scope.local(href);
    if (!url) return undefined;
    if (!needed && this.size >= this.#capacity) {
      this.dropped++;
      return undefined;
    }
    const key = this.#scope.key(url);
    // Equal texts share one string, which saves much memory at 100,000 pages.
    const record: UrlRecord = { url: key === url ? key : url, key, stage: "met" };
    this.#byKey.set(key, record);
    return record;
  }

  noteAll(hrefs: readonly string[]): Set<UrlRecord> {
    return new Set(hrefs.flatMap((href) => this.note(href) ?? []));
  }

  noteLink(from: string, to: UrlRecord): void {
    const links = entryOf(this.inbound, to.key, () => ({ count: 0, from: [] as string[] }));
    links.count++;
    if (links.from.length < MAX_LINKING_PAGES) links.from.push(from);
  }
}
