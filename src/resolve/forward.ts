/** Fills in a route's `canonical`. */

import { endPath, hasDotSegment, joinSegments, readPath } from "./path.ts";
import { variablesOf } from "./pattern.ts";
import type { Route } from "./route.ts";
import type { Template } from "./template.ts";
import { type MovedValues, moveValues, type Position, type UrlRewrite } from "./url-rewrite.ts";
import {
  fillVariables,
  queryText,
  type ValueSource,
  type Values,
  valueInQuery,
  writeSegment,
  writeSegments,
} from "./values.ts";

/** Under `canonical = "/b?x=:y"`, the parameter `y` has become `x`, and so leaves the query. */
function withoutRenamed({ pairs, parameters }: MovedValues, inQuery: Values): MovedValues {
  const renamed = [...inQuery.values()].flatMap(({ pair }) => (pair && pairs.includes(pair) ? pair : []));
  return {
    pairs: pairs.filter((pair) => !renamed.includes(pair)),
    parameters: [
      ...renamed.map(({ name }) => ({ name, change: "moved-to-query", why: "renamed" }) as const),
      ...parameters,
    ],
  };
}

/** The URL rewrite that `template` describes, or `undefined` if a value that it needs is missing or unsafe. */
export function followTemplate(
  template: Template,
  route: Route,
  values: Values,
  at: Position,
): UrlRewrite | undefined {
  const { pattern, query, elsewhere } = template;
  const source: ValueSource = (name, segment) =>
    values.get(name) ?? valueInQuery(at.pairs, name, segment.rest);
  const inPath = fillVariables(pattern.segments, route, source);
  const inQuery = fillVariables(query, route, source);
  if (!inPath || !inQuery) return undefined;

  const built = joinSegments(writeSegments(pattern.segments, inPath));
  if (hasDotSegment(built)) return undefined;
  const last = pattern.segments.at(-1);
  const lastValue = last?.texts.at(-1) === "" ? inPath.get(last.names.at(-1) ?? "") : undefined;
  // `?file=a.html` would lose its ending in the path, and so name another page.
  if (
    lastValue?.pair &&
    !elsewhere &&
    joinSegments(readPath(built, at.site).segments).length < built.length
  ) {
    return undefined;
  }
  const keepsTail = lastValue?.rest || last?.rest;
  const tail = pattern.endsInSlash ? "/" : keepsTail ? at.path.tail : "";

  const used = variablesOf([...pattern.segments, ...query]);
  const unused = [...values].filter(([name]) => !used.includes(name) && !route.params.has(name));
  const added = query.map((pair) => writeSegment(pair, inQuery, queryText)).filter(Boolean);
  const pairs = at.pairs.filter((pair) => !unused.some(([, value]) => value.pair === pair));
  const moved = withoutRenamed(moveValues(pairs, inPath, added), inQuery);
  for (const [name, value] of unused) {
    if (value.text) moved.parameters.push({ name, change: "dropped", why: "unused" });
  }
  const path = elsewhere ? built + tail || "/" : endPath(built, tail, at.site);
  return { ...moved, elsewhere, path, routes: [route] };
}
