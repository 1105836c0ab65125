/** Checks where each route's `canonical` leads, by resolving one made-up URL for it. */
import { joinSegments } from "../resolve/path.ts";
import { variablesOf } from "../resolve/pattern.ts";
import { type Resolution, resolve } from "../resolve/resolve.ts";
import type { Route } from "../resolve/route.ts";
import type { Site } from "../resolve/site.ts";
import { keyPath, type Problem } from "./problem.ts";

/** Values that no literal route is likely to match: one of letters, and one for a `where` that wants digits. */
const STAND_INS = ["zqx", "90817"];

/** A path that has the route's shape, with these values for its variables. */
export function samplePath({ pattern }: Route, valueFor: (name: string) => string): string {
  return joinSegments(
    pattern.segments.map(({ texts, names }) =>
      texts.reduce((written, text, index) => written + valueFor(names[index - 1] ?? "") + text),
    ),
  );
}

function sampleUrl(site: Site, route: Route): URL {
  const standIn = (name: string): string =>
    STAND_INS.find((text) => route.where.get(name)?.test(text)) ?? "zqx";
  const inPath = variablesOf(route.pattern.segments);
  const needed = variablesOf(
    route.canonical ? [...route.canonical.pattern.segments, ...route.canonical.query] : [],
  );
  const query = needed.filter((name) => !inPath.includes(name)).map((name) => `${name}=${standIn(name)}`);
  return new URL(`${site.origin}${site.base}${samplePath(route, standIn)}?${query.join("&")}`);
}

/** A parameter that the route's canonical has and `include` drops. All the route's pages would get one canonical. */
function lostParameter(route: Route, { parameters }: Resolution): string | undefined {
  const written = route.canonical ? route.canonical.query.map(({ texts }) => texts[0]?.split("=")[0]) : [];
  return parameters.find(({ name, why }) => why === "include" && written.includes(name))?.name;
}

export function checkDestinations(site: Site, at: string, problems: Problem[]): void {
  const reported = new Set<Route>();
  for (const route of site.routes) {
    if (!route.canonical || route.canonical.elsewhere || reported.has(route)) continue;
    const resolution = resolve(site, sampleUrl(site, route));
    const { reason, routes } = resolution;
    if (routes[0] !== route) continue;
    const refuse = (message: string): number =>
      problems.push({ path: keyPath(keyPath(at, route.order), "path"), value: route.path, message });
    const lost = lostParameter(route, resolution);
    if (lost)
      refuse(
        `has a canonical with the parameter "${lost}", which include drops, so different pages would share one canonical. Add "${lost}" to include.`,
      );
    if (reason !== "cycle") continue;
    for (const member of routes) reported.add(member);
    const chain = routes.slice(0, 6).map((member) => member.path);
    refuse(`starts a cycle (${chain.join(" -> ")} -> …). Point each canonical at the final URL.`);
  }
}
