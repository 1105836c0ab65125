/** What the resolver answers: a URL, or none, and why. */

/** The longest URL that is resolved, in characters. Cloudflare refuses longer ones. */
export const MAX_URL_LENGTH = 16_384;

/** `route` and `request` come with a URL. The others say why there is none. */
export type ResolveReason =
  "route" | "request" | "no-route" | "route-off" | "outside-base" | "cycle" | "url-too-long";

/** The rule that dropped a parameter. */
export type DropReason =
  "exclude" | "page-exclude" | "defaults" | "drop_empty" | "tracking" | "include" | "unused";

/** What happened to one parameter or variable. */
export type ParameterChange =
  | { name: string; change: "dropped"; why: DropReason }
  | { name: string; change: "moved-to-path"; why: "variable" }
  | { name: string; change: "moved-to-query"; why: "no-variable" | "renamed" };

export interface Decision {
  /** The absolute canonical URL, or `null` if the page is left alone. */
  canonical: string | null;
  reason: ResolveReason;
  /** The `path` of each route that took part: the first matched the request, and the last won. */
  routes: string[];
  parameters: ParameterChange[];
}
