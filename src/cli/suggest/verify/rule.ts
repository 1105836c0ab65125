/** A rule is the least piece of the settings that can be tried, kept or withdrawn by itself. */
import { escapeCharacter } from "../../../resolve/escapes.ts";
import { groupBy } from "../../../resolve/maps.ts";
import type { QuerySettings, RouteSettings, Settings } from "../../../settings/settings.ts";
import type { Page } from "../../page/page.ts";

export interface Rule {
  settings: Partial<Settings>;
  /** Why it is proposed: a sentence that names what it is about. */
  reason: string;
  /** If the crawl cannot show that it will stay true: what to ask the owner. The rule is then for review. */
  question?: string | undefined;
  /** The parameter that it drops, if that changes the order or layout of a page. */
  viewParameter?: string | undefined;
  /** Pages that were fetched to test it. No link led to them. */
  probePages?: readonly Page[];
  /** What to try in its place, if it makes a wrong canonical. */
  narrower?: readonly Rule[];
  /** It is there for pages that were not seen, so it stays even if it merges nothing. */
  isPrecaution?: boolean;
}

export function hasQuestion({ question }: Rule): boolean {
  return question !== undefined;
}

/** A parameter's name as a setting spells it, where `*` and a few others have a meaning. */
export function settingName(name: string): string {
  return name.replace(/[%*,=&?]/g, escapeCharacter);
}

/** Part of a path as a pattern spells it. */
export function literal(text: string): string {
  return text.replace(/[:$*(){}\\]/g, "\\$&");
}

type Defaults = NonNullable<QuerySettings["defaults"]>;

/** A name that is in both gets a list of its values. */
function mergedDefaults(first: Defaults, second: Defaults): Defaults {
  const result = new Map(Object.entries(first));
  for (const [name, added] of Object.entries(second)) {
    const own = result.get(name);
    const known = [own ?? []].flat();
    const fresh = [added].flat().filter((value) => !known.some((one) => `${one}` === `${value}`));
    if (fresh.length > 0) result.set(name, own === undefined ? added : [...known, ...fresh]);
  }
  return Object.fromEntries(result);
}

/** Lists and defaults are joined. Of two single values, the first stands. */
function merged<Table extends object>(first: Table, second: Partial<Table>): Table {
  const result = new Map<string, unknown>(Object.entries(first));
  for (const [key, value] of Object.entries(second)) {
    const own = result.get(key);
    if (Array.isArray(own) && Array.isArray(value)) result.set(key, [...new Set([...own, ...value])]);
    else if (key === "defaults" && own) result.set(key, mergedDefaults(own as Defaults, value as Defaults));
    else result.set(key, own ?? value);
  }
  return Object.fromEntries(result) as Table;
}

/** Whether the route only says which rules apply, and leaves the path as it is. */
function isMarker({ canonical, params, where }: RouteSettings): boolean {
  return canonical === undefined && params === undefined && where === undefined;
}

/** Whether `outer` matches every path that `inner` does. */
export function covers(outer: string, inner: string): boolean {
  const [wide = [], narrow = []] = [outer, inner].map((path) => path.split("/"));
  const isOpen = wide.at(-1) === "**";
  const fixed = isOpen ? wide.slice(0, -1) : wide;
  const fits = (part: string, at: number): boolean =>
    part === narrow[at] || (part === "*" && /^(?!\*\*|:.*\*)./.test(narrow[at] ?? ""));
  return fixed.every(fits) && (isOpen || wide.length === narrow.length);
}

/** A route's default replaces the site's for that name, so it must repeat the site's values. */
function withSiteDefaults(route: RouteSettings, { defaults = {} }: Settings): RouteSettings {
  const own = route.defaults;
  if (!own) return route;
  const hidden = Object.entries(defaults).filter(([name]) => Object.hasOwn(own, name));
  return { ...route, defaults: mergedDefaults(own, Object.fromEntries(hidden)) };
}

/** Only the most specific route applies, so it must repeat the rules of those that it hides. */
function withHiddenRules(route: RouteSettings, markers: readonly RouteSettings[]): RouteSettings {
  if (route.canonical === false) return route;
  return markers
    .filter((marker) => marker !== route && covers(marker.path, route.path))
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
  const routes = routesOf(base.routes ?? [], rules).map((route) => withSiteDefaults(route, settings));
  return routes.length === 0 ? settings : { ...settings, routes: [...(base.routes ?? []), ...routes] };
}
