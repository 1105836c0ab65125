/** The ways to write a mapping or a group, brought into one form. */
import type { Placeholder, Quoted } from "./quoted.ts";
import { type Arguments, argumentsOf, withoutParentheses } from "./syntax.ts";
import { isSymbol, type Token, wordOf } from "./tokens.ts";

export interface Call extends Arguments {
  url: Quoted & { line: number };
  /** `group`, or a method such as `get`. */
  verb: string | undefined;
}

const VERB = /^(?:group|get|post|put|patch|delete|head|options)$/;
const COMPUTED: Placeholder = { code: "", braced: true };

/** Reads `"/a"(…) {…}`, with `name x:` or a verb before it. `undefined` if the statement is something else. */
export function callIn(statement: readonly Token[]): Call | undefined {
  let tokens = statement;
  if (wordOf(tokens[0]) === "name") {
    const named = withoutParentheses(tokens.slice(1));
    if (isSymbol(named[1], ":")) tokens = named.slice(2);
  }
  const verb = VERB.exec(wordOf(tokens[0]) ?? "")?.[0];
  const [url, ...rest] = verb ? withoutParentheses(tokens.slice(1)) : tokens;
  if (!url || rest.length === 0) return undefined;
  const found = argumentsOf(withoutParentheses(rest));
  if (url.kind === "string") {
    const parts = isSymbol(rest[0], "+") ? [...url.parts, COMPUTED] : url.parts;
    return { ...found, url: { ...url, parts }, verb };
  }
  // `group prefix, { … }`: what stands in it must not be taken to start at the root.
  const written = wordOf(url) ?? "…";
  const computed = { parts: [COMPUTED], written, line: url.line };
  return verb === "group" ? { ...found, url: computed, verb } : undefined;
}

/** A mapping that stands behind other code, as in `if (…) "/a"(…)`. */
export function callBehindCode(statement: readonly Token[]): Call | undefined {
  const at = statement.findIndex(
    ({ kind }, index) => kind === "string" && /[({]/.test(statement[index + 1]?.kind ?? ""),
  );
  if (at < 0) return undefined;
  return callIn(statement.slice(at - 1)) ?? callIn(statement.slice(at));
}

/** The blocks in these tokens that lie in no other block. */
export function blocksIn(tokens: readonly Token[]): Token[][] {
  return tokens.flatMap((token) => {
    if (!("items" in token)) return [];
    return token.kind === "{" ? [token.items] : blocksIn(token.items);
  });
}

/** The block of a statement like `constraints { … }`. */
export function blockAfter(word: string, [head, ...rest]: readonly Token[]): Token[] | undefined {
  return wordOf(head) === word && !isSymbol(rest[0], "=") ? blocksIn(rest)[0] : undefined;
}
