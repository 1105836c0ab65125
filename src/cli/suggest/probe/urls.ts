/** The parts of a URL that experiments change or sort by. */
import { decode } from "../../../resolve/escapes.ts";
import { decodeQueryText, type Pair, readPair, splitQuery, writeQuery } from "../../../resolve/query.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { pathTemplateOf } from "../../url/template.ts";

export function pairsOf(url: string): Pair[] {
  return splitQuery(new URL(url).search.slice(1));
}

export function withPairs(url: string, pairs: readonly Pair[]): string {
  return url.replace(/\?.*/s, "") + writeQuery(pairs);
}

export function withPath(url: string, path: string): string {
  const { origin, search } = new URL(url);
  return origin + path + search;
}

export function pairsNamed(url: string, name: string): Pair[] {
  return pairsOf(url).filter((pair) => pair.name.toLowerCase() === name.toLowerCase());
}

/** The URL with another value for a parameter, or without the parameter. */
export function replaced(url: string, name: string, value?: string): string {
  const pairs = pairsOf(url).flatMap((pair) => {
    if (pair.name.toLowerCase() !== name.toLowerCase()) return pair;
    return value === undefined ? [] : readPair(`${pair.text.split("=")[0]}=${value}`);
  });
  return withPairs(url, pairs);
}

/** The parameters of `url` that `other` lacks, or has with another value. */
export function pairsLost(url: string, other: string): Pair[] {
  const textOf = ({ name, value }: Pair): string => `${name.toLowerCase()}=${decodeQueryText(value)}`;
  const kept = new Set(pairsOf(other).map(textOf));
  return pairsOf(url).filter((pair) => !kept.has(textOf(pair)));
}

/** Those of them that may select something: not trackers, and not empty ones. */
export function selectorsLost(url: string, other: string): Pair[] {
  return pairsLost(url, other).filter(
    ({ name, text }) => !isTracker(name.toLowerCase()) && !/^[^=]*=$/.test(text),
  );
}

/** A parameter's decoded value. If it is repeated, its values are joined. */
export function valueOn(url: string, name: string): string {
  return pairsNamed(url, name)
    .map((pair) => decodeQueryText(pair.value))
    .join();
}

/** A value of the same form that no page has. */
export function madeUpLike(value: string): string {
  return /^-?\d+$/.test(value) ? "90817263" : "no-such-value";
}

export function withMadeUpValue(url: string, name: string): string {
  return replaced(url, name, madeUpLike(valueOn(url, name)));
}

/** The path's template with its first segment, because `/search` and `/about` share a template but not their code. */
export function sectionTemplateOf(url: string): string {
  return `${segmentsOf(url)[0]} ${pathTemplateOf(url)}`;
}

/** The items, so ordered that each group has its first turn before any has its second. */
export function spread<Item>(items: readonly Item[], groupOf: (item: Item) => string): Item[] {
  const turns = new Map<string, number>();
  return items
    .map((item) => {
      const group = groupOf(item);
      const turn = (turns.get(group) ?? 0) + 1;
      turns.set(group, turn);
      return { item, turn };
    })
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item);
}

/** Equal for texts that hold the same kinds of odd character, on which a rule is likeliest to break. */
export function oddnessOf(text: string): string {
  return [
    ...new Set(
      decode(text)
        .replace(/[\u0080-\uffff]/g, "é")
        .match(/[^\w-]/g),
    ),
  ]
    .sort()
    .join("");
}
