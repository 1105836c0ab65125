/** A `UrlMappings.groovy` in; routes that pass `check`, and the list of what was left out. */
import { endingOf } from "../../resolve/format.ts";
import { groupBy } from "../../resolve/maps.ts";
import { variablesOf } from "../../resolve/pattern.ts";
import type { Route } from "../../resolve/route.ts";
import type { Site } from "../../resolve/site.ts";
import { compileSettings } from "../../settings/compile.ts";
import type { RouteSettings } from "../../settings/settings.ts";
import { deadRoutes, fullShapeOf } from "../config/dead-routes.ts";
import { readMappings } from "./read-mappings.ts";
import { pagesOf } from "./resources.ts";
import { type Outcome, pathAlone, translate } from "./translate.ts";
import { Unreadable } from "./unreadable.ts";

export const MAX_SOURCE_KB = 500;
const MAX_MAPPINGS = 5_000;

export interface Skipped {
  line: number;
  /** Its URL, as the file has it. */
  mapping: string;
  reason: string;
  /** The `path` of each route that it still got. */
  routes: string[];
}

export interface Imported {
  routes: RouteSettings[];
  skipped: Skipped[];
  /** How many mappings became routes in full. */
  taken: number;
}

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
function compileSound(outcomes: readonly Outcome[]): Site {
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

/** Where mappings of one shape lead to different pages, Grails' versions differ on which wins, so none does. */
function skipRivals(outcomes: readonly Outcome[]): void {
  const { routes } = compileSound(outcomes);
  const live = withRoutes(outcomes);
  for (const rivals of groupBy(routes, fullShapeOf).values()) {
    if (new Set(rivals.map(meaningOf)).size === 1) continue;
    const members = rivals.flatMap(({ order }) => live[order] ?? []);
    for (const outcome of members) {
      const { route } = outcome;
      const other = members.find((member) => member !== outcome)?.mapping.line;
      if (route.params || route.canonical || pathAlone(route).path !== route.path) {
        skip(outcome, `it matches the same URLs as line ${other}, which leads elsewhere`, pathAlone(route));
      }
    }
  }
}

function dropDead(outcomes: readonly Outcome[]): void {
  const site = compileSound(outcomes);
  const live = withRoutes(outcomes);
  for (const [dead, rival] of deadRoutes(site.routes)) {
    const outcome = live[dead.order];
    if (outcome) skip(outcome, `line ${live[rival.order]?.mapping.line} already matches its URLs`, undefined);
  }
}

/** `/sitemap.xml` and `/sitemap` may share an action, which then answers in the format that was asked for. */
function tellFormatsApart(outcomes: readonly Outcome[]): void {
  const formatOf = ({ path }: RouteSettings): string => /^\.(?!html?$)(\w+)$/.exec(endingOf(path))?.[1] ?? "";
  const named = withRoutes(outcomes).flatMap(({ route }) => (route.params ? route : []));
  for (const aliases of groupBy(named, ({ params }) => `${params?.controller} ${params?.action}`).values()) {
    if (new Set(aliases.map(formatOf)).size === 1) continue;
    for (const route of aliases.filter((one) => formatOf(one) && !one.path.includes("format"))) {
      route.params = { format: formatOf(route), ...route.params };
    }
  }
}

/** Throws `Unreadable`. */
export function importRoutes(source: string): Imported {
  if (source.length > MAX_SOURCE_KB * 1024) throw new Unreadable(`is over ${MAX_SOURCE_KB} KB. Split it.`);
  const mappings = readMappings(source);
  if (mappings.length > MAX_MAPPINGS) throw new Unreadable(`has over ${MAX_MAPPINGS} mappings. Split it.`);
  const byMapping = mappings.map((mapping): Outcome[] => {
    const pages = pagesOf(mapping).map(translate);
    return pages.length > 0
      ? pages
      : [{ mapping, route: undefined, reason: "it has no action for the method GET" }];
  });
  const outcomes = byMapping.flat();
  tellFormatsApart(outcomes);
  skipRivals(outcomes);
  dropDead(outcomes);

  const skipped = byMapping.flatMap((pages): Skipped[] => {
    const left = pages.filter(({ reason }) => reason !== undefined);
    const [first] = left;
    if (!first?.reason) return [];
    const { line, written, path } = first.mapping;
    const reason = left.length < pages.length ? `for ${path}, ${first.reason}` : first.reason;
    return [{ line, mapping: written, reason, routes: withRoutes(left).map(({ route }) => route.path) }];
  });
  return {
    routes: withRoutes(outcomes).map(({ route }) => route),
    skipped,
    taken: mappings.length - skipped.length,
  };
}
