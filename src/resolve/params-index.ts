/** Routes by their `params`, for mapping a page's values back to a path. */

import { entryOf } from "./maps.ts";
import { shapeOf } from "./path-index.ts";
import type { Route } from "./route.ts";

/** A tree over sorted `name=value` entries. */
export interface ParamsIndex {
  next: Map<string, ParamsIndex>;
  /** Keyed by their variables. Of routes with the same `params` and variables, only the first can win. */
  routes: Map<string, Route>;
}

function emptyNode(): ParamsIndex {
  return { next: new Map(), routes: new Map() };
}

/** Values in one comparable form. Under `lowercase`, a path cannot tell `showAll` from `showall`. */
export function entriesOf(values: ReadonlyMap<string, string>, lowercase: boolean): string[] {
  return [...values].map(([name, value]) => `${name}=${lowercase ? value.toLowerCase() : value}`).sort();
}

export function indexByParams(routes: readonly Route[], lowercase: boolean): ParamsIndex {
  const root = emptyNode();
  for (const route of routes) {
    if (route.params.size === 0 || route.canonical === false) continue;
    let node = root;
    for (const entry of entriesOf(route.params, lowercase)) node = entryOf(node.next, entry, emptyNode);
    const variables = route.pattern.segments
      .filter((segment) => segment.names.length > 0)
      .map((segment) => [segment.names, segment.optional, shapeOf({ ...segment, keys: [] }, route)]);
    entryOf(node.routes, JSON.stringify(variables), () => route);
  }
  return root;
}

/** The routes whose `params` are all among these sorted entries. */
export function routesWithParams(node: ParamsIndex, entries: readonly string[]): Route[] {
  const deeper = entries.flatMap((entry, index) => {
    const child = node.next.get(entry);
    return child ? routesWithParams(child, entries.slice(index + 1)) : [];
  });
  return [...node.routes.values(), ...deeper];
}
