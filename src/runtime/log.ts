/** One structured line for each failure. Healthy requests log nothing. */
import { withoutSessionId } from "../resolve/path.ts";

/** docs/reasons.md says what each means. */
export type Failure =
  | "invalid-settings"
  | "no-origin"
  | "origin-loop"
  | "origin-unreachable"
  | "origin-broke-off"
  | "redirect-loop"
  | "redirect-unchecked"
  | "head-too-large"
  | "head-stalled"
  | "low-memory"
  | "url-too-long"
  | "cycle"
  | "set-ignored"
  | "override-failed"
  | "override-slow"
  | "undecodable"
  | "rewriter-failed"
  | "internal-error";

const MAX_LENGTH = 2000;

/** Queries and session ids can hold visitors' secrets, so they are cut from the URL and from messages. */
export function log(reason: Failure, request: Request, detail?: unknown): void {
  const url = withoutSessionId(request.url.replace(/\?.*/s, "")).slice(0, MAX_LENGTH);
  const text = detail === undefined ? undefined : String(detail).slice(0, MAX_LENGTH);
  // Settings are the owner's own text, and a `?` in them is part of a pattern.
  const message = reason === "invalid-settings" || reason === "cycle" ? text : text?.replace(/\?.*/g, "?…");
  // An object, because Workers Logs indexes its fields.
  console.error({
    source: "edge-canonical",
    reason,
    method: request.method,
    url,
    ...(message && { message }),
  });
}
