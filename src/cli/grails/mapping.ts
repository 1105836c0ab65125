/** One mapping of a `UrlMappings.groovy`, with what it inherits from the blocks around it. */
import type { Constraint } from "./constraints.ts";
import type { Literal } from "./syntax.ts";
import { type Token, wordOf } from "./tokens.ts";

export interface Mapping {
  line: number;
  /** Its URL as the file has it, or the first word of code that may make mappings. */
  written: string;
  /** The whole pattern. Missing for such code. */
  path: string | undefined;
  /** Its named arguments, and what its closure assigns. */
  settings: ReadonlyMap<string, Literal>;
  /** The names of its arguments, or of its groups' arguments, that Grails does not read. */
  ignored: readonly string[];
  /** The controller of the one resource around it, which serves it if it names none. */
  parent: string | undefined;
  constraints: readonly Constraint[];
  /** Why its meaning cannot be known without running the app. */
  doubt: string | undefined;
}

/** An entry for the list of what was skipped, named by the token that it starts with. */
export function codeAt(first: Token, doubt: string): Mapping {
  return {
    line: first.line,
    written: first.kind === "string" ? first.written : `${wordOf(first) ?? first.kind}…`,
    path: undefined,
    settings: new Map(),
    ignored: [],
    parent: undefined,
    constraints: [],
    doubt,
  };
}
