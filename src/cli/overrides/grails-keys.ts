/**
 * Version 0.1 mapped `/home/about` in reverse to `/?action=about`, and stored its override under that.
 * Such a key still resolves to itself, so its page has to be found by undoing the mapping.
 */
import { joinSegments, readPath } from "../../resolve/path.ts";
import { type Pair, readPair, splitQuery, writeQuery } from "../../resolve/query.ts";
import { pathOnSite, resolve } from "../../resolve/resolve.ts";
import { PAGE_NAMES } from "../../resolve/reverse.ts";
import type { Route } from "../../resolve/route.ts";
import type { Site } from "../../resolve/site.ts";
import {
  fillVariables,
  queryText,
  type Values,
  valueInQuery,
  valuesInPath,
  writeSegments,
} from "../../resolve/values.ts";

interface Page {
  /** The route that matched the URL. */
  matched: Route;
  /** The route that won, and its values. */
  route: Route;
  values: Values;
}

function pageAt(site: Site, url: URL): Page | undefined {
  const { canonical, routes } = resolve(site, url);
  const [matched, route] = [routes[0], routes.at(-1)];
  const path = canonical === null ? undefined : pathOnSite(site, new URL(canonical));
  if (!matched || !route || route.canonical || path === undefined) return undefined;
  return { matched, route, values: valuesInPath(route, readPath(path, site)) };
}

/** The order in which reverse mapping prefers routes. */
function beats(a: Page, b: Page): boolean {
  const lead = a.route.params.size - b.route.params.size || a.values.size - b.values.size;
  return (lead || b.route.order - a.route.order) > 0;
}

/** The URL of `route` with these values, if it has a place for each that says which page this is. */
function urlFor(site: Site, route: Route, values: Values, pairs: readonly Pair[]): URL | undefined {
  if (route.canonical !== undefined) return undefined;
  if ([...route.params].some(([name, value]) => values.get(name)?.decoded !== value)) return undefined;
  const { segments } = route.pattern;
  const filled = fillVariables(
    segments,
    route,
    (name) => values.get(name) ?? valueInQuery(pairs, name, false),
  );
  const left = [...values].filter(([name]) => !filled?.has(name) && !route.params.has(name));
  if (!filled || left.some(([name]) => PAGE_NAMES.includes(name))) return undefined;
  const moved = new Set([...filled.values()].map(({ pair }) => pair));
  const query = [
    ...pairs.filter((pair) => !moved.has(pair)),
    ...left.map(([name, value]) => readPair(`${name}=${queryText(value)}`)),
  ];
  return new URL(site.origin + site.base + joinSegments(writeSegments(segments, filled)) + writeQuery(query));
}

/** The page whose `controller`, `action` or `namespace` was moved into this key's query, if any. */
export function pageBehindKey(site: Site, key: URL): URL | undefined {
  const pairs = splitQuery(key.search.slice(1));
  const stored = pairs.some(({ name }) => PAGE_NAMES.includes(name)) ? pageAt(site, key) : undefined;
  if (!stored || stored.route.params.size === 0) return undefined;
  const values = new Map(stored.values);
  for (const name of PAGE_NAMES.filter((one) => !values.has(one))) {
    const value = valueInQuery(pairs, name, false);
    if (value) values.set(name, value);
  }
  if (values.size === stored.values.size) return undefined;
  for (const route of site.routes) {
    const url = urlFor(site, route, values, pairs);
    const page = url && pageAt(site, url);
    // Had its own route been preferred, that page would have had a key of its own.
    if (page?.matched === route && beats(stored, page)) return url;
  }
  return undefined;
}
