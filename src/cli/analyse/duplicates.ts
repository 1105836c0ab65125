/** Sets of pages that say the same, and that no canonical joins. */

import { pointsAway } from "../audit/target-checks.ts";
import { type Finding, finding } from "../checks/finding.ts";
import type { Crawl } from "../gather/crawl.ts";
import { type ContentPage, type Page, pathOf } from "../page/page.ts";
import type { Comparison } from "../similarity/compare.ts";
import { templateOf } from "../url/template.ts";
import { namedByOrigin } from "./changes.ts";
import { likelyOriginal } from "./original.ts";

export interface CopySet {
  original: Page;
  /** Why it is taken for the original. */
  why: string;
  /** One page for each other canonical, or without one. */
  copies: Page[];
  advice: string;
  findings: Finding[];
}

/** A page, and where its canonical leads in the end. */
type Claim = [key: string, page: Page];

const MAX_HOPS = 10;

/** `undefined` if the canonical is broken, which has a finding of its own. A page without one stands for itself. */
function finalKey(crawl: Crawl, page: Page): string | undefined {
  const { scope } = crawl.client;
  if (page.noindex) return undefined;
  let url = page.links.length === 0 ? page.url : page.canonical;
  for (let hops = 0; url !== undefined && hops < MAX_HOPS; hops++) {
    const target = crawl.pageAt(url);
    const onward = target && pointsAway(target, scope);
    if (!onward) return !target || (target.status === 200 && !target.noindex) ? scope.key(url) : undefined;
    url = onward;
  }
  return undefined;
}

function claimsOf(crawl: Crawl, pages: readonly Page[]): Claim[] {
  const claims = new Map<string, Page>();
  for (const page of pages) {
    const key = finalKey(crawl, page);
    if (key !== undefined && (!claims.has(key) || crawl.client.scope.key(page.url) === key))
      claims.set(key, page);
  }
  return [...claims];
}

/** The first of `claims` that competes with this one. The same text for two regions is what hreflang is for. */
function rivalOf(crawl: Crawl, [key, page]: Claim, claims: readonly Claim[]): Page | undefined {
  const translations = new Set([key, ...page.alternates.map(({ url }) => crawl.client.scope.key(url))]);
  return claims.find(([other]) => !translations.has(other))?.[1];
}

/** Whether the paths differ only in the folder of their language. */
function areOnePageInLanguages(pages: readonly Page[]): boolean {
  const rests = pages.map((page) => {
    const at = templateOf(page.url).split("/").indexOf("{lang}");
    return pathOf(page)
      .split("/")
      .filter((_, place) => place !== at)
      .join("/");
  });
  return new Set(rests).size === 1;
}

/**
 * Under `--preview`: whether the origin's own canonicals name one page, where the Worker's do not.
 * Not if that is another page of the site, as where a list's pages name the first: they should not win.
 */
function wereJoined(crawl: Crawl, pages: readonly Page[]): boolean {
  const { scope } = crawl.client;
  const [named, ...others] = new Set(pages.map((page) => scope.key(namedByOrigin(page) ?? page.url)));
  if (named === undefined || others.length > 0) return false;
  const { pathname, search } = new URL(named);
  const target = crawl.pageAt(scope.given.origin + pathname + search);
  return target === undefined || pages.includes(target);
}

function adviceFor(crawl: Crawl, pages: readonly Page[]): string {
  if (wereJoined(crawl, pages))
    return "The origin's canonicals join these copies, and the Worker replaces them. Let the origin's win with `existing = \"normalize\"`, for the site or on a route.";
  const paths = new Set(pages.map(pathOf));
  if (paths.size === 1)
    return "Only parameters part these copies. Give them one canonical with `exclude` or `defaults`: `suggest` finds which.";
  if (areOnePageInLanguages(pages))
    return "One text is served in several languages' folders, untranslated. Translate the copies, or make each name its original: in the origin's template, or with `overrides import`.";
  return "Make each copy name its original: in the origin's template, or with a path setting, a route or overrides. `suggest` finds which.";
}

/** One finding for each canonical that the copies are split between. A page without one is `missing` already. */
function findingsFor(crawl: Crawl, claims: readonly Claim[], advice: string): Finding[] {
  const named = claims.filter(([, { canonical }]) => canonical !== undefined);
  const more = named.length > 2 ? ` (${named.length} canonicals in all)` : "";
  return named.flatMap((claim) => {
    const [, page] = claim;
    const rival = rivalOf(crawl, claim, named);
    const fact = `It says the same as ${rival?.url}, whose canonical is ${rival?.canonical}, not ${page.canonical}${more}.`;
    return rival ? finding("duplicate-content", page, { fact }, { advice }) : [];
  });
}

function setOf(crawl: Crawl, pages: readonly Page[]): CopySet[] {
  const claims = claimsOf(crawl, pages);
  const rivals = new Set(
    claims.flatMap((claim) => {
      const rival = rivalOf(crawl, claim, claims);
      return rival ? [claim[1], rival] : [];
    }),
  );
  if (rivals.size === 0) return [];
  const { page: original, why } = likelyOriginal(crawl, [...rivals]);
  const copies = [...rivals].filter((page) => page !== original).sort((a, b) => (a.url < b.url ? -1 : 1));
  const advice = adviceFor(crawl, [...rivals]);
  // With the original first, each copy's message names it.
  claims.sort(([, a], [, b]) => Number(b === original) - Number(a === original));
  const reasons = why.join(", and ") || "nothing sets one apart, so it is the first by name";
  return [{ original, why: reasons, copies, advice, findings: findingsFor(crawl, claims, advice) }];
}

export function pagesIn(sets: readonly CopySet[]): number {
  return sets.reduce((sum, { copies }) => sum + copies.length + 1, 0);
}

/** The largest first. */
export function findCopySets(crawl: Crawl, comparison: Comparison<ContentPage>): CopySet[] {
  return comparison
    .duplicates()
    .flatMap((pages) => setOf(crawl, pages))
    .sort((a, b) => b.copies.length - a.copies.length || (a.original.url < b.original.url ? -1 : 1));
}
