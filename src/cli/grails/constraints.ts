/** A mapping's `constraints`, as a route's `where`. A constraint with no exact translation gets none. */
import { groupBy } from "../../resolve/maps.ts";
import { type Pattern, variablesOf } from "../../resolve/pattern.ts";
import {
  argumentsOf,
  type Literal,
  type Locals,
  literalOf,
  statementsOf,
  withoutParentheses,
} from "./syntax.ts";
import { type Token, wordOf } from "./tokens.ts";

export interface Constraint {
  /** The variable. Missing for code that may constrain any. */
  name: string | undefined;
  /** As Grails calls it. */
  rule: string;
  /** An expression that the whole value must match. Missing if there is no exact one. */
  test: string | undefined;
}

export const CODE: Constraint = { name: undefined, rule: "code", test: undefined };

const MAX_EXPRESSION_LENGTH = 5_000;

/** Escapes that mean the same in Java and in JavaScript. `\b` does not, beside a letter such as é. */
const SHARED_ESCAPE = /\\(?:[^A-Za-z\d]|[dDwWtnrf]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[pP]\{[A-Z][a-z]?\})/g;
/** Outside a class: other escapes, flags, atomic and named groups, and possessive repeats. */
const JAVA_ONLY = /\\|\(\?(?![:=!]|<[=!])|[*+?}]\+/;
/** In a class: other escapes, nested classes, intersections, and a `]` that comes first. */
const JAVA_ONLY_IN_CLASS = /\\|.\[|&&|^\[\^?\]/s;

function compiles(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

/** A `where` falls back from Unicode mode, and `\p{L}` would then be read as the text "p{L}". */
function runs(source: string): boolean {
  return compiles(source, "u") || (!/\\p\{/i.test(source) && compiles(source, ""));
}

function meansTheSame(source: string): boolean {
  const bare = source.replace(SHARED_ESCAPE, "x");
  const classes = /\[[^\]]*\]/g;
  if (JAVA_ONLY.test(bare.replace(classes, "x"))) return false;
  if (bare.match(classes)?.some((one) => JAVA_ONLY_IN_CLASS.test(one))) return false;
  return runs(source);
}

/** In Java, `\s` is an ASCII space. In JavaScript it is any. */
function withAsciiSpaces(source: string): string {
  const spaces = " \\t-\\r";
  return source.replace(/\\.|\[(?:\\.|[^\\\][])*\]/gs, (part) => {
    if (part[0] === "[") return part.replace(/\\./gs, (escaped) => (escaped === "\\s" ? spaces : escaped));
    return { "\\s": `[${spaces}]`, "\\S": `[^${spaces}]` }[part] ?? part;
  });
}

function quote(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function testOf(rule: string, value: Literal): string | undefined {
  if (rule === "matches" && typeof value === "string" && value.length <= MAX_EXPRESSION_LENGTH) {
    const source = withAsciiSpaces(value);
    return meansTheSame(source) ? source : undefined;
  }
  if (rule === "notEqual" && typeof value === "string") return `(?!${quote(value)}$).+`;
  if (rule === "blank" && value === false) return "\\s*\\S.*";
  const isTexts = Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === "string");
  return rule === "inList" && isTexts ? value.map(quote).join("|") : undefined;
}

export function readConstraints(block: readonly Token[], locals: Locals): Constraint[] {
  return statementsOf(block).flatMap(([head, ...rest]): Constraint[] => {
    const name = wordOf(head);
    const { named, closure, others } = argumentsOf(withoutParentheses(rest));
    if (!name || closure || others.length > 0) return [CODE];
    if (named.size === 0) return [{ name, rule: "none", test: undefined }];
    return [...named].flatMap(([rule, tokens]) => {
      const value = literalOf(tokens, locals);
      if ((rule === "nullable" || rule === "blank") && value === true) return [];
      return { name, rule, test: testOf(rule, value) };
    });
  });
}

/** Those of a mapping's constraints that narrow what its pattern matches. */
export function constraintsOn(
  { segments }: Pattern,
  format: string | undefined,
  all: readonly Constraint[],
): Constraint[] {
  const names = [...variablesOf(segments), format];
  const required = variablesOf(segments.filter(({ optional }) => !optional));
  return all.flatMap((constraint) => {
    const { name, rule } = constraint;
    if (name === undefined) return constraint;
    // `id()` puts no constraint on the variable `id`. A call with any other name is a method, which may add any.
    if (rule === "none") return names.includes(name) ? [] : CODE;
    if (rule === "nullable" && required.includes(name)) return [];
    return names.includes(name) ? constraint : [];
  });
}

/** One expression for each variable, which passes where all its tests do. `undefined` if no mode can run one. */
export function whereOf(constraints: readonly Constraint[]): Record<string, string> | undefined {
  const entries = [...groupBy(constraints, ({ name }) => name)].map(([name = "", own]): [string, string] => {
    const [last = "", ...others] = new Set(own.map(({ test }) => test));
    return [
      name,
      others.length === 0 ? last : `${others.map((test) => `(?=(?:${test})$)`).join("")}(?:${last})`,
    ];
  });
  return entries.every(([, source]) => runs(source)) ? Object.fromEntries(entries) : undefined;
}
