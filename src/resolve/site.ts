/** One site's settings, in the compiled form that the resolver works with. */
import type { ParamsIndex } from "./params-index.ts";
import type { PathRules } from "./path.ts";
import type { PathIndex } from "./path-index.ts";
import type { QueryRules } from "./query-rules.ts";
import type { Route } from "./route.ts";

export interface Site extends PathRules {
  /** Scheme, host and port. */
  origin: string;
  host: string;
  hostname: string;
  rules: QueryRules;
  resolveFromRequest: boolean;
  routes: readonly Route[];
  byPath: PathIndex;
  byParams: ParamsIndex;
}

/** Whether `host` is `own`, or differs from it only by a leading `www.`. */
export function isSameOrTwin(host: string, own: string): boolean {
  return host === own || host === `www.${own}` || own === `www.${host}`;
}
