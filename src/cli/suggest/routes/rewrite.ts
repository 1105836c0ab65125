/** How one URL of a page differs from another, in a form that other pages can share. */
import { decode } from "../../../resolve/escapes.ts";
import { decodeQueryText, type Pair } from "../../../resolve/query.ts";

/** Text, or the number of a slot. */
export type Piece = string | number;

/** A part of the first URL, which may differ from page to page. */
export interface Slot {
  /** Decoded. */
  value: string;
  /** As the first URL spells it. */
  text: string;
  /** The parameter that holds it, if the path does not. */
  parameter?: string;
  /** It is the end that both paths have in common, and may hold several segments. */
  isTail?: boolean;
}

export interface Rewrite {
  slots: Slot[];
  /** The first URL's path. Its parameters are the slots that have one. */
  from: Piece[];
  /** The other URL's path and query. */
  to: Piece[];
  toQuery: Piece[];
}

export interface Address {
  path: string;
  pairs: readonly Pair[];
}

/** What a variable can be called. */
const VARIABLE = /^[A-Za-z_]\w*$/;
/** Ways to find the part of a segment that names a page: `7` in `teapot-p7.html`, and `teapot` in `teapot.html`. */
const INNER_NAMES = [/^()(.+)(\.[a-z]{2,5})$/i, /^(|.*\D)(\d+)(\D*)$/];

/** Where `value` stands in a segment, between characters of another kind. */
function findIn(segment: string, value: string): [before: string, after: string] | undefined {
  const at = segment.lastIndexOf(value);
  if (at < 0 || value === "") return undefined;
  const [before, after] = [segment.slice(0, at), segment.slice(at + value.length)];
  const kin = /^\d+$/.test(value) ? /[\d%]/ : /[\w%]/;
  return kin.test(before.at(-1) ?? "") || kin.test(after[0] ?? "") ? undefined : [before, after];
}

class Reader {
  readonly slots: Slot[] = [];

  slot(text: string, more: Partial<Slot> = {}): number {
    return this.slots.push({ value: decode(text), text, ...more }) - 1;
  }

  /** A segment of the first URL. Where only a part of it is in the other, that part is the slot. */
  source(segment: string, targets: readonly string[]): Piece[] {
    if (targets.some((target) => findIn(target, segment))) return [this.slot(segment)];
    for (const pattern of INNER_NAMES) {
      const [, before = "", name = "", after = ""] = pattern.exec(segment) ?? [];
      if (!targets.some((target) => findIn(target, name))) continue;
      const [, title, mark = before] = /^(.+)([-_.][a-z]{0,2})$/i.exec(before) ?? [];
      return [...(title ? [this.slot(title)] : []), mark, this.slot(name), after];
    }
    return [this.slot(segment)];
  }

  /** A segment or a value of the other URL, made of the slots where it can be. */
  target(text: string, value: string, name?: string): Piece[] {
    const namesake = this.slots.findIndex((slot) => slot.value === value && name && slot.parameter === name);
    const whole = namesake < 0 ? this.slots.findLastIndex((slot) => slot.value === value) : namesake;
    if (whole >= 0 && value !== "") return [whole];
    const longestFirst = [...this.slots.entries()].sort(([, a], [, b]) => b.text.length - a.text.length);
    for (const [index, slot] of longestFirst) {
      const [before, after = ""] = findIn(text, slot.text) ?? [];
      if (before !== undefined) return [before, index, after];
    }
    return [text];
  }
}

function commonEnd(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < Math.min(a.length, b.length) && a.at(-1 - length) === b.at(-1 - length)) length++;
  return length;
}

/** `undefined` if no route could tell the first URL from others. */
export function readRewrite(from: Address, to: Address): Rewrite | undefined {
  const names = from.pairs.map(({ name }) => name);
  if (names.some((name, at) => !VARIABLE.test(name) || names.indexOf(name) < at)) return undefined;
  if (from.path.includes("//") || to.path.includes("//")) return undefined;
  const [source = [], target = []] = [from, to].map(({ path }) => path.split("/").filter(Boolean));
  const reader = new Reader();
  const shared = from.path === to.path ? 0 : commonEnd(source, target);
  const tail = source.splice(source.length - shared).join("/");
  target.length -= shared;

  const wanted = [...target, ...to.pairs.map(({ value }) => value)];
  const fromPath = source.flatMap((segment) => ["/", ...reader.source(segment, wanted)]);
  const end: Piece[] = shared > 0 ? ["/", reader.slot(tail, { isTail: true })] : [];
  for (const { name, value } of from.pairs) {
    const index = reader.slot(value, { parameter: name, value: decodeQueryText(value) });
    // A value with slashes fills several segments.
    const parts = decodeQueryText(value).split("/");
    if (end.length > 0 || parts.length < 2 || commonEnd(parts, target.map(decode)) < parts.length) continue;
    target.splice(-parts.length, parts.length, parts.join("/").replaceAll("%", "%25"));
    (reader.slots[index] as Slot).isTail = true;
  }
  const toPath = [...target.flatMap((segment) => ["/", ...reader.target(segment, decode(segment))]), ...end];
  const toQuery = to.pairs.flatMap(({ text, name, value }, at) => [
    (at === 0 ? "?" : "&") + text.slice(0, text.length - value.length),
    ...reader.target(value, decodeQueryText(value), name),
  ]);
  const slash = to.path.endsWith("/") ? ["/"] : [];
  return { slots: reader.slots, from: [...fromPath, ...end], to: [...toPath, ...slash], toQuery };
}

/** Equal for rewrites that differ only in the values of their slots. */
export function kindOfRewrite({ slots, from, to, toQuery }: Rewrite): string {
  return JSON.stringify([from, slots.map(({ parameter }) => parameter), to, toQuery]);
}

/** Whether the other URL has this slot too. */
export function isCarried({ to, toQuery }: Rewrite, slot: number): boolean {
  return to.includes(slot) || toQuery.includes(slot);
}

/** The first URL of another page, given its other URL, if that has the form of this rewrite's. */
export function reverseRewrite(rewrite: Rewrite, otherUrl: string): string | undefined {
  const order: number[] = [];
  const source = [...rewrite.to, ...rewrite.toQuery].map((piece, at) => {
    if (typeof piece === "string") return escapeRegExp(piece);
    order.push(piece);
    const { isTail, parameter } = rewrite.slots[piece] as Slot;
    return isTail || (parameter && at === rewrite.to.length - 1) ? "([^?]*[^?/])" : "([^/?]+)";
  });
  const values = new RegExp(`^${source.join("")}$`).exec(otherUrl)?.slice(1);
  if (!values) return undefined;
  const textOf = (slot: number): string => values[order.indexOf(slot)] ?? rewrite.slots[slot]?.text ?? "";
  const path = rewrite.from.map((piece) => (typeof piece === "string" ? piece : textOf(piece))).join("");
  const query = rewrite.slots.flatMap(({ parameter }, slot) =>
    parameter
      ? `${parameter}=${rewrite.to.includes(slot) ? textOf(slot).replace(/[+&=]/g, encodeURIComponent) : textOf(slot)}`
      : [],
  );
  return (path || "/") + (query.length > 0 ? `?${query.join("&")}` : "");
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
