/** Finds things in a snapshot, by any spelling of their URL. */
import type { Page } from "../page/page.ts";
import type { Scope } from "../url/scope.ts";
import type { Inbound, Snapshot } from "./snapshot.ts";

const NO_LINKS: Inbound = { count: 0, from: [] };

export function pageAt({ pages, scope }: Snapshot, url: string): Page | undefined {
  // Most URLs are spelled as their key, and that spares parsing them.
  return pages.get(url) ?? pages.get(scope.key(url));
}

export function linksTo({ inbound, scope }: Snapshot, url: string): Inbound {
  return inbound.get(scope.key(url)) ?? NO_LINKS;
}

export function isInSitemap({ sitemaps, scope }: Snapshot, url: string): boolean {
  return sitemaps.listed.has(scope.key(url));
}

/** The URL that a page points to instead of itself, by a redirect or its canonical. */
export function pointsAway({ url, redirect, canonical }: Page, scope: Scope): string | undefined {
  if (redirect) return redirect;
  return canonical && canonical !== url && scope.key(canonical) !== scope.key(url) ? canonical : undefined;
}

/**
 * The URL at which the steps from `url` end. `step` gives a page's next URL, such as its redirect.
 * `undefined` if the steps go in a circle.
 */
export function finalUrl(
  snapshot: Snapshot,
  url: string,
  step: (page: Page) => string | undefined,
): string | undefined {
  const passed = new Set<Page>();
  let current = url;
  for (;;) {
    const page = pageAt(snapshot, current);
    const next = page && step(page);
    if (!page || next === undefined) return current;
    if (passed.has(page)) return undefined;
    passed.add(page);
    current = next;
  }
}

/** The URL at which a visitor to `url` arrives. `undefined` if the redirects go in a loop. */
export function afterRedirects(snapshot: Snapshot, url: string): string | undefined {
  return finalUrl(snapshot, url, ({ redirect }) => redirect);
}
