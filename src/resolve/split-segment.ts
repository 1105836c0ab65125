/** Finds the variables' values in one segment of a path, in one pass from the right. */
import type { Segment } from "./pattern.ts";

export type Span = [from: number, to: number];

function insideEscape(key: string, at: number): boolean {
  return key[at - 1] === "%" || key[at - 2] === "%";
}

/** Where each value lies in `key`, or `undefined` if the segment does not match. No value is empty. */
export function splitSegment({ keys }: Segment, key: string): Span[] | undefined {
  const prefix = keys[0] ?? "";
  const suffix = keys.at(-1) ?? "";
  let end = key.length - suffix.length;
  if (!key.startsWith(prefix) || !key.endsWith(suffix) || insideEscape(key, end)) return undefined;
  const spans: Span[] = [];
  for (let index = keys.length - 2; index > 0; index--) {
    const text = keys[index] ?? "";
    let at = key.lastIndexOf(text, end - text.length - 1);
    while (at > 0 && insideEscape(key, at)) at = key.lastIndexOf(text, at - 1);
    if (at <= 0) return undefined;
    spans.unshift([at + text.length, end]);
    end = at;
  }
  return end > prefix.length ? [[prefix.length, end], ...spans] : undefined;
}
