/** Groovy source as a tree of tokens, nested by its brackets. Nothing is run. */
import { type Quoted, readQuoted } from "./quoted.ts";
import { Unreadable } from "./unreadable.ts";

export const MAX_NESTING = 50;

export interface Group {
  kind: "(" | "[" | "{";
  items: Token[];
  line: number;
}

export type Token =
  | Group
  | (Quoted & { kind: "string"; line: number })
  | { kind: "word" | "symbol" | "newline"; text: string; line: number };

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const NEXT =
  /(?<blank>[^\S\n]+|\/\/.*|^#!.*|\\\n|\/\*[\s\S]*?\*\/)|(?<quote>'''|"""|['"]|\$\/)|(?<word>[\p{L}\p{N}_$]+)|->|[=!]=~?|\/\*|[\s\S]/uy;

/** After a value, a slash divides. Anywhere else it starts a regular expression. */
function endsInValue(items: readonly Token[]): boolean {
  const last = items.at(-1);
  if (last?.kind === "word") return !["return", "case", "in"].includes(last.text);
  if (last?.kind === "symbol") return /^[+-]$/.test(last.text) && isSymbol(items.at(-2), last.text);
  return last !== undefined && last.kind !== "newline";
}

export function isSymbol(token: Token | undefined, text: string): boolean {
  return token?.kind === "symbol" && token.text === text;
}

export function wordOf(token: Token | undefined): string | undefined {
  return token?.kind === "word" ? token.text : undefined;
}

export function tokenize(source: string): Token[] {
  const outer: Group[] = [];
  let group: Group = { kind: "{", items: [], line: 1 };
  let line = 1;
  for (let at = 0; at < source.length; ) {
    NEXT.lastIndex = at;
    const found = NEXT.exec(source);
    const text = found?.[0] ?? "";
    const { blank, quote, word } = found?.groups ?? {};
    let end = at + text.length;
    if (quote || (text === "/" && !endsInValue(group.items))) {
      const quoted = readQuoted(source, end, text);
      if (!quoted) throw new Unreadable(`the text that starts with ${text} never ends. Close it.`, line);
      group.items.push({ kind: "string", parts: quoted.parts, written: quoted.written, line });
      end = quoted.end;
    } else if (text === "/*") {
      throw new Unreadable("this comment never ends. Close it with */.", line);
    } else if (text === "(" || text === "[" || text === "{") {
      if (outer.push(group) > MAX_NESTING) {
        throw new Unreadable(`brackets nest over ${MAX_NESTING} deep. Flatten them.`, line);
      }
      const inner: Group = { kind: text, items: [], line };
      group.items.push(inner);
      group = inner;
    } else if (text === ")" || text === "]" || text === "}") {
      const parent = CLOSERS[group.kind] === text ? outer.pop() : undefined;
      if (!parent)
        throw new Unreadable(`this ${text} closes nothing that is open. Check the brackets above it.`, line);
      group = parent;
    } else if (text === "\n") {
      if (group.kind === "{") group.items.push({ kind: "newline", text, line });
    } else if (!blank) {
      group.items.push({ kind: word ? "word" : "symbol", text, line });
    }
    for (; at < end; at++) if (source[at] === "\n") line++;
  }
  if (outer.length === 0) return group.items;
  throw new Unreadable(`this ${group.kind} is never closed. Add its ${CLOSERS[group.kind]}.`, group.line);
}
