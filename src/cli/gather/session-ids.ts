/** Notices a session id that a site makes anew for each request and adds to its links, so that no URL repeats. */

import { entryOf, groupBy } from "../../resolve/maps.ts";
import { withoutSessionId } from "../../resolve/path.ts";
import { isTracker } from "../../resolve/tracking.ts";

/** With one value on this many paths, and on most links, a parameter belongs to the visit and not to the page. */
const MIN_PATHS = 3;
/** A parameter is a session id once this many pages have each given it a new value. */
const MIN_VALUES = 5;
/** How often one URL is fetched with different session ids: enough for `suggest` to compare them. */
const VISITS = 2;

export class SessionIds {
  readonly #values = new Map<string, Set<string>>();
  /** By URL without its session ids. */
  readonly #visits = new Map<string, number>();

  learn(page: string, links: readonly string[]): void {
    const own = new URL(page).searchParams;
    const pairs = links.flatMap((link) => {
      if (!link.includes("?")) return [];
      const { pathname, searchParams } = new URL(link);
      return [...searchParams].map(([name, value]) => ({ name, value, pathname }));
    });
    for (const [name, uses] of groupBy(pairs, (pair) => pair.name)) {
      const [value = "", other] = new Set(uses.map((use) => use.value));
      const isSpread =
        new Set(uses.map((use) => use.pathname)).size >= MIN_PATHS && uses.length > links.length * 0.75;
      if (isTracker(name.toLowerCase()) || (isSpread && other === undefined && value !== own.get(name)))
        entryOf(this.#values, name, () => new Set()).add(value);
    }
  }

  /** Counts a visit, and says whether the URL has been fetched often enough with other session ids. */
  isSpent(href: string): boolean {
    const url = new URL(href);
    const path = withoutSessionId(url.pathname);
    const kept = [...url.searchParams].filter(([name]) => (this.#values.get(name)?.size ?? 0) < MIN_VALUES);
    if (path === url.pathname && kept.length === url.searchParams.size) return false;
    const stem = `${path}?${kept}`;
    const visits = (this.#visits.get(stem) ?? 0) + 1;
    this.#visits.set(stem, visits);
    return visits > VISITS;
  }
}
