/** Finds routes that can never match. They harm no page, so the Worker accepts them and only `check` refuses. */
import { lowerCase } from "../../resolve/escapes.ts";
import { belowBase } from "../../resolve/path.ts";
import { shapeOf } from "../../resolve/path-index.ts";
import { isBare, variablesOf } from "../../resolve/pattern.ts";
import type { Route } from "../../resolve/route.ts";
import type { Site } from "../../resolve/site.ts";
import type { Problem } from "../../settings/problem.ts";

/** Whether the route matches every path of its shape, and not only those with certain parameters. */
function alwaysMatches({ canonical, pattern, params }: Route): boolean {
  if (!canonical) return true;
  const certain = [...params.keys(), ...variablesOf(pattern.segments.filter((segment) => !segment.optional))];
  const needed = [...canonical.pattern.segments, ...canonical.query].filter((segment) => !segment.optional);
  return variablesOf(needed).every((name) => certain.includes(name));
}

/** Equal for two routes that match the same paths when no optional variable is left empty. */
export function fullShapeOf(route: Route): string {
  return route.pattern.segments.map((segment) => shapeOf(segment, route)).join();
}

/** One entry for each length of path that the route matches with optional variables left empty. */
export function shortShapesOf(route: Route): string[] {
  const shapes = route.pattern.segments.map((segment) => shapeOf(segment, route));
  return route.pattern.segments.flatMap((segment, at) =>
    segment.optional ? `${shapes.slice(0, at)} short` : [],
  );
}

/** One entry for each kind of path that the route matches. */
function shapesOf(route: Route): string[] {
  const lengths = [...shortShapesOf(route), fullShapeOf(route)];
  const { format, segments } = route.pattern;
  // `(.$format)?` adds no paths if the last variable would match the ending anyway.
  const takesAnyEnding = segments.every(
    (segment, at) =>
      segments[at + 1]?.optional === false || (isBare(segment) && !route.where.has(segment.names[0] ?? "")),
  );
  return format && !takesAnyEnding ? [`${lengths} ${format.only}`, ...lengths] : lengths;
}

function whyPathChangesFirst(route: Route, site: Site): string | undefined {
  const last = route.pattern.segments.at(-1);
  const ending = last?.keys.at(-1) ?? "";
  if (
    site.lowercase &&
    route.pattern.segments.some(({ keys }) => keys.some((key) => key !== lowerCase(key)))
  ) {
    return "lowercase = true lower-cases the path first. Write the pattern's text in lower case.";
  }
  if (last?.names.length === 0 && site.indexFiles.includes(ending)) {
    return `index_files takes "${ending}" off the path first. Write the pattern without it.`;
  }
  const extension = site.extensions.find(
    (known) => ending.endsWith(known) && (ending !== known || last?.names.length),
  );
  if (extension) return `extensions takes "${extension}" off the path first. Write the pattern without it.`;
  if (site.base && belowBase(route.path, site) !== undefined) {
    return `routes are matched below the site's base path. Write the pattern without "${site.base}".`;
  }
  return undefined;
}

/** Maps each route whose paths are all matched by earlier routes to one of those routes. */
export function deadRoutes(routes: readonly Route[]): Map<Route, Route> {
  const taken = new Map<string, Route>();
  const dead = new Map<Route, Route>();
  for (const route of routes) {
    const shapes = shapesOf(route);
    const earlier = shapes.map((shape) => taken.get(shape));
    if (alwaysMatches(route)) for (const shape of shapes) if (!taken.has(shape)) taken.set(shape, route);
    const winner = earlier.every(Boolean) ? earlier.at(-1) : undefined;
    if (winner) dead.set(route, winner);
  }
  return dead;
}

/** `at` is the key path of the routes. */
export function findDeadRoutes(site: Site, at: string): Problem[] {
  const dead = deadRoutes(site.routes);
  return site.routes.flatMap((route) => {
    const winner = dead.get(route);
    const cause = winner
      ? `routes[${winner.order}] (${JSON.stringify(winner.path)}) is as specific and comes first. Merge the two, or add a where to one of them.`
      : whyPathChangesFirst(route, site);
    return cause
      ? { path: `${at}[${route.order}].path`, value: route.path, message: `can never match: ${cause}` }
      : [];
  });
}
