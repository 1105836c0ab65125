/** Exceptions to `normalize`, for the pages on which the origin's canonical cannot be kept. */
import { groupBy } from "../../../resolve/maps.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import { count } from "../../io/output.ts";
import { pairsLost, pathAndQuery } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { type Rule, settingName } from "../verify/rule.ts";
import type { Assessment } from "../verify/verifier.ts";
import { literalRoute } from "./pattern.ts";
import { exactPattern, sectionOf, sectionPattern, shapeOf, shapePattern } from "./scopes.ts";

/** A rule that may repair faults, and what to say for it. */
export interface Fix extends Rule {
  kind: string;
  name: string;
  reason: string;
}

/** More faults than this in one place are a template's, and pages that were not seen have them too. */
const FEW = 2;

/** The parameters that the origin's canonical dropped from the page's own path. */
export function restoring({ replay }: Draft, faults: readonly Assessment[]): Fix[] {
  const names = faults.flatMap(({ page, canonical }) =>
    replay.routePath(page.url) === replay.routePath(canonical)
      ? pairsLost(replay.resolved(page.url), canonical).map(({ name }) => name.toLowerCase())
      : [],
  );
  // A number inside a name counts the lists on a page, as in `query-1-page`.
  const patterns = names
    .filter((name) => name && !isTracker(name))
    .map((name) => settingName(name).replace(/(?<=[a-z][-_])\d+(?=[-_][a-z])/g, "*"));
  return [...groupBy(patterns, (name) => name)].map(([name, uses]) => ({
    settings: { restore: [name] },
    kind: "restore",
    name,
    reason: `the origin's canonical drops it on ${count(uses.length, "URL")}, where it may select the page.`,
  }));
}

/** A route from each URL that the origin names to where it redirects, if they are few. */
export async function skippingRedirects(
  { prober, replay }: Draft,
  faults: readonly Assessment[],
): Promise<Fix[]> {
  const named = new Set(
    faults.filter(({ trial }) => trial?.outcome === "redirect").map(({ canonical }) => canonical),
  );
  const fixes: Fix[] = [];
  for (const url of named.size > FEW ? [] : named) {
    const redirect = (await prober.pageAt(url))?.redirect;
    const end = redirect?.startsWith("http") ? prober.crawl.client.scope.local(redirect) : undefined;
    const route = end && literalRoute(replay, url, end);
    if (!route) continue;
    const reason = `the canonical ${pathAndQuery(url)} is a redirect to ${pathAndQuery(end)}.`;
    fixes.push({ settings: { routes: [route] }, kind: "routes", name: route.path, reason });
  }
  return fixes;
}

/** A list's further pages will have the fault of its second. */
function lonePattern(path: string): string {
  return /\/page\/\d+\/?$/.test(path) ? shapePattern([path]) : exactPattern(path);
}

/** The patterns that cover these paths, and as few others as may be. */
function patternsFor(faulty: readonly string[], all: readonly string[]): string[] {
  const sizes = groupBy(all, sectionOf);
  const patterns = [...groupBy(faulty, sectionOf)].flatMap(([section, paths]) => {
    const shapes = [...groupBy(paths, shapeOf).values()];
    const isMost = paths.length > (sizes.get(section)?.length ?? 0) / 2;
    if (paths.length > 1 && isMost) return sectionPattern(paths[0] ?? "");
    return shapes.flatMap((some) => (some.length > FEW ? shapePattern(some) : some.map(lonePattern)));
  });
  // Each page at the top is a section to itself.
  const atTop = patterns.filter((pattern) => /^\/[^/]+$/.test(pattern));
  return atTop.length > FEW * 2 ? ["/*", ...patterns.filter((one) => !atTop.includes(one))] : patterns;
}

/** Routes that replace the origin's canonicals, or, if `isOff`, that leave the pages alone. */
export function marking({ replay, pages }: Draft, faults: readonly Assessment[], isOff = false): Fix[] {
  const pathsOf = (urls: readonly string[]): string[] => [
    ...new Set(urls.map((url) => replay.routePath(url))),
  ];
  const faulty = pathsOf(faults.map(({ page }) => page.url));
  const reason = isOff
    ? "no settings give these pages a right canonical, so they are left as they are."
    : "the origin's canonicals are wrong or in doubt here, so they are replaced.";
  return [...new Set(patternsFor(faulty, pathsOf(pages.map(({ url }) => url))))].map((path) => ({
    settings: { routes: [isOff ? { path, canonical: false } : { path, existing: "replace" }] },
    kind: "routes",
    name: path,
    reason,
  }));
}
