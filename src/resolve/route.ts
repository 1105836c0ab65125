/** One route, in the compiled form that the resolver works with. */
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
