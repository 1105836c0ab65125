/** Reads a mapping's arguments and its closure. */
import { blockAfter, blocksIn, type Call, callBehindCode, callIn } from "./calls.ts";
import { CODE, type Constraint, readConstraints } from "./constraints.ts";
import { readPath } from "./paths.ts";
import { type Literal, type Locals, literalOf, statementsOf } from "./syntax.ts";
import { isSymbol, type Token, wordOf } from "./tokens.ts";

export interface Body {
  settings: Map<string, Literal>;
  /** The names of the arguments that Grails does not read. */
  ignored: string[];
  constraints: Constraint[];
  /** The closure's other statements: nested mappings, or code. */
  others: Token[][];
}

/** The named arguments that `DefaultUrlMappingEvaluator` reads from a group, in Grails 7.1 and later. */
const GROUP_ARGUMENTS = ["controller", "action", "namespace", "plugin", "view", "method"];
/** Those that it reads from a mapping. Any other value reaches the app only if the closure assigns it. */
const MAPPING_ARGUMENTS = [
  ...GROUP_ARGUMENTS,
  ...["uri", "redirect", "version", "parseRequest", "exception"],
  ...["resources", "resource", "single", "includes", "excludes"],
];

/** `HttpMethod.GET` means the same as "GET". */
const METHOD_CONSTANT = /^(?:[\w.]*HttpMethod\.)?(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;

function settingOf(name: string, tokens: readonly Token[], locals: Locals): Literal {
  const [first, more] = tokens;
  // The plugin's `canonical` holds the mapping's variables, as its path does.
  if (name === "canonical" && first?.kind === "string" && !more) {
    const { text, doubt } = readPath(first, locals);
    return doubt ? undefined : text;
  }
  const literal = literalOf(tokens, locals);
  if (literal !== undefined || name !== "method") return literal;
  return METHOD_CONSTANT.exec(tokens.map((token) => ("text" in token ? token.text : " ")).join(""))?.[1];
}

/** Whether code holds constraints, as in `if (…) { constraints { … } }`. Those of a nested mapping do not count. */
function hidesConstraints(statement: readonly Token[]): boolean {
  if (callIn(statement) ?? callBehindCode(statement)) return false;
  return (
    statement.some((token) => wordOf(token) === "constraints") ||
    blocksIn(statement).flatMap(statementsOf).some(hidesConstraints)
  );
}

export function readBody({ named, closure, verb }: Call, locals: Locals): Body {
  const body: Body = { settings: new Map(), ignored: [], constraints: [], others: [] };
  for (const statement of statementsOf(closure?.items ?? [])) {
    const [head, equals, ...value] = statement;
    const name = wordOf(head);
    const block = blockAfter("constraints", statement);
    if (block) body.constraints = body.constraints.concat(readConstraints(block, locals));
    else if (name && isSymbol(equals, "=")) body.settings.set(name, settingOf(name, value, locals));
    else body.others.push(statement);
  }
  if (body.settings.has("constraints") || body.others.some(hidesConstraints)) body.constraints.push(CODE);
  // `canonical` is read by the canonical plugin.
  const known = ["canonical", ...(verb === "group" ? GROUP_ARGUMENTS : MAPPING_ARGUMENTS)];
  for (const [name, value] of named) {
    // As in Grails, an argument beats what the closure assigns.
    if (known.includes(name)) body.settings.set(name, settingOf(name, value, locals));
    else body.ignored.push(name);
  }
  return body;
}
