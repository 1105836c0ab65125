/** Loops, whose variables look like a mapping's own: `["a", "b"].each { "/$it"(…) }`. */
import { blocksIn } from "./calls.ts";
import { assignedIn, literalOf, parametersOf } from "./syntax.ts";
import { isSymbol, type Token, wordOf } from "./tokens.ts";

export interface Loop {
  name: string;
  /** The variable's text in each round. Missing unless the loop is over a list of plain texts. */
  values: string[] | undefined;
}

function textsIn(tokens: readonly Token[]): string[] | undefined {
  const list = literalOf(tokens, new Map());
  return Array.isArray(list) && list.every((item) => typeof item === "string") ? list : undefined;
}

/** `(x in list)`, `(String x : list)` or `(int x = 0; …)`. */
function forLoop(header: readonly Token[]): Loop | undefined {
  const at = header.findIndex((token) => "text" in token && /^(?:in|:|=)$/.test(token.text));
  const name = wordOf(header[at - 1]);
  return name ? { name, values: textsIn(header.slice(at + 1)) } : undefined;
}

/** Any method may call the closure that it is given. Only for `each` do we know with which values. */
function closureLoop(statement: readonly Token[]): Loop | undefined {
  const [block] = blocksIn(statement);
  if (!block || !statement.some((token) => isSymbol(token, "."))) return undefined;
  const name = parametersOf(block).at(-1) ?? "it";
  const isEach = statement.length === 4 && /^(?:each|forEach)$/.test(wordOf(statement[2]) ?? "");
  return { name, values: isEach ? textsIn(statement.slice(0, 1)) : undefined };
}

export function loopIn(statement: readonly Token[]): Loop | undefined {
  const [head, header, ...body] = statement;
  const isFor = wordOf(head) === "for" && header?.kind === "(";
  const loop = isFor ? forLoop(header.items) : closureLoop(statement);
  return loop && assignedIn(body).includes(loop.name) ? { ...loop, values: undefined } : loop;
}
