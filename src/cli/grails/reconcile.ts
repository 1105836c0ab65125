/** Settles conflicts between routes that are each valid, so that together they pass `check`. */
import { isDeepStrictEqual } from "node:util";
import { groupBy } from "../../resolve/maps.ts";
import { variablesOf } from "../../resolve/pattern.ts";
import type { Route } from "../../resolve/route.ts";
import type { Site } from "../../resolve/site.ts";
import { compileSettings } from "../../settings/compile.ts";
import type { RouteSettings } from "../../settings/settings.ts";
import { deadRoutes, fullShapeOf, shortShapesOf } from "../config/dead-routes.ts";
import { withoutFormat } from "./paths.ts";
import { type Outcome, pathAlone } from "./translate.ts";

function withRoutes(outcomes: readonly Outcome[]): (Outcome & { route: RouteSettings })[] {
  return outcomes.filter(
    (outcome): outcome is Outcome & { route: RouteSettings } => outcome.route !== undefined,
  );
}

function skip(outcome: Outcome, reason: string, route: RouteSettings | undefined): void {
  outcome.reason ??= reason;
  outcome.route = route;
}

/** Skips each mapping whose route the settings refuse, such as one in a cycle of canonicals. */
function compileValid(outcomes: readonly Outcome[]): Site {
  for (;;) {
    const live = withRoutes(outcomes);
    const { draft, problems } = compileSettings({
      site: "https://example.com",
      routes: live.map(({ route }) => route),
    });
    if (problems.length === 0) return draft.main.site;
    for (const [order, [problem]] of groupBy(problems, ({ path }) => Number(/\d+/.exec(path)?.[0]))) {
      const outcome = live[order];
      if (!outcome || !problem) throw new Error(`No mapping for a problem of routes[${order}].`);
      const { route } = outcome;
      const reason = `its ${/\]\.(\w+)/.exec(problem.path)?.[1]} ${problem.message.replace(/\. [A-Z].*/s, "")}`;
      skip(outcome, reason, route.canonical === undefined ? undefined : pathAlone(route));
    }
  }
}

function meaningOf({ params, pattern, canonical }: Route): string {
  return JSON.stringify([[...params].sort(), variablesOf(pattern.segments), canonical]);
}

/** Two mappings may match the same URLs and lead to different pages. Grails' versions differ on which wins, so both are skipped. */
function skipConflicts(outcomes: readonly Outcome[]): void {
  const { routes } = compileValid(outcomes);
  const live = withRoutes(outcomes);
  for (const sameShape of groupBy(routes, fullShapeOf).values()) {
    if (new Set(sameShape.map(meaningOf)).size === 1) continue;
    const members = sameShape.flatMap(({ order }) => live[order] ?? []);
    for (const outcome of members) {
      const { route } = outcome;
      const other = members.find((member) => member !== outcome)?.mapping.line;
      if (route.params || route.canonical || pathAlone(route).path !== route.path) {
        skip(
          outcome,
          `it matches the same URLs as line ${other}, which leads to another page`,
          pathAlone(route),
        );
      }
    }
  }
}

function dropDead(outcomes: readonly Outcome[]): void {
  const site = compileValid(outcomes);
  const live = withRoutes(outcomes);
  for (const [dead, earlier] of deadRoutes(site.routes)) {
    const outcome = live[dead.order];
    if (outcome)
      skip(outcome, `line ${live[earlier.order]?.mapping.line} already matches its URLs`, undefined);
  }
}

/** Among routes with equal `params`, the first is the canonical. So `/` moves first, to stay its own canonical. */
function homeFirst(outcomes: readonly Outcome[]): Outcome[] {
  const home = outcomes.find(({ route }) => route?.params && withoutFormat(route.path) === "/");
  if (!home) return [...outcomes];
  const first = outcomes.findIndex(({ route }) => isDeepStrictEqual(route?.params, home.route?.params));
  return outcomes.filter((one) => one !== home).toSpliced(first, 0, home);
}

/** Where two routes match with optional variables left empty, the earlier wins. In Grails the shorter does. */
function shorterFirst(outcomes: readonly Outcome[]): Outcome[] {
  const { routes } = compileValid(outcomes);
  const live = withRoutes(outcomes);
  const places = routes.map(({ order }) => order);
  const shapes = routes.flatMap((route) => shortShapesOf(route).map((shape) => ({ shape, route })));
  for (const tied of groupBy(shapes, ({ shape }) => shape).values()) {
    const free = tied.map(({ route }) => places[route.order] ?? 0).sort((a, b) => a - b);
    const byLength = tied
      .map(({ route }) => route)
      .sort((a, b) => a.pattern.segments.length - b.pattern.segments.length);
    for (const [at, { order }] of byLength.entries()) places[order] = free[at] ?? 0;
  }
  return routes
    .toSorted((a, b) => (places[a.order] ?? 0) - (places[b.order] ?? 0))
    .flatMap(({ order }) => live[order] ?? []);
}

/** The routes to print. An outcome that loses its route, or all but its path, is given the reason. */
export function reconcile(outcomes: readonly Outcome[]): RouteSettings[] {
  skipConflicts(outcomes);
  const ordered = shorterFirst(homeFirst(outcomes));
  dropDead(ordered);
  return ordered.flatMap(({ route }) => route ?? []);
}
