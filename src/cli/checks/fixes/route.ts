/** The route that lets the Worker replace wrong canonicals. It must not cover the origin's right ones. */
import { groupBy } from "../../../resolve/maps.ts";
import { readPath } from "../../../resolve/path.ts";
import { pathOnSite, resolve } from "../../../resolve/resolve.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import { inlineToml } from "../../io/inline-toml.ts";
import { type Page, pathOf } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { pathTemplateOf } from "../../url/template.ts";
import { type Fix, type PageProblem, quote, type Severity } from "../check.ts";
import { IN_SETTINGS } from "./wording.ts";

/** A URL as routes see it. */
interface Place {
  url: string;
  segments: string[];
  /** The user's route that it matches. */
  route: string | undefined;
}

/** More paths than this are a job for overrides, not for a route each. */
const MAX_SINGLE_ROUTES = 5;
const OVERRIDES: Fix = {
  advice: "give these pages overrides. A route would also replace canonicals that are right.",
};

function placeOf(url: string, { config, scope }: Snapshot): Place {
  const address = new URL(scope.public(url));
  if (!config) return { url, segments: address.pathname.split("/").filter(Boolean), route: undefined };
  const { segments } = readPath(pathOnSite(config.site, address) ?? address.pathname, config.site);
  return { url, segments, route: resolve(config.site, address).routes[0]?.path };
}

/** Whether only the origin's canonical points the page to its original. The Worker drops trackers by itself. */
function reliesOnOrigin({ url, canonical, noindex }: Page, { config, scope }: Snapshot): boolean {
  if (canonical === undefined || noindex || scope.key(canonical) === scope.key(url)) return false;
  const own = new URL(scope.public(url));
  if (config) return resolve(config.site, own).canonical !== canonical;
  for (const name of [...own.searchParams.keys()])
    if (isTracker(name.toLowerCase())) own.searchParams.delete(name);
  return scope.key(own.href) !== scope.key(canonical);
}

/** A segment that all the paths share stays as text, unless a pattern would read it as syntax. */
function patternOf([first, ...others]: readonly Place[]): string[] {
  return (first?.segments ?? []).map((segment, at) =>
    /^[\w.-]+$/.test(segment) && others.every(({ segments }) => segments[at] === segment) ? segment : "*",
  );
}

/** `undefined` if the route would cover a page in `spared`. */
function newRoute(places: readonly Place[], spared: readonly Place[]): Fix | undefined {
  const pattern = patternOf(places);
  const isCovered = ({ segments }: Place): boolean =>
    segments.length === pattern.length && pattern.every((part, at) => part === "*" || part === segments[at]);
  if (spared.some(isCovered)) return undefined;
  return {
    advice: `let the Worker replace it on these pages. Add this entry to \`routes\` ${IN_SETTINGS}:`,
    setting: inlineToml({ path: `/${pattern.join("/")}`, existing: "replace" }),
  };
}

/** The remedy for each of `places`, which are of one URL template or match one route. */
function remediesFor(places: readonly Place[], spared: readonly Place[]): [url: string, Fix][] {
  const all = (fix: Fix): [string, Fix][] => places.map(({ url }) => [url, fix]);
  const route = places[0]?.route;
  if (route !== undefined) {
    const advice = `let the Worker replace it: add \`existing = "replace"\` to the route ${quote(route)}.`;
    return all(spared.some((place) => place.route === route) ? OVERRIDES : { advice });
  }
  const shared = newRoute(places, spared);
  if (places.length > MAX_SINGLE_ROUTES) return all(shared ?? OVERRIDES);
  // Faults on `/a` and `/b` do not show that a whole section is wrong.
  // And `/*` would cover pages that the crawl has not seen.
  if (shared && patternOf(places).some((part) => part !== "*")) return all(shared);
  return places.map((place) => [place.url, newRoute([place], spared) ?? OVERRIDES]);
}

/** The pages that a new route must not cover. `faulty` are the URLs that need one, and `wrong` have an error. */
function sparedPlaces(snapshot: Snapshot, faulty: ReadonlySet<string>, wrong: ReadonlySet<string>): Place[] {
  // A route cannot tell queries apart, and on a path such as /index.php they are the whole site.
  const programs = new Set([...faulty].flatMap((url) => (url.includes("?") ? pathOf({ url }) : [])));
  const sharesProgram = (page: Page): boolean =>
    page.canonical !== undefined && page.url.includes("?") && programs.has(pathOf(page));
  return [...snapshot.pages.values()]
    .filter((page) => !faulty.has(page.url) && !wrong.has(page.url))
    .filter((page) => sharesProgram(page) || reliesOnOrigin(page, snapshot))
    .map(({ url }) => placeOf(url, snapshot));
}

/** Completes the fixes that are marked `needsRoute`. */
export function withRoutes<Found extends PageProblem & { severity: Severity }>(
  snapshot: Snapshot,
  problems: readonly Found[],
): readonly Found[] {
  const faulty = new Set(problems.flatMap(({ fix, url }) => (fix.needsRoute ? url : [])));
  if (faulty.size === 0) return problems;
  const wrong = new Set(problems.flatMap(({ severity, url }) => (severity === "error" ? url : [])));
  const spared = sparedPlaces(snapshot, faulty, wrong);
  const groups = groupBy(
    [...faulty].map((url) => placeOf(url, snapshot)),
    ({ url, route, segments }) => route ?? `${segments.length} ${pathTemplateOf(url)}`,
  );
  const remedies = new Map([...groups.values()].flatMap((places) => remediesFor(places, spared)));
  return problems.map((problem) => {
    const remedy = problem.fix.needsRoute && remedies.get(problem.url);
    return remedy
      ? { ...problem, fix: { ...remedy, advice: `${problem.fix.advice} ${remedy.advice}` } }
      : problem;
  });
}
