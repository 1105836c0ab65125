/** Every URL that a crawl has met: how far it has come, and what links to it. */
import type { Scope } from "../url/scope.ts";

/** A URL moves on in this list, unless the plan has a reason to queue it anew. */
const STAGES = ["met", "late", "waiting", "urgent", "taken"] as const;
export type Stage = (typeof STAGES)[number];

export interface UrlRecord {
  /** Where it is fetched. */
  url: string;
  key: string;
  stage: Stage;
  /** How many other pages link to it, and the first of them. */
  inbound: number;
  linkedFrom: string | undefined;
}

export function hasReached({ stage }: UrlRecord, other: Stage): boolean {
  return STAGES.indexOf(stage) >= STAGES.indexOf(other);
}

export class UrlRegistry {
  /** How many links were not noted, because it was full. */
  dropped = 0;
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
    const known: UrlRecord = {
      url: key === url ? key : url,
      key,
      stage: "met",
      inbound: 0,
      linkedFrom: undefined,
    };
    this.#byKey.set(key, known);
    return known;
  }

  noteAll(hrefs: readonly string[]): Set<UrlRecord> {
    return new Set(hrefs.flatMap((href) => this.note(href) ?? []));
  }
}
