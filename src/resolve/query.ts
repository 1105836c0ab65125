/** A query as raw pairs, so that `a` and `a=`, or `+` and `%20`, stay what they were. */
import { decode, spell } from "./escapes.ts";

export interface Pair {
  /** The whole pair, as it will be written. */
  text: string;
  /** The decoded name. */
  name: string;
  /** The value, still escaped. */
  value: string;
  /** Set on the parts of a pair that was cut at its semicolons. */
  cutFrom?: { pair: Pair; parts: readonly Pair[] };
}

export function decodeQueryText(text: string): string {
  return decode(text.replaceAll("+", " "));
}

export function readPair(text: string): Pair {
  const equals = text.indexOf("=");
  if (equals < 0) return { text, name: decodeQueryText(text), value: "" };
  return { text, name: decodeQueryText(text.slice(0, equals)), value: text.slice(equals + 1) };
}

/** The pairs of a query that is given without its `?`, spelled as they are. */
export function splitQuery(query: string): Pair[] {
  return query.split("&").filter(Boolean).map(readPair);
}

/** The same, in the canonical's spelling. */
export function readQuery(query: string, keepEscapes: boolean): Pair[] {
  return splitQuery(spell(query, "query", keepEscapes));
}

/** Sorts by name. Some forums route by a first pair like `threads/5/`, so that one stays first. */
export function sortPairs(pairs: readonly Pair[], first: Pair | undefined): Pair[] {
  const pinned = first?.text.includes("/") && !first.text.includes("=") ? first : undefined;
  return pairs.toSorted((a, b) => {
    if (a === pinned || b === pinned) return a === pinned ? -1 : 1;
    if (a.name === b.name) return 0;
    return a.name < b.name ? -1 : 1;
  });
}

/** The query with its `?`, or "" for no pairs. */
export function writeQuery(pairs: readonly Pair[]): string {
  return pairs.length === 0 ? "" : `?${pairs.map((pair) => pair.text).join("&")}`;
}
