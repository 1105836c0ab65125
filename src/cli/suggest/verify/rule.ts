/** A rule is the least piece of the settings that can be tried, kept or withdrawn by itself. */
import { escapeCharacter } from "../../../resolve/escapes.ts";
import { groupBy } from "../../../resolve/maps.ts";
import type { RouteSettings, Settings } from "../../../settings/settings.ts";
import type { Page } from "../../page/page.ts";

export interface Rule {
  settings: Partial<Settings>;
  /** Pages that no link led to, and that speak for or against it. */
  probePages?: readonly Page[];
  /** What to try in its place, if it makes a wrong canonical. */
  narrower?: readonly Rule[];
  /** It is there for pages that were not seen, so it stays even if it folds nothing. */
  isPrecaution?: boolean;
}

/** A parameter's name as a setting spells it, where `*` and a few others have a meaning. */
export function settingName(name: string): string {
  return name.replace(/[%*,=&?]/g, escapeCharacter);
}

/** Part of a path as a pattern spells it. */
export function literal(text: string): string {
  return text.replace(/[:$*(){}\\]/g, "\\$&");
}

/** Lists are joined and tables merged. Of two single values, the first stands. */
function merged<Table extends object>(first: Table, second: Partial<Table>): Table {
  const result = new Map<string, unknown>(Object.entries(first));
  for (const [key, value] of Object.entries(second)) {
    const own = result.get(key);
    if (Array.isArray(own) && Array.isArray(value)) result.set(key, [...new Set([...own, ...value])]);
    else if (typeof own === "object" && typeof value === "object")
      result.set(key, { ...own, ...value, ...own });
    else result.set(key, own ?? value);
  }
  return Object.fromEntries(result) as Table;
}

/** Whether the route only says which rules apply, and leaves the path as it is. */
function isMarker({ canonical, params, where }: RouteSettings): boolean {
  return canonical === undefined && params === undefined && where === undefined;
}

function covers(outer: RouteSettings, { path }: RouteSettings): boolean {
  return (
    outer.path === path || (outer.path.endsWith("/**") && `${path}/`.startsWith(outer.path.slice(0, -2)))
  );
}

/** Only the most specific route applies, so it must repeat the rules of those that it hides. */
function withHiddenRules(route: RouteSettings, markers: readonly RouteSettings[]): RouteSettings {
  if (route.canonical === false) return route;
  return markers
    .filter((marker) => marker !== route && covers(marker, route))
    .reduce((own, { existing, ...rules }) => {
      return merged(own, route.canonical || !existing ? rules : { ...rules, existing });
    }, route);
}

/** The routes that the rules add, in an order in which each can match. */
function routesOf(own: readonly RouteSettings[], rules: readonly Rule[]): RouteSettings[] {
  const learned = rules.flatMap(({ settings }) => settings.routes ?? []);
  const markers = [...groupBy(learned.filter(isMarker), ({ path }) => path).values()].map((twins) =>
    twins.reduce((first, second) => merged(first, second)),
  );
  const hidden = [...own.filter(isMarker), ...markers];
  return [...learned.filter((route) => !isMarker(route)), ...markers].map((route) =>
    withHiddenRules(route, hidden),
  );
}

/** `base` with the rules added. Nothing in it is changed or removed. */
export function settingsOf(base: Settings, rules: readonly Rule[]): Settings {
  const settings = rules.reduce((sum, { settings: { routes: _, ...keys } }) => merged(sum, keys), base);
  const routes = routesOf(base.routes ?? [], rules);
  return routes.length === 0 ? settings : { ...settings, routes: [...(base.routes ?? []), ...routes] };
}
