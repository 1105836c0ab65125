/** Gathers what a response says about its canonical, from its headers and its head's tags. */
import { type Directives, noSignals, type Signals } from "../choose/signals.ts";
import { decodeHref, decodeValue } from "../head/encoding.ts";
import type { Tag } from "../head/tags.ts";
import { parseLinkHeader } from "../http/link-header.ts";
import { parseRefresh } from "../http/refresh.ts";
import { saysNoindex } from "../http/robots.ts";

export const SET_HEADER = "canonical-set";
export const EXCLUDE_HEADER = "canonical-exclude";

/** Reads `a, b` and the Grails plugin's `['a', 'b']`, or several of these. The brackets of `tag[]` are kept. */
function namesIn(list: string | null): string[] {
  if (!list) return [];
  return list
    .replace(/(^|,)\s*(?:\$\{)?\[((?:[^[\]]|\[[^[\]]*\])*)\]\}?(?=\s*(?:,|$))/g, "$1$2")
    .split(",")
    .map((name) => name.trim().replace(/^(["'])(.*)\1$/s, "$2"))
    .filter(Boolean);
}

/** Repeated headers arrive joined by ", ". A URL may hold a comma, but hardly one before another URL. */
function setsIn(header: string | null): string[] {
  return header === null ? [] : header.split(/, (?=\/|https?:\/\/)/i);
}

function immediateTarget(value: string | null): string | undefined {
  const refresh = value === null ? undefined : parseRefresh(value);
  return refresh?.delay === 0 ? refresh.url : undefined;
}

function addSignal(signals: Signals, { kind, value, disqualified }: Tag, encoding: string | undefined): void {
  if (kind === "set") signals.sets.push(decodeValue(value, encoding));
  if (kind === "exclude")
    for (const name of namesIn(decodeValue(value, encoding))) signals.excludes.push(name);
  if (kind === "robots") signals.noindex ||= saysNoindex(decodeValue(value, encoding));
  if (kind === "canonical" && !disqualified) signals.headCanonicals.push(decodeHref(value, encoding));
  if (kind === "base") signals.base ??= decodeHref(value, encoding);
  if (kind === "refresh") signals.refreshTo ??= immediateTarget(decodeHref(value, encoding));
  if (kind === "amp") signals.isAmp = true;
}

export function readSignals(
  headers: Headers,
  tags: readonly Tag[],
  encoding: string | undefined,
  handler: Directives = { sets: [], excludes: [] },
): Signals {
  const signals: Signals = {
    ...noSignals(),
    sets: [...setsIn(headers.get(SET_HEADER)), ...handler.sets],
    excludes: [...namesIn(headers.get(EXCLUDE_HEADER)), ...handler.excludes],
    noindex: saysNoindex(headers.get("x-robots-tag")),
    headerCanonicals: parseLinkHeader(headers.get("link")).canonicals,
    refreshTo: immediateTarget(headers.get("refresh")),
  };
  for (const tag of tags) if (!tag.inert) addSignal(signals, tag, encoding);
  return signals;
}
