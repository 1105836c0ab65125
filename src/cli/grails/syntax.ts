/** As much of Groovy's grammar as mappings use: statements, arguments and literal values. */
import { groupBy } from "../../resolve/maps.ts";
import { type Group, isSymbol, type Token, wordOf } from "./tokens.ts";

/** `undefined` stands for a value that only running the code would give. */
export type Literal = string | number | boolean | Literal[] | Map<string, Literal> | undefined;

/** The Groovy variables in reach, each with its text if that is plain and never changes. */
export type Locals = Pick<ReadonlyMap<string, string | undefined>, "get" | "has">;

export interface Arguments {
  named: Map<string, Token[]>;
  closure: Group | undefined;
  others: Token[][];
}

const MAX_CONSTANT_LENGTH = 200;

function goesOn(statement: readonly Token[], next: Token): boolean {
  const last = statement.at(-1);
  if (last?.kind === "symbol" && ",:=+.?&|".includes(last.text)) return true;
  const awaitsBody =
    last?.kind === "(" ? /^(?:if|for|while)$/.test(wordOf(statement.at(-2)) ?? "") : wordOf(last) === "else";
  return awaitsBody || next.kind === "{" || isSymbol(next, ".");
}

/** Where a closure's statements start: behind its `->`, if it has one. */
function bodyStart(items: readonly Token[]): number {
  const end = items.findIndex(
    ({ kind }, at) => kind !== "word" && kind !== "newline" && !isSymbol(items[at], ","),
  );
  return isSymbol(items[end], "->") ? end + 1 : 0;
}

/** The names that a closure takes, and their types. */
export function parametersOf(items: readonly Token[]): string[] {
  return items.slice(0, bodyStart(items)).flatMap((token) => wordOf(token) ?? []);
}

/** A block's statements, without the parameters of its closure. */
export function statementsOf(items: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  let afterNewline = false;
  for (const token of items.slice(bodyStart(items))) {
    const ends = isSymbol(token, ";");
    if (token.kind !== "newline") {
      if (ends || (afterNewline && !goesOn(statements.at(-1) ?? [], token))) statements.push([]);
      if (!ends) statements.at(-1)?.push(token);
    }
    afterNewline = token.kind === "newline";
  }
  return statements.filter((statement) => statement.length > 0);
}

/** `def name = …`, `String name` and the like. */
export function declarationIn(statement: readonly Token[]): { name: string; value: Token[] } | undefined {
  const equals = statement.findIndex((token) => isSymbol(token, "="));
  const left = equals < 0 ? statement : statement.slice(0, equals);
  const name = wordOf(left.at(-1));
  const isTyped = /^(?:def|var|final|static|private|public|protected|int|long|boolean|[A-Z]\w*)$/.test(
    wordOf(left[0]) ?? "",
  );
  if (!name || left.length < 2 || !isTyped || isSymbol(left.at(-2), ".")) return undefined;
  return { name, value: equals < 0 ? [] : statement.slice(equals + 1) };
}

/** Names that stand before an `=`, a `+=` or the like, at any depth, once for each time. */
export function assignedIn(items: readonly Token[]): string[] {
  return items.flatMap((token, at) => {
    if ("items" in token) return assignedIn(token.items);
    const operator =
      items[at + 1]?.kind === "symbol" && (isSymbol(items[at + 1], "=") || isSymbol(items[at + 2], "="));
    return token.kind === "word" && operator ? token.text : [];
  });
}

/** `inner` in front of `outer`. To copy them for each block would take minutes on a file of many variables. */
export function layered(inner: Locals, outer: Locals): Locals {
  return {
    has: (name) => inner.has(name) || outer.has(name),
    get: (name) => (inner.has(name) ? inner : outer).get(name),
  };
}

/** `outer`, with what this block declares and what its closure takes. `given` holds what is known of the latter. */
export function localsIn(items: readonly Token[], outer: Locals, given?: Locals): Locals {
  const parameters = parametersOf(items);
  const declared = statementsOf(items).flatMap((statement) => declarationIn(statement) ?? []);
  if (parameters.length + declared.length === 0) return outer;
  const own = new Map(parameters.map((name) => [name, given?.get(name)]));
  const locals = layered(own, outer);
  const assigned = groupBy(assignedIn(items), (name) => name);
  for (const { name, value } of declared) {
    const text = assigned.get(name)?.length === 1 ? literalOf(value, locals) : undefined;
    own.set(name, typeof text === "string" && text.length <= MAX_CONSTANT_LENGTH ? text : undefined);
  }
  return locals;
}

/** What follows the name in a call, as if written without parentheses: `(a) { b }` becomes `a, { b }`. */
export function withoutParentheses(tokens: readonly Token[]): Token[] {
  const [first, ...rest] = tokens;
  if (first?.kind !== "(") return [...tokens];
  return [...first.items, { kind: "symbol", text: ",", line: first.line }, ...rest];
}

export function argumentsOf(tokens: readonly Token[]): Arguments {
  const pieces: Token[][] = [[]];
  for (const token of tokens) {
    if (isSymbol(token, ",")) pieces.push([]);
    else pieces.at(-1)?.push(token);
  }
  const found: Arguments = { named: new Map(), closure: undefined, others: [] };
  for (const piece of pieces) {
    const [first, second, ...value] = piece;
    const key = first?.kind === "string" && first.parts.length === 1 ? first.written : wordOf(first);
    if (key !== undefined && isSymbol(second, ":")) found.named.set(key, value);
    else if (first?.kind === "{" && !second && !found.closure) found.closure = first;
    else if (first) found.others.push(piece);
  }
  return found;
}

export function literalOf(tokens: readonly Token[], locals: Locals): Literal {
  const [token, more] = tokens;
  if (!token || more) return undefined;
  if (token.kind === "string") {
    const texts = token.parts.map((part) => (typeof part === "string" ? part : locals.get(part.code)));
    return texts.includes(undefined) ? undefined : texts.join("");
  }
  if (token.kind === "[") {
    const { named, closure, others } = argumentsOf(token.items);
    if (closure || (named.size > 0 && others.length > 0)) return undefined;
    if (named.size === 0) return others.map((item) => literalOf(item, locals));
    return new Map([...named].map(([key, value]) => [key, literalOf(value, locals)]));
  }
  const word = wordOf(token) ?? "";
  if (word === "true" || word === "false") return word === "true";
  return /^(?:0|[1-9]\d{0,14})$/.test(word) ? Number(word) : locals.get(word);
}
