/** The patterns of `--skip`, in which `*` stands for any text. */
import { unescape as unescapeLeniently } from "node:querystring";
import { CannotRun } from "../io/cannot-run.ts";

function fits([first = "", ...rest]: readonly string[], text: string): boolean {
  const last = rest.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

function piecesOf(pattern: string): string[] {
  const path = pattern.trim().replace(/^https?:\/\/[^/]*/i, "");
  if (/^[/*]/.test(path)) return path.split("*").map((piece) => unescapeLeniently(piece));
  const meant = `*${path.replace(/\*$/, "") || "text"}*`;
  throw new CannotRun(
    `--skip ${JSON.stringify(pattern)} would match nothing. A pattern is a whole path and query, so it starts with / or *: write it as ${JSON.stringify(meant)}, in quotes.`,
  );
}

export class SkipPatterns {
  readonly #pieces: Map<string, string[]>;
  /** The patterns that no URL has matched. */
  readonly unused: Set<string>;

  constructor(patterns: readonly string[]) {
    this.#pieces = new Map(patterns.map((pattern) => [pattern, piecesOf(pattern)]));
    this.unused = new Set(patterns);
  }

  /** The first pattern that matches the path, with or without the query. */
  match({ pathname, search }: URL): string | undefined {
    const texts = [pathname, pathname + search].map((text) => unescapeLeniently(text));
    const matching = [...this.#pieces].filter(([, pieces]) => texts.some((text) => fits(pieces, text)));
    for (const [pattern] of matching) this.unused.delete(pattern);
    return matching[0]?.[0];
  }
}
