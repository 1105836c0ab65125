/** The route that has the Worker replace wrong canonicals. It must leave the origin's right ones standing. */
import { groupBy } from "../../resolve/maps.ts";
import { readPath } from "../../resolve/path.ts";
import { pathOnSite, resolve } from "../../resolve/resolve.ts";
import { isTracker } from "../../resolve/tracking.ts";
import { type Finding, type Fix, finding, quote } from "../checks/finding.ts";
import { inlineToml } from "../io/inline-toml.ts";
import { type Page, pathOf } from "../page/page.ts";
import { templateOf } from "../url/template.ts";
import type { Setup } from "./setup.ts";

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
  advice: "or give these pages overrides. A route would also replace canonicals that are right.",
};

function placeOf(url: string, { config, scope }: Setup): Place {
  const address = new URL(scope.public(url));
  if (!config) return { url, segments: address.pathname.split("/").filter(Boolean), route: undefined };
  const { segments } = readPath(pathOnSite(config.site, address) ?? address.pathname, config.site);
  return { url, segments, route: resolve(config.site, address).routes[0]?.path };
}

/** Whether only the origin's canonical joins the page to another. The Worker drops trackers by itself. */
function reliesOnOrigin({ url, canonical, noindex }: Page, { config, scope }: Setup): boolean {
  if (canonical === undefined || noindex || scope.key(canonical) === scope.key(url)) return false;
  const own = new URL(scope.public(url));
  if (config) return resolve(config.site, own).canonical !== canonical;
  for (const name of [...own.searchParams.keys()])
    if (isTracker(name.toLowerCase())) own.searchParams.delete(name);
  return scope.key(own.href) !== scope.key(canonical);
}

/** What the places share stays, if a pattern can hold it as it is. */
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
    advice: "or have the Worker replace it on these pages, with this entry in `routes`:",
    setting: inlineToml({ path: `/${pattern.join("/")}`, existing: "replace" }),
  };
}

/** The remedy for each of `places`, which are of one kind or match one route. */
function remediesFor(places: readonly Place[], spared: readonly Place[]): [url: string, Fix][] {
  const all = (fix: Fix): [string, Fix][] => places.map(({ url }) => [url, fix]);
  const route = places[0]?.route;
  if (route !== undefined) {
    const advice = `or have the Worker replace it: add \`existing = "replace"\` to the route ${quote(route)}.`;
    return all(spared.some((place) => place.route === route) ? OVERRIDES : { advice });
  }
  const shared = newRoute(places, spared);
  if (shared || places.length > MAX_SINGLE_ROUTES) return all(shared ?? OVERRIDES);
  return places.map((place) => [place.url, newRoute([place], spared) ?? OVERRIDES]);
}

/** Ends the advice of the findings that are marked `needsRoute`. `pages` are all that were seen. */
export function withRoutes(findings: readonly Finding[], pages: readonly Page[], setup: Setup): Finding[] {
  const faulty = new Set(findings.flatMap(({ needsRoute, url }) => (needsRoute ? url : [])));
  if (faulty.size === 0) return [...findings];
  const wrong = new Set(findings.flatMap(({ severity, url }) => (severity === "error" ? url : [])));
  // A route cannot tell queries apart, and on a path such as /index.php they are the whole site.
  const programs = new Set([...faulty].flatMap((url) => (url.includes("?") ? pathOf({ url }) : [])));
  const sharesProgram = (page: Page): boolean =>
    page.canonical !== undefined && page.url.includes("?") && programs.has(pathOf(page));
  const spared = pages
    .filter((page) => !faulty.has(page.url) && !wrong.has(page.url))
    .filter((page) => sharesProgram(page) || reliesOnOrigin(page, setup))
    .map(({ url }) => placeOf(url, setup));
  const groups = groupBy(
    [...faulty].map((url) => placeOf(url, setup)),
    ({ url, route, segments }) => route ?? `${segments.length} ${templateOf(url).split("?")[0]}`,
  );
  const remedies = new Map([...groups.values()].flatMap((places) => remediesFor(places, spared)));
  return findings.map((one) => {
    const remedy = one.needsRoute && remedies.get(one.url);
    return remedy
      ? finding(one.code, one, one, { ...remedy, advice: `${one.advice} ${remedy.advice}` })
      : one;
  });
}
