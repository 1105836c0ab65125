/** Routes that are valid, but probably do not do what their owner meant. */
import { groupBy } from "../../resolve/maps.ts";
import { variablesOf } from "../../resolve/pattern.ts";
import { resolve } from "../../resolve/resolve.ts";
import type { Route } from "../../resolve/route.ts";
import type { Site } from "../../resolve/site.ts";
import { samplePath } from "../../settings/destinations.ts";
import type { Problem } from "../../settings/problem.ts";

/** Values that may pass a `where`. They are tried before the words in the expression itself. */
const SAMPLE_VALUES = ["x", "7", "12", "2024", "90817", "en", "zqx", "X", "a-b"];

function greedyVariable({ path }: Route): string[] {
  const [greedy] = /(?<!\\)\$(?:\w+|\{\w+\})\+(?=$|[/(])/.exec(path) ?? [];
  if (!greedy) return [];
  return [
    `has ${greedy}, which matches only a path with that + in it. Remove the +, or write \\+ if you mean one.`,
  ];
}

/** A guess at a value of a fixed form, as `AAA-7777` for `[A-Z]{3}-\d{4}`. */
function guessMatch({ source }: RegExp): string {
  const repeatedClass = /(\[(?:\\[dw.-]|[^\]\\])+\]|\\[dw])(?:\{(\d{1,2})[\d,]*\})?/g;
  return source
    .replace(repeatedClass, (_, set: string, times = "1") =>
      (new RegExp(set).exec("7aA1xX")?.[0] ?? "").repeat(Number(times)),
    )
    .replace(/\(\?:|\|.*|[\\^$()+*?]/g, "");
}

function sampleValue({ where }: Route, name: string): string {
  const check = where.get(name);
  if (!check) return "x";
  const guesses = [...SAMPLE_VALUES, ...(check.source.match(/[\w-]+/g) ?? []), guessMatch(check)];
  return guesses.find((text) => check.test(text)) ?? "x";
}

/** Finds variables that `include` drops, by resolving sample paths: one for the route, and one with the `params` of each target. */
function lostValues(site: Site, route: Route, targets: readonly Route[]): string[] {
  const names = variablesOf(route.pattern.segments);
  const lost = new Map<string, string>();
  for (const { params } of [route, ...targets]) {
    const path = samplePath(route, (name) =>
      encodeURIComponent((params.get(name) ?? sampleValue(route, name)).toWellFormed()),
    );
    const { routes, parameters, canonical } = resolve(site, new URL(site.origin + site.base + path));
    if (routes[0] !== route) continue;
    for (const { name, why } of parameters) {
      if (why !== "include" || !names.includes(name) || lost.has(name)) continue;
      lost.set(
        name,
        `loses :${name}: reverse mapping moves it into the query, where include drops it, so ${path} becomes ${canonical}. Add "${name}" to include if it tells pages apart.`,
      );
    }
  }
  return [...lost.values()];
}

/** `at` is the key path of the routes. */
export function routeWarnings(site: Site, at: string): Problem[] {
  const hasInclude = site.rules.include !== undefined || site.routes.some(({ rules }) => rules?.include);
  const fixing = groupBy(
    site.routes.flatMap((route) => [...route.params.keys()].map((name) => ({ name, route }))),
    ({ name }) => name,
  );
  const targetsOf = ({ pattern, params }: Route): Route[] =>
    [
      ...new Set(
        variablesOf(pattern.segments).flatMap((name) => (fixing.get(name) ?? []).map(({ route }) => route)),
      ),
    ].filter((target) => [...params].every(([name, value]) => (target.params.get(name) ?? value) === value));
  return site.routes.flatMap((route) => {
    const mayLose = hasInclude && route.canonical === undefined;
    const messages = [
      ...greedyVariable(route),
      ...(mayLose ? lostValues(site, route, targetsOf(route)) : []),
    ];
    return messages.map((message) => ({ path: `${at}[${route.order}].path`, value: route.path, message }));
  });
}
