/** Writes the route for rewrites of one kind. What is the same in all of them stays literal. */
import { decode } from "../../../resolve/escapes.ts";
import type { RouteSettings } from "../../../settings/settings.ts";
import { pairsOf } from "../probe/urls.ts";
import type { Replay } from "../verify/replay.ts";
import { literal, settingName } from "../verify/rule.ts";
import {
  type Address,
  escapeRegExp,
  isCarried,
  type Piece,
  type Rewrite,
  readRewrite,
  type Slot,
} from "./rewrite.ts";

/** A pattern with no text of its own names the first segments that were seen, up to this many. */
const MAX_LISTED = 12;

export function addressOf(replay: Replay, url: string): Address {
  return { path: replay.routePath(url), pairs: pairsOf(url) };
}

class RouteWriter {
  readonly where: Record<string, string> = {};
  readonly #rewrite: Rewrite;
  readonly #rewrites: readonly Rewrite[];
  readonly #names: Set<string | undefined>;
  /** The values that each variable of the path had. */
  readonly seen = new Map<string, string[]>();

  constructor(rewrite: Rewrite, rewrites: readonly Rewrite[]) {
    this.#rewrite = rewrite;
    this.#rewrites = rewrites;
    this.#names = new Set(rewrite.slots.map(({ parameter }) => parameter));
  }

  /** What stands for a slot in a pattern. */
  write(index: number): string {
    const { parameter, isTail } = this.#rewrite.slots[index] as Slot;
    const slots = this.#rewrites.map((rewrite) => rewrite.slots[index] as Slot);
    const texts = slots.map(({ text }) => text);
    const isLast =
      index ===
      this.#rewrite.slots.findLastIndex((slot, at) => !slot.parameter && isCarried(this.#rewrite, at));
    if (parameter) return this.#parameter(parameter, [...new Set(slots.map(({ value }) => value))]);
    return isTail ? this.#tail(texts) : this.#segment(texts, isLast);
  }

  #parameter(name: string, values: readonly string[]): string {
    if (values.length === 1) this.where[name] = escapeRegExp(values[0] ?? "");
    else if (values.every((value) => /^\d+$/.test(value))) this.where[name] = "\\d+";
    return values.length > 1 && values.some((value) => value.includes("/")) ? `:${name}*` : `:${name}`;
  }

  #segment(texts: readonly string[], isLast: boolean): string {
    const values = [...new Set(texts)];
    if (values.length === 1) return literal(values[0] ?? "");
    const isNumber = values.every((value) => /^\d+$/.test(value));
    const name = this.#freshName(isNumber ? "id" : isLast ? "name" : "section");
    if (isNumber) this.where[name] = "\\d+";
    this.seen.set(name, values);
    return `:${name}`;
  }

  #tail(texts: readonly string[]): string {
    const rows = texts.map((text) => text.split("/"));
    const [first = []] = rows;
    const column = (at: number): string[] => rows.map((row) => row[at] ?? "");
    if (rows.every(({ length }) => length === first.length))
      return first.map((_, at) => this.#segment(column(at), at === first.length - 1)).join("/");
    const fixed = first.findIndex((part, at) => column(at).some((other) => other !== part));
    const start = fixed < 0 ? first : first.slice(0, fixed);
    return [...start.map(literal), `:${this.#freshName("rest")}*`].join("/");
  }

  #freshName(stem: string): string {
    let name = stem;
    for (let number = 2; this.#names.has(name); number++) name = `${stem}${number}`;
    this.#names.add(name);
    return name;
  }
}

/** `undefined` if the pattern would match paths of any kind. */
export function routeFor(rewrites: readonly Rewrite[]): RouteSettings | undefined {
  const [rewrite] = rewrites;
  if (!rewrite) return undefined;
  const writer = new RouteWriter(rewrite, rewrites);
  const written = rewrite.slots.map((_, index) => writer.write(index));
  const write = (pieces: readonly Piece[]): string =>
    pieces
      .map((piece, at) => {
        if (typeof piece === "number") return written[piece];
        // Without the backslash, the text would run into the name of the variable before it.
        return (typeof pieces[at - 1] === "number" && /^\w/.test(piece) ? "\\" : "") + literal(piece);
      })
      .join("");
  const path = write(rewrite.from) || "/";
  const { where } = writer;
  const open = /^\/:(\w+)(?:\*|(?:\/:\w+\*?)*)$/.exec(path)?.[1];
  if (open && !where[open]) {
    const values = writer.seen.get(open) ?? [];
    if (values.length === 0 || values.length > MAX_LISTED) return undefined;
    where[open] = values
      .map((value) => escapeRegExp(decode(value)))
      .sort()
      .join("|");
  }
  return { path, ...withQuery(rewrite, write(rewrite.to) || "/", write(rewrite.toQuery), where) };
}

/**
 * A route matches by the path alone, unless its `canonical` needs a parameter. So one that says which kind
 * of page this is (`?view=item`) is written into the canonical, checked by `where`, and excluded again.
 */
function withQuery(
  rewrite: Rewrite,
  path: string,
  query: string,
  where: Record<string, string>,
): Omit<RouteSettings, "path"> {
  const kept = new Set([...query.matchAll(/[?&]([^=&]*)/g)].map(([, name]) => name));
  const conditions: string[] = [];
  const exclude: string[] = [];
  for (const [index, { parameter }] of rewrite.slots.entries()) {
    if (!parameter || rewrite.to.includes(index) || kept.has(parameter)) continue;
    exclude.push(settingName(parameter));
    if (isCarried(rewrite, index)) continue;
    if (where[parameter] === undefined || where[parameter] === "\\d+") delete where[parameter];
    else conditions.push(`${parameter}=:${parameter}`);
  }
  const canonical =
    path + query + conditions.map((pair, at) => (at === 0 && !query ? "?" : "&") + pair).join("");
  return {
    canonical,
    ...(Object.keys(where).length > 0 && { where }),
    ...(exclude.length > 0 && { exclude }),
  };
}

/** The route from one URL to another, and from no other. */
export function literalRoute(replay: Replay, from: string, to: string): RouteSettings | undefined {
  const rewrite = readRewrite(addressOf(replay, from), addressOf(replay, to));
  return rewrite && routeFor([rewrite]);
}
