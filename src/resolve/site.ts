/** One site's settings, in the compiled form that the resolver works with. */
import type { ParamsIndex } from "./params-index.ts";
import type { PathIndex } from "./path-index.ts";
import type { Pattern } from "./pattern.ts";
import type { QueryRules } from "./query-rules.ts";
import type { Template } from "./template.ts";

/** What becomes of the origin's own canonical. */
export type Existing = "replace" | "keep" | "normalize";

export interface Route {
  /** Its place in `routes`. The earlier route wins a tie. */
  order: number;
  /** The pattern as the owner wrote it. */
  path: string;
  pattern: Pattern;
  where: ReadonlyMap<string, RegExp>;
  params: ReadonlyMap<string, string>;
  canonical: Template | false | undefined;
  rules: QueryRules | undefined;
  existing: Existing | undefined;
}

export interface Site {
  /** Scheme, host and port. */
  origin: string;
  host: string;
  hostname: string;
  /** The base path without a final slash, or "". */
  base: string;
  rules: QueryRules;
  tracking: boolean;
  resolveFromRequest: boolean;
  /** With their dot, and spelled as path keys are, like `indexFiles`. */
  extensions: readonly string[];
  indexFiles: readonly string[];
  trailingSlash: "keep" | "add" | "remove";
  mergeSlashes: boolean;
  lowercase: boolean;
  keepEscapes: boolean;
  routes: readonly Route[];
  byPath: PathIndex;
  byParams: ParamsIndex;
}

/** Whether `host` is `own`, or differs from it only by a leading `www.`. */
export function isSameOrTwin(host: string, own: string): boolean {
  return host === own || host === `www.${own}` || own === `www.${host}`;
}
