/** A `UrlMappings.groovy` in; routes that pass `check`, and the list of what was left out. */
import { groupBy } from "../../resolve/maps.ts";
import type { RouteSettings } from "../../settings/settings.ts";
import { readMappings } from "./read-mappings.ts";
import { reconcile } from "./reconcile.ts";
import { pagesOf } from "./resources.ts";
import { type Outcome, translate } from "./translate.ts";
import { Unreadable } from "./unreadable.ts";

const MAX_SOURCE_KB = 500;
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

/** A loop gives a mapping once for each round. */
function onceEach(skipped: readonly Skipped[]): Skipped[] {
  const groups = groupBy(skipped, ({ line, mapping, reason }) => `${line} ${mapping} ${reason}`);
  return [...groups.values()].flatMap(([first, ...more]) =>
    first ? { ...first, routes: [first, ...more].flatMap(({ routes }) => routes) } : [],
  );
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
  const routes = reconcile(byMapping.flat());

  const skipped = byMapping.flatMap((pages): Skipped[] => {
    const left = pages.filter(({ reason }) => reason !== undefined);
    const [first] = left;
    if (!first?.reason) return [];
    const { line, written, path } = first.mapping;
    const reason = left.length < pages.length ? `for ${path}, ${first.reason}` : first.reason;
    return [{ line, mapping: written, reason, routes: left.flatMap(({ route }) => route?.path ?? []) }];
  });
  return {
    routes,
    skipped: onceEach(skipped),
    taken: mappings.length - skipped.length,
  };
}
