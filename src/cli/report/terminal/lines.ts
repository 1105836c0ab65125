/** Keeps the terminal's lists short. */
import { count, paint } from "../../io/output.ts";

/** How many URLs stand for a group. */
export const EXAMPLES = 3;

/** Says how many items were left out, if any were. */
export function more(size: number, noun: string, indent = "  "): string[] {
  return size > 0
    ? [paint("dim", `${indent}… and ${count(size, `more ${noun}`)}. --html and --json list them all.`)]
    : [];
}

/** The lines of the first `limit` items. */
export function some<Item>(
  items: readonly Item[],
  limit: number,
  noun: string,
  lines: (item: Item) => string[],
): string[] {
  return [...items.slice(0, limit).flatMap(lines), ...more(items.length - limit, noun)];
}
