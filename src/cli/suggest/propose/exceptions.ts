/** Exceptions to `normalize`, for the pages on which the origin's canonical cannot be kept. */
import { groupBy } from "../../../resolve/maps.ts";
import { decodeQueryText } from "../../../resolve/query.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import { count } from "../../io/output.ts";
import { pathOf } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { isPageSegment } from "../../url/pagination.ts";
import { isVersion } from "../../url/versions.ts";
import { isConventional, mayBeWritten } from "../parameters/values.ts";
import { hasNumber } from "../probe/identifiers.ts";
import { isSame } from "../probe/trial.ts";
import { pairsLost, withMadeUpValue } from "../probe/urls.ts";
import { literalRoute } from "../routes/pattern.ts";
import type { Draft } from "../verify/draft.ts";
import { covers, type Rule, settingName } from "../verify/rule.ts";
import { exactPattern, sectionOf, sectionPattern, shapeOf, shapePattern } from "../verify/scopes.ts";
import { type Assessment, extraPairsIn, isFault } from "../verify/verifier.ts";

/** A rule that may repair faults, and what to say for it. */
export interface Fix extends Rule {
  kind: string;
  name: string;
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
    reason: `The origin's canonical drops ${name} on ${count(uses.length, "URL")}, where it may select the page.`,
  }));
}

/**
 * Where `/whisk` names `/whisk?junk=true`, that value is made a default. It is not if a made-up value changes
 * the page: the parameter may then be a filter that matches everything today.
 */
export async function droppingExtras({ prober }: Draft, faults: readonly Assessment[]): Promise<Fix[]> {
  const extras = new Map(
    faults.flatMap((fault) => extraPairsIn(prober, fault).map((pair) => [pair.text, { pair, fault }])),
  );
  const fixes: Fix[] = [];
  for (const [text, { pair, fault }] of extras) {
    const { name } = pair;
    const value = decodeQueryText(pair.value);
    const isIgnored = async (): Promise<boolean> =>
      isSame(await prober.compare(fault.page, withMadeUpValue(fault.canonical, name)));
    if (!isConventional(name, value) && !(mayBeWritten(name, value) && (await isIgnored()))) continue;
    const reason = `The origin adds ${text} to some canonicals, where it changes nothing.`;
    fixes.push({
      settings: { defaults: { [settingName(name)]: value } },
      kind: "defaults",
      name: text,
      reason,
    });
  }
  return fixes;
}

/**
 * A temporary redirect, one from `/latest`, or one to an id or a date may lead elsewhere tomorrow.
 * The root is an exception: programs often send it to their start page with a 302, and never move that.
 */
function mayMove(path: string, status: number | undefined, end: string): boolean {
  const isLasting = status === 301 || status === 308 || path === "/";
  return !isLasting || path.split("/").some(isVersion) || hasNumber(pathAndQuery(end));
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
    const { status, redirect } = (await prober.pageAt(url)) ?? {};
    const end = redirect?.startsWith("http") ? prober.crawl.client.scope.local(redirect) : undefined;
    const route = end && !mayMove(replay.routePath(url), status, end) && literalRoute(replay, url, end);
    if (!route) continue;
    const reason = `The origin names ${pathAndQuery(url)}, which redirects to ${pathAndQuery(end)}.`;
    fixes.push({ settings: { routes: [route] }, kind: "routes", name: route.path, reason });
  }
  return fixes;
}

/** If `/news/page/2` has a fault, so will the later pages of that list. */
function lonePattern(path: string): string {
  const [, word = ""] = /([^/]+)\/\d+\/?$/.exec(path) ?? [];
  return isPageSegment(word) ? shapePattern([path]) : exactPattern(path);
}

/** The patterns that cover the faulty paths and as few others as they can, but none of those in `spared`. */
function patternsFor(faulty: readonly string[], all: readonly string[], spared: readonly string[]): string[] {
  const sizes = groupBy(all, sectionOf);
  const isTooWide = (pattern: string): boolean => spared.some((path) => covers(pattern, exactPattern(path)));
  const patternsInShape = (paths: string[]): string[] => {
    const pattern = shapePattern(paths);
    return paths.length > FEW && !isTooWide(pattern) ? [pattern] : paths.map(lonePattern);
  };
  const patterns = [...groupBy(faulty, sectionOf)].flatMap(([section, paths]) => {
    const isMost = paths.length > 1 && paths.length > (sizes.get(section)?.length ?? 0) / 2;
    const whole = sectionPattern(paths[0] ?? "");
    if (isMost && !isTooWide(whole)) return whole;
    return [...groupBy(paths, shapeOf).values()].flatMap(patternsInShape);
  });
  // Each page at the top is a section to itself.
  const atTop = patterns.filter((pattern) => /^\/[^/]+$/.test(pattern));
  if (atTop.length <= FEW * 2 || isTooWide("/*")) return patterns;
  return ["/*", ...patterns.filter((one) => !atTop.includes(one))];
}

/** Routes that replace the origin's canonicals, or, if `isOff`, that leave the pages alone. */
export function marking({ replay, assessments }: Draft, faults: readonly Assessment[], isOff = false): Fix[] {
  const pathsOf = (some: readonly Assessment[]): string[] => [
    ...new Set(some.map(({ page }) => replay.routePath(page.url))),
  ];
  const all = [...assessments.values()];
  // Where the origin rightly names another path, replacing its canonical would make a duplicate.
  const deliberate = all.filter(
    (one) =>
      one.choice?.reason === "existing" &&
      !isFault(one) &&
      pathOf(one.page) !== pathOf({ url: one.canonical }),
  );
  return [...new Set(patternsFor(pathsOf(faults), pathsOf(all), pathsOf(deliberate)))].map((path) => ({
    settings: { routes: [isOff ? { path, canonical: false } : { path, existing: "replace" }] },
    kind: "routes",
    name: path,
    reason: isOff
      ? `On ${path}, no settings give a right canonical, so the pages are left as they are.`
      : `On ${path}, the origin's canonicals are wrong or in doubt, so they are replaced.`,
  }));
}
