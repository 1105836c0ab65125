/**
 * Some software separates parameters by `;`, as in `?PHPSESSID=abc;topic=12`, and elsewhere `;` is part of a
 * value. So a pair is cut only to take a tracker out of it, and is put together again if nothing was taken.
 */
import { groupBy } from "./maps.ts";
import { type Pair, readPair } from "./query.ts";
import { isSessionId, isTracker } from "./tracking.ts";

/** The `;` of a doubly escaped `&amp;` or `&#038;` separates nothing. */
const SEPARATOR = /(?<!(?:^|;|%3B|%26)(?:amp|%230?38|%23x26));/i;
/** A session id never has these characters. In `next=/a;jsessionid=1?id=7`, they show that it is all one value. */
const REST_OF_URL = /[/?]|%2F|%3F/i;

/** Splits a pair at its semicolons: one pair for each tracker, and one for all the rest. */
export function separateTrackers(pair: Pair): Pair[] {
  if (!pair.text.includes(";")) return [pair];
  const pieces = pair.text.split(SEPARATOR).filter(Boolean).map(readPair);
  const hasValue = (piece: Pair): boolean => piece.text.includes("=");
  // `utm_term=tea;cups` is one value, but no session id holds a semicolon.
  const startsWithSession = isSessionId(pieces[0]?.name.toLowerCase() ?? "");
  if (!pieces.slice(1).some(hasValue) && !startsWithSession) return [pair];
  const trackers: Pair[] = [];
  const others: string[] = [];
  for (const piece of pieces) {
    const name = piece.name.toLowerCase();
    // In `q=tea;_ga`, a tracker's name is just a word.
    const standsAlone = hasValue(piece) && !(isSessionId(name) && REST_OF_URL.test(piece.value));
    if (isTracker(name) && (standsAlone || others.length === 0)) trackers.push(piece);
    else others.push(piece.text);
  }
  if (trackers.length === 0) return [pair];
  const left = others.length > 0 ? [readPair(others.join(";"))] : [];
  const parts = trackers[0] === pieces[0] ? [...trackers, ...left] : [...left, ...trackers];
  for (const part of parts) part.cutFrom = { pair, parts };
  return parts;
}

/** Joins a pair that was split together again, if none of its parts was dropped. */
export function rejoin(pairs: readonly Pair[]): Pair[] {
  const kept = groupBy(pairs, (part) => part.cutFrom?.pair);
  return pairs.flatMap((part) => {
    const { cutFrom } = part;
    if (!cutFrom || kept.get(cutFrom.pair)?.length !== cutFrom.parts.length) return part;
    return part === cutFrom.parts[0] ? cutFrom.pair : [];
  });
}
