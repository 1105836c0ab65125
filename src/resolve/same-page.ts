/** Checks a path that was built, before it is taken for a canonical. */
import { hasDotSegment, readPath } from "./path.ts";
import { findRoute } from "./path-index.ts";
import type { Route } from "./route.ts";
import type { Site } from "./site.ts";
import { endingUnder, type Values, valuesInPath } from "./values.ts";

/** A rest variable that matched nothing is the same as a missing variable. */
function withoutEmptyRest(values: Values): Values {
  return new Map([...values].filter(([, value]) => value.text || !value.rest));
}

/** Whether `path` would be matched as the page that `route` names with these values of its variables. */
export function namesSamePage(path: string, route: Route, values: Values, site: Site): boolean {
  if (hasDotSegment(path)) return false;
  const read = readPath(path, site);
  const matched = findRoute(site.byPath, read.keys, (found) => found);
  if (!matched || matched.canonical === false || endingUnder(matched, read)) return false;
  const found = withoutEmptyRest(valuesInPath(matched, read));
  const filled = [...withoutEmptyRest(values)].filter(([name]) => !route.params.has(name));
  const same = (name: string, value: string, anyCase: boolean): boolean => {
    const decoded = found.get(name)?.decoded;
    return anyCase ? decoded?.toLowerCase() === value.toLowerCase() : decoded === value;
  };
  return (
    found.size === route.params.size + filled.length &&
    [...route.params].every(([name, value]) => same(name, value, site.lowercase)) &&
    filled.every(([name, value]) => same(name, value.decoded, false))
  );
}
