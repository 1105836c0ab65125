/** Maps a page's values back to the route that names the page best, as Grails does. */
import { followTemplate } from "./forward.ts";
import { entriesOf, routesWithParams } from "./params-index.ts";
import { endPath, joinSegments, readPath } from "./path.ts";
import { variablesOf } from "./pattern.ts";
import type { Route } from "./route.ts";
import { namesSamePage } from "./same-page.ts";
import { moveValues, type Position, type UrlRewrite, valueOrQuery } from "./url-rewrite.ts";
import {
  fillVariables,
  queryText,
  type ValueSource,
  type Values,
  valuesInPath,
  writeSegments,
} from "./values.ts";

/** Grails reads these only where the mapping has such a variable, so `/?action=about` is not `/home/about`. */
export const PAGE_NAMES: readonly string[] = ["controller", "action", "namespace"];

interface Candidate {
  route: Route;
  /** The values of its variables. */
  filled: Values;
}

function decodedOf(values: Values): Map<string, string> {
  return new Map([...values].map(([name, value]) => [name, value.decoded]));
}

function bestCandidate(matched: Route, values: Values, at: Position): Candidate | undefined {
  // The text that a wildcard matched has no name, so it would be lost. Only a route with `params` may lose
  // it.
  if (matched.params.size === 0 && variablesOf(matched.pattern.segments).includes("")) return undefined;
  const anywhere = valueOrQuery(values, matched, at);
  const source: ValueSource = (name, segment) =>
    values.has("controller") && PAGE_NAMES.includes(name) ? values.get(name) : anywhere(name, segment);
  const entries = entriesOf(decodedOf(values), at.site.lowercase);
  const needPlace = [...matched.params.keys(), ...PAGE_NAMES.filter((name) => values.get(name)?.text)];
  const candidates = routesWithParams(at.site.byParams, entries).flatMap((route) => {
    const filled = fillVariables(route.pattern.segments, route, source);
    const covers = needPlace.every((name) => route.params.has(name) || filled?.has(name));
    return filled && covers ? { route, filled } : [];
  });
  return candidates.sort(
    (a, b) =>
      b.route.params.size - a.route.params.size ||
      b.filled.size - a.filled.size ||
      a.route.order - b.route.order,
  )[0];
}

function pathOf(segments: readonly string[], route: Route, at: Position): string {
  const { endsInSlash, segments: parts } = route.pattern;
  const onlySetsRules = (route.rules ?? route.existing) !== undefined && route.params.size === 0;
  const keepsTail = onlySetsRules || (!endsInSlash && (parts.at(-1)?.rest || segments.length === 0));
  return endPath(joinSegments(segments), keepsTail ? at.path.tail : endsInSlash ? "/" : "", at.site);
}

/** The matched route's own path, with the optional variables that the query gave. */
function rebuild(route: Route, values: Values, at: Position): UrlRewrite | undefined {
  const taken = [...values.values()].filter((value) => value.pair);
  if (taken.length === 0) return undefined;
  const path = pathOf([...at.path.segments, ...taken.map((value) => value.text)], route, at);
  const filled = new Map([...values].filter(([name]) => !route.params.has(name)));
  if (!namesSamePage(path, route, filled, at.site)) return undefined;
  return { ...moveValues(at.pairs, filled, []), path, routes: [route] };
}

function rewriteTo(winner: Candidate, matched: Route, values: Values, at: Position): UrlRewrite | undefined {
  const { route, filled } = winner;
  const left = [...values].filter(
    ([name, value]) => value.text && !value.pair && !filled.has(name) && !route.params.has(name),
  );
  // A value cannot move into a query that has a parameter of the same name: the app might read the wrong one.
  if (left.some(([name]) => at.pairs.some((pair) => pair.name === name))) return undefined;
  const path = pathOf(writeSegments(route.pattern.segments, filled), route, at);
  if (!namesSamePage(path, route, filled, at.site)) return undefined;
  const placed = new Map([...[...values].filter(([name]) => route.params.has(name)), ...filled]);
  const added = left.map(([name, value]) => `${name}=${queryText(value)}`);
  const rewrite = { ...moveValues(at.pairs, placed, added), path, routes: [matched, route] };
  if (!route.canonical) return rewrite;
  // Following the winner's `canonical` at once lets an alias point at a route with the same `params`, without
  // a cycle.
  const arrived = { ...at, path: readPath(path, at.site), pairs: rewrite.pairs };
  const onward = followTemplate(route.canonical, route, valuesInPath(route, arrived.path), arrived);
  return (
    onward && { ...onward, routes: rewrite.routes, parameters: [...rewrite.parameters, ...onward.parameters] }
  );
}

export function mapInReverse(matched: Route, values: Values, at: Position): UrlRewrite {
  const winner = bestCandidate(matched, values, at);
  const rewrite =
    winner && winner.route !== matched
      ? rewriteTo(winner, matched, values, at)
      : rebuild(matched, values, at);
  return (
    rewrite ?? {
      path: pathOf(at.path.segments, matched, at),
      pairs: at.pairs,
      routes: [matched],
      parameters: [],
    }
  );
}
