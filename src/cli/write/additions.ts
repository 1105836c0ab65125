/** What is to be added to a configuration. Nothing is ever taken out of one. */
import { isDeepStrictEqual } from "node:util";
import { isTable } from "../../settings/schema.ts";
import type { Table } from "../config/environment.ts";

export type Path = readonly (string | number)[];

/** One value to set, or to add at the end of a list. */
export interface Addition {
  path: Path;
  value: unknown;
}

/** What `wanted` has beyond `present`, in the smallest pieces, so that the text around them stays. */
export function additionsTo(present: unknown, wanted: unknown, path: Path): Addition[] {
  if (Array.isArray(present) && Array.isArray(wanted))
    return wanted.flatMap((value, at) => (at < present.length ? [] : { path: [...path, at], value }));
  if (isTable(present) && isTable(wanted))
    return Object.entries(wanted).flatMap(([key, value]) =>
      additionsTo(Object.hasOwn(present, key) ? present[key] : undefined, value, [...path, key]),
    );
  return isDeepStrictEqual(present, wanted) ? [] : [{ path, value: wanted }];
}

/** Makes the additions in a parsed document. */
export function addTo(document: Table, additions: readonly Addition[]): Table {
  for (const { path, value } of additions) {
    let parent = document;
    for (const key of path.slice(0, -1)) {
      parent[key] ??= {};
      parent = parent[key] as Table;
    }
    parent[path.at(-1) ?? ""] = value;
  }
  return document;
}
