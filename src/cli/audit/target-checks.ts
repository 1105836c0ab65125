/** The faults that show between a page and its canonical. */

import { type Finding, finding } from "../checks/finding.ts";
import type { Code } from "../checks/registry.ts";
import type { HttpClient } from "../fetch/client.ts";
import { type ContentPage, hasContent, type Page } from "../page/page.ts";
import { type Comparison, isSeenWhole } from "../similarity/compare.ts";
import type { Scope } from "../url/scope.ts";
import { fixFor } from "./fixes.ts";
import type { Setup } from "./setup.ts";

/** The pages that were fetched: a crawl's, or the few of `inspect`. */
export interface Seen {
  client: HttpClient;
  pageAt(url: string): Page | undefined;
}

/** The URL that a page points to instead of itself, by a redirect or its canonical. */
export function pointsAway({ url, redirect, canonical }: Page, scope: Scope): string | undefined {
  return redirect ?? (canonical && scope.key(canonical) !== scope.key(url) ? canonical : undefined);
}

export function saysSomethingElse(comparison: Comparison<ContentPage>, page: Page, target: Page): boolean {
  if (!hasContent(page) || !hasContent(target) || !isSeenWhole(page) || !isSeenWhole(target)) return false;
  return comparison.differs(page, target);
}

export function checkTarget(
  seen: Seen,
  comparison: Comparison<ContentPage>,
  page: Page,
  setup: Setup,
): Finding[] {
  const { canonical } = page;
  if (canonical === undefined || page.redirect) return [];
  const found = (code: Code, fault: string, goal: string): Finding =>
    finding(
      code,
      page,
      {
        fact: `The canonical ${canonical} ${fault}.`,
        detail: code === "different-content" ? `names ${canonical}` : `names ${canonical}, which ${fault}`,
      },
      fixFor(page, canonical, setup, goal),
    );
  const target = seen.pageAt(canonical);
  if (target === page) return [];
  const faults: Finding[] = [];
  // A URL that is forbidden to Google alone has been fetched.
  if (setup.scope.local(canonical) !== undefined && seen.client.isBlocked(canonical))
    faults.push(
      found("target-blocked", "is forbidden by robots.txt", "Allow that URL in robots.txt, or name another."),
    );
  if (!target) return faults;
  if (target.redirect)
    return [...faults, found("target-redirects", `redirects to ${target.redirect}`, "Name the final URL.")];
  if (target.status !== 200) {
    const fault =
      target.error === undefined ? `answers ${target.status}` : `cannot be fetched (${target.error})`;
    return [...faults, found("target-error", fault, "Name a URL that answers 200.")];
  }
  const onward = pointsAway(target, setup.scope);
  if (target.noindex)
    faults.push(found("target-noindex", "is noindex", "Remove that noindex, or name another page."));
  else if (onward)
    faults.push(found("chain", `names ${onward} in turn`, "Name one final URL on both pages."));
  if (saysSomethingElse(comparison, page, target)) {
    const fault = "says something else, so this page may drop out of search";
    faults.push(found("different-content", fault, "Make the page its own canonical."));
  }
  return faults;
}
