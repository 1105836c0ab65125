/** Route patterns, from text to segments. */
import { spell } from "./escapes.ts";
import { type Format, splitFormat } from "./format.ts";
import { hasDotSegment } from "./path.ts";

/** Variables with literal text around them: there is one more text than there are names. */
export interface Segment {
  texts: string[];
  /** The texts, spelled for comparing. */
  keys: string[];
  /** "" stands for the wildcard `*` or `**`. */
  names: string[];
  optional: boolean;
  /** Its one variable takes the rest of the path. */
  rest: boolean;
}

export interface Pattern {
  segments: Segment[];
  endsInSlash: boolean;
  format: Format | undefined;
}

/** A fault in a pattern. The message says what to write instead. */
export class PatternError extends Error {}

/** An escaped character, a variable in any spelling with its modifier, a wildcard, or one character. */
const TOKEN = /\\(.)|(?:[:$]([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\})(\*{0,2}\??)|(\*\*?)|./gsu;

const MISTAKES: readonly [RegExp, string][] = [
  [/\(\.[$:]/, "has a format suffix that is required or not last. End with (.$format)?, or write .:format."],
  [/[$:]\{?\w+\}?\+\?/, "has a greedy variable. Remove the +: a variable takes all up to the last dot."],
  [/(?<!\\)\)\?/, "has an optional group. Only an ending can be one, as in (.json)?. Write two routes."],
  [/(?<!\\)[:$][A-Za-z_]\w*[({]/, 'has an inline constraint. Move it to where = { id = "[0-9]+" }.'],
  [
    /(?<![$\\])\{|\$\{(?![A-Za-z_]\w*\})/,
    "has a { that is not part of a variable. Write a variable as :name.",
  ],
  [/\/[:$](?![A-Za-z_{])/, "has a variable without a name. Start the name with a letter, as in :id."],
  [/\$\{?\w+\}?\*(?!\*)/, "has one star after a $variable. Write $name for a segment, $name** for the rest."],
  [/#/, "has a fragment, which never reaches a server. Remove it."],
];

/** Reads one segment of a pattern, or one pair of a canonical's query. */
export function parseSegment(source: string, part: "path" | "query", keepEscapes: boolean): Segment {
  const literals: string[] = [];
  const names: string[] = [];
  let literal = "";
  let optional = false;
  let rest = false;
  for (const [token, escaped, plain, braced, modifier, wildcard] of source.matchAll(TOKEN)) {
    const name = wildcard ? "" : (plain ?? braced);
    if (token === "?" && part === "path") {
      throw new PatternError(
        source.endsWith("?")
          ? "has a ? after text or a wildcard. Only a variable can be optional: remove the ?, or write two routes."
          : "has a query. Routes match the path alone; use exclude, include or canonical.",
      );
    }
    if (name === undefined) {
      literal += escaped ?? token;
      continue;
    }
    if (names.length > 0 && literal === "") {
      throw new PatternError(
        "has two variables side by side, with nothing between them. Put text between, as in :a-:b.",
      );
    }
    literals.push(literal);
    literal = "";
    names.push(name);
    optional ||= modifier?.at(-1) === "?";
    rest ||= wildcard === "**" || modifier?.[0] === "*";
  }
  literals.push(literal);
  if (optional && part === "query")
    throw new PatternError("has an optional variable in its query. Remove the ?.");
  if (optional && literals.join("") !== "") {
    throw new PatternError("has an optional variable beside other text. Give it a segment of its own.");
  }
  if (rest && names.length > 1) {
    throw new PatternError("has ** or :name* beside another variable. Give each a segment of its own.");
  }
  const texts = literals.map((text) => spell(text, part, keepEscapes));
  return { texts, keys: keepEscapes ? texts.map((text) => spell(text, part)) : texts, names, optional, rest };
}

export function parsePattern(written: string, keepEscapes: boolean): Pattern {
  const { source, format } = splitFormat(written);
  if (!source.startsWith("/")) {
    throw new PatternError('does not start with "/". Write a path, as in "/blog/:slug".');
  }
  if (hasDotSegment(source)) throw new PatternError('has a "." or ".." segment. Write the path in full.');
  for (const [mistake, message] of MISTAKES) if (mistake.test(source)) throw new PatternError(message);
  const pieces = source.split("/").slice(1);
  const endsInSlash = pieces.at(-1) === "";
  if (endsInSlash) pieces.pop();
  if (pieces.includes("")) throw new PatternError("has two slashes in a row. Remove one.");
  const segments = pieces.map((piece) => parseSegment(piece, "path", keepEscapes));
  segments.forEach((segment, index) => {
    const next = segments[index + 1];
    if (next && segment.rest) {
      throw new PatternError(
        "has a segment after ** or :name*, which match the rest of the path. Put the rest last, or use * for one segment.",
      );
    }
    if (next && segment.optional && !next.optional) {
      throw new PatternError(
        "has an optional variable before a required segment. Put optional variables last, or write two routes.",
      );
    }
  });
  return { segments, endsInSlash, format };
}

/** The names of a pattern's variables, with "" for each wildcard. */
export function variablesOf(segments: readonly Segment[]): string[] {
  return segments.flatMap((segment) => segment.names);
}

/** Whether a segment is one variable and no text. */
export function isBare(segment: Segment): boolean {
  return segment.names.length === 1 && segment.keys[0] === "" && segment.keys[1] === "";
}
