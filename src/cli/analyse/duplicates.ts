/** Sets of pages that have the same content, and that no canonical consolidates. */
import type { Page } from "../page/page.ts";
import { computed } from "../snapshot/computed.ts";
import { finalUrl, pageAt, pointsAway } from "../snapshot/lookup.ts";
import { byUrl, type Snapshot } from "../snapshot/snapshot.ts";
import { comparisonOf } from "./comparison.ts";
import { likelyOriginal } from "./original.ts";

export interface DuplicateSet {
  original: Page;
  /** Why it is taken for the original. */
  why: string;
  /** One page for each other canonical, or without one. */
  copies: Page[];
}

/** The key of the URL that a page's canonical leads to in the end. A page without one stands for itself. */
function destinationOf(snapshot: Snapshot, page: Page): string | undefined {
  const { scope } = snapshot;
  const canonical = page.links.length === 0 ? page.url : page.canonical;
  if (page.noindex || canonical === undefined) return undefined;
  const url = finalUrl(snapshot, canonical, (step) => pointsAway(step, scope));
  if (url === undefined) return undefined;
  const target = pageAt(snapshot, url);
  // A broken canonical has a finding of its own.
  return !target || (target.status === 200 && !target.noindex) ? scope.key(url) : undefined;
}

/** One page for each destination: the destination itself, if it is among them. */
function onePerDestination(snapshot: Snapshot, pages: readonly Page[]): Page[] {
  const chosen = new Map<string, Page>();
  for (const page of pages) {
    const key = destinationOf(snapshot, page);
    if (key !== undefined && (!chosen.has(key) || snapshot.scope.key(page.url) === key))
      chosen.set(key, page);
  }
  return [...chosen.values()];
}

/** The first of `others` that competes with the page. The same text for two regions is what hreflang is for. */
export function competitorOf(snapshot: Snapshot, page: Page, others: readonly Page[]): Page | undefined {
  const alternates = new Set(page.alternates.map(({ url }) => snapshot.scope.key(url)));
  return others.find((other) => other !== page && !alternates.has(destinationOf(snapshot, other) ?? ""));
}

function setOf(snapshot: Snapshot, duplicates: readonly Page[]): DuplicateSet[] {
  const candidates = onePerDestination(snapshot, duplicates);
  const competing = new Set(
    candidates.flatMap((page) => {
      const competitor = competitorOf(snapshot, page, candidates);
      return competitor ? [page, competitor] : [];
    }),
  );
  if (competing.size === 0) return [];
  const { page: original, why } = likelyOriginal(snapshot, [...competing]);
  const copies = [...competing].filter((page) => page !== original).sort(byUrl);
  return [
    {
      original,
      why: why.join(", and ") || "none is a better choice, so the first in alphabetical order is taken",
      copies,
    },
  ];
}

export function pagesIn(sets: readonly DuplicateSet[]): number {
  return sets.reduce((sum, { copies }) => sum + copies.length + 1, 0);
}

/** The largest first. */
export const duplicateSetsOf = computed((snapshot): DuplicateSet[] =>
  comparisonOf(snapshot)
    .duplicates()
    .flatMap((pages) => setOf(snapshot, pages))
    .sort((a, b) => b.copies.length - a.copies.length || byUrl(a.original, b.original)),
);
