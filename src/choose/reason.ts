/** The names of decisions: the same words in the debug header, the logs, the CLI and docs/reasons.md. */
import type { ResolveReason } from "../resolve/decision.ts";
import { escapeCharacter } from "../resolve/escapes.ts";
import type { Route } from "../resolve/route.ts";
import type { SyncOmission } from "../sync/element.ts";

/** Why the canonical went into a `Link` header. */
export type Obstacle =
  | "document"
  | "fragment"
  | "charset"
  | "charset-position"
  | "content-encoding"
  | "no-transform"
  | "head-too-large"
  | "rewriter-failed";

/** Why a page gets no canonical, not even in a header. */
export type SkipReason = "head-stalled" | "low-memory" | "late-head";

export type Reason =
  | ResolveReason
  | SkipReason
  | "set"
  | "override"
  | "existing"
  | "noindex"
  | "not-a-page"
  | "not-modified"
  | "no-transform"
  | "undecodable"
  | "internal-error"
  | "redirect";

export interface Explanation {
  reason: Reason;
  routes?: readonly Route[];
  obstacle?: Obstacle | undefined;
  /** Why the link went out without the script of `sync_rendered`. */
  noScript?: SyncOmission | "charset-position" | undefined;
}

/** The `Canonical-Reason` header, as in `route; matched="/p/:id"; won="/products/:id"; header=fragment`. */
export function describeReason({ reason, routes = [], obstacle, noScript }: Explanation): string {
  const quoted = (route: Route): string => `"${route.path.replace(/[^ !#-[\]-~]/gu, escapeCharacter)}"`;
  const [matched] = routes;
  const won = routes.at(-1);
  const parts = [matched && `matched=${quoted(matched)}`, won && won !== matched && `won=${quoted(won)}`];
  return [reason, ...parts, obstacle && `header=${obstacle}`, noScript && `sync=${noScript}`]
    .filter(Boolean)
    .join("; ");
}
