/** What a response says about its own canonical, in its headers and its head. */
import { decodeHref, decodeValue } from "../head/encoding.ts";
import type { Tag } from "../head/tags.ts";
import { parseLinkHeader } from "../http/link-header.ts";
import { saysNoindex } from "../http/robots.ts";

export const SET_HEADER = "canonical-set";
export const EXCLUDE_HEADER = "canonical-exclude";

/** What a page or its handler asks for. Of the sets, the last wins. */
export interface Steering {
  sets: string[];
  excludes: string[];
}

export interface Signals extends Steering {
  noindex: boolean;
  headerCanonicals: string[];
  headCanonicals: string[];
  base: string | undefined;
  alternates: Map<Tag, string>;
}

/** Reads `a, b` and the plugin's `['a', 'b']`. Brackets that belong to a name, as in `tag[]`, stay. */
function namesIn(list: string | null): string[] {
  if (!list) return [];
  return list
    .trim()
    .replace(/^(?:\$\{)?\[(.*)\]\}?$/s, "$1")
    .split(",")
    .map((name) => name.trim().replace(/^(["'])(.*)\1$/s, "$2"))
    .filter(Boolean);
}

/** Repeated headers arrive joined by ", ". A URL may hold a comma, but hardly one before another URL. */
function setsIn(header: string | null): string[] {
  return header === null ? [] : header.split(/, (?=\/|https?:\/\/)/i);
}

export function readSignals(
  headers: Headers,
  tags: readonly Tag[],
  encoding: string | undefined,
  handler?: Steering,
): Signals {
  const signals: Signals = {
    sets: [...setsIn(headers.get(SET_HEADER)), ...(handler?.sets ?? [])],
    excludes: [...namesIn(headers.get(EXCLUDE_HEADER)), ...(handler?.excludes ?? [])],
    noindex: saysNoindex(headers.get("x-robots-tag")),
    headerCanonicals: parseLinkHeader(headers.get("link")).canonicals,
    headCanonicals: [],
    base: undefined,
    alternates: new Map(),
  };
  for (const tag of tags) {
    if (tag.inert) continue;
    const { kind, value } = tag;
    if (kind === "set") signals.sets.push(decodeValue(value, encoding));
    if (kind === "exclude")
      for (const name of namesIn(decodeValue(value, encoding))) signals.excludes.push(name);
    if (kind === "robots") signals.noindex ||= saysNoindex(decodeValue(value, encoding));
    if (kind === "canonical") signals.headCanonicals.push(decodeHref(value, encoding));
    if (kind === "base") signals.base ??= decodeHref(value, encoding);
    if (kind === "alternate") signals.alternates.set(tag, decodeHref(value, encoding));
  }
  return signals;
}
