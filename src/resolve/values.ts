/** A page's values, and their moves between path and query. */
import { decode, escapeCharacter, sliceByKey, spell } from "./escapes.ts";
import { allowsEnding, endingOf } from "./format.ts";
import { hasDotSegment, type Path } from "./path.ts";
import type { Segment } from "./pattern.ts";
import { decodeQueryText, type Pair } from "./query.ts";
import type { Route } from "./route.ts";
import { splitSegment } from "./split-segment.ts";

export interface Value {
  /** Spelled for a path. */
  text: string;
  decoded: string;
  /** Whether it is the rest of a path, which may be empty. */
  rest?: boolean;
  /** The query pair that it came from. */
  pair?: Pair;
}

export type Values = Map<string, Value>;

/** A route's `params`, and the variables of a path that it matches. */
export function valuesInPath(route: Route, path: Path): Values {
  const values: Values = new Map();
  for (const [name, decoded] of route.params) {
    values.set(name, { decoded, text: spell(decoded.replace(/[%/]/g, escapeCharacter), "path") });
  }
  route.pattern.segments.forEach((segment, index) => {
    const { names, rest } = segment;
    if (names.length === 0 || (index >= path.keys.length && !rest)) return;
    const end = rest ? undefined : index + 1;
    const key = path.keys.slice(index, end).join("/");
    const spelled = path.segments.slice(index, end).join("/");
    const spans = splitSegment(segment, key);
    names.forEach((name, position) => {
      const text = sliceByKey(spelled, key, ...(spans?.[position] ?? [0, 0]));
      if (name) values.set(name, { text, decoded: decode(text), rest });
    });
  });
  return values;
}

/** The optional ending that a path has under a route that matches it, or "". */
export function endingUnder({ pattern: { format, segments } }: Route, { keys }: Path): string {
  if (!format) return "";
  const ending = endingOf(keys.at(-1) ?? "");
  const last = segments[keys.length - 1] ?? segments.at(-1);
  return allowsEnding(format, ending) && !last?.keys.at(-1)?.endsWith(ending) ? ending : "";
}

/** The query parameter of this name, if it appears once and can stand in a path. */
export function valueInQuery(pairs: readonly Pair[], name: string, rest: boolean): Value | undefined {
  const [pair, repeat] = pairs.filter((candidate) => candidate.name === name);
  if (!pair || repeat) return undefined;
  const escaped = pair.value.replaceAll("+", "%20").replace(/[/?;]/g, escapeCharacter);
  const text = rest ? escaped.replace(/%2F/gi, "/") : escaped;
  if (text.split("/").includes("") || hasDotSegment(text)) return undefined;
  return { text, decoded: decodeQueryText(pair.value), pair };
}

/** A value, spelled for a query. */
export function queryText(value: Value): string {
  return value.pair?.value ?? value.text.replace(/[+&=']/g, escapeCharacter);
}

/** Finds the value of a variable that stands in this segment. */
export type ValueSource = (name: string, segment: Segment) => Value | undefined;

/**
 * Values for the variables of these segments. Filling stops at an optional variable that has none;
 * a required one that has none gives `undefined`.
 */
export function fillVariables(
  segments: readonly Segment[],
  route: Route,
  source: ValueSource,
): Values | undefined {
  const filled: Values = new Map();
  for (const segment of segments) {
    for (const name of segment.names) {
      const value = name ? source(name, segment) : undefined;
      if (!value || route.where.get(name)?.test(value.decoded) === false) {
        return segment.optional ? filled : undefined;
      }
      filled.set(name, value);
    }
  }
  return filled;
}

/** One segment's texts with the values between them. */
export function writeSegment(segment: Segment, values: Values, write: (value: Value) => string): string {
  return segment.texts.reduce((written, text, index) => {
    const value = values.get(segment.names[index - 1] ?? "");
    return written + (value ? write(value) : "") + text;
  });
}

/** A path's segments, without those that an empty rest or optional variable leaves empty. */
export function writeSegments(segments: readonly Segment[], values: Values): string[] {
  return segments.map((segment) => writeSegment(segment, values, (value) => value.text)).filter(Boolean);
}
