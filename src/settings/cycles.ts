/** Finds routes whose `canonical`s lead round in a circle, by resolving one made-up URL for each. */
import { joinSegments } from "../resolve/path.ts";
import { variablesOf } from "../resolve/pattern.ts";
import { resolve } from "../resolve/resolve.ts";
import type { Route, Site } from "../resolve/site.ts";
import { keyPath, type Problem } from "./problem.ts";

/** Values that no literal route is likely to claim: one of letters, and one for a `where` that wants digits. */
const STAND_INS = ["zqx", "90817"];

function sampleUrl(site: Site, route: Route): URL {
  const standIn = (name: string): string =>
    STAND_INS.find((text) => route.where.get(name)?.test(text)) ?? "zqx";
  const { segments } = route.pattern;
  const path = segments.map(({ texts, names }) =>
    texts.reduce((written, text, index) => written + standIn(names[index - 1] ?? "") + text),
  );
  const inPath = variablesOf(segments);
  const needed = variablesOf(route.canonical ? route.canonical.pattern.segments : []);
  const query = needed.filter((name) => !inPath.includes(name)).map((name) => `${name}=${standIn(name)}`);
  return new URL(`${site.origin}${site.base}${joinSegments(path)}?${query.join("&")}`);
}

export function findCycles(site: Site, at: string, problems: Problem[]): void {
  const reported = new Set<Route>();
  for (const route of site.routes) {
    if (!route.canonical || route.canonical.elsewhere || reported.has(route)) continue;
    const { reason, routes } = resolve(site, sampleUrl(site, route));
    if (reason !== "cycle" || routes[0] !== route) continue;
    for (const member of routes) reported.add(member);
    const chain = routes.slice(0, 6).map((member) => member.path);
    problems.push({
      path: keyPath(keyPath(at, route.order), "path"),
      value: route.path,
      message: `starts a cycle (${chain.join(" -> ")} -> …). Point each canonical at the final URL.`,
    });
  }
}
