/** One step from a URL towards its canonical: by the matching route's `canonical`, or by reverse mapping. */
import type { ParameterChange } from "./decision.ts";
import type { NameList } from "./name-list.ts";
import type { Path } from "./path.ts";
import { type Pair, readPair } from "./query.ts";
import { findDropped } from "./query-rules.ts";
import type { Route } from "./route.ts";
import type { Site } from "./site.ts";
import { fillVariables, type ValueSource, type Values, valueInQuery, valuesInPath } from "./values.ts";

/** The URL that is being rewritten. */
export interface Position {
  site: Site;
  path: Path;
  pairs: readonly Pair[];
  pageExclude: NameList | undefined;
}

export interface UrlRewrite {
  /** Scheme and host, if the new URL is on another site. */
  elsewhere?: string | undefined;
  path: string;
  pairs: readonly Pair[];
  /** The route that matched, then the one that won if that is another. */
  routes: Route[];
  parameters: ParameterChange[];
}

/**
 * Takes a value from `values`, or else from the query. `include` is ignored here: it only says what stays in
 * the query, and without a value that the route needs, the canonical would name another page.
 */
export function valueOrQuery(values: Values, route: Route, at: Position): ValueSource {
  return (name, segment) => {
    const value = values.get(name) ?? valueInQuery(at.pairs, name, segment.rest);
    if (!value?.pair) return value;
    const scope = {
      route: route.rules,
      site: at.site.rules,
      tracking: at.site.tracking,
      page: at.pageExclude,
    };
    const dropped = findDropped([value.pair], scope).get(value.pair);
    return dropped === undefined || dropped === "include" ? value : undefined;
  };
}

/** The matched route's `params` and variables, with empty optional ones taken from the query. */
export function pageValues(route: Route, at: Position): Values {
  const values = valuesInPath(route, at.path);
  const empty = route.pattern.segments.slice(at.path.keys.length).filter((segment) => segment.optional);
  return new Map([...values, ...(fillVariables(empty, route, valueOrQuery(new Map(), route, at)) ?? [])]);
}

export type MovedValues = Pick<UrlRewrite, "pairs" | "parameters">;

/** The query without the pairs that these values came from, and with the `added` ones. */
export function moveValues(pairs: readonly Pair[], intoPath: Values, added: readonly string[]): MovedValues {
  const taken = [...intoPath.values()].flatMap((value) => value.pair ?? []);
  const extra = added.map(readPair);
  const stays = (pair: Pair): boolean =>
    !taken.includes(pair) && !extra.some(({ name }) => name === pair.name);
  const isNew = (pair: Pair): boolean => !pairs.some(({ text }) => text === pair.text);
  return {
    pairs: [...pairs.filter(stays), ...extra],
    parameters: [
      ...taken.map(({ name }) => ({ name, change: "moved-to-path", why: "variable" }) as const),
      ...extra
        .filter(isNew)
        .map(({ name }) => ({ name, change: "moved-to-query", why: "no-variable" }) as const),
    ],
  };
}
