/** What an experiment showed, and what follows from several. These fields are public. */

/**
 * `elsewhere`: the main content is the same, but sidebars, hidden text or links are not.
 * `absent`: the other URL is no page. `blocked`: robots.txt forbids it.
 * `unknown`: the experiment shows nothing either way.
 */
export type Outcome =
  | "same"
  | "reordered"
  | "different"
  | "elsewhere"
  | "absent"
  | "redirect"
  | "noindex"
  | "blocked"
  | "unknown";

export interface Trial {
  url: string;
  /** The URL that it was compared with. */
  other: string;
  outcome: Outcome;
  /** Why two pages that look the same may not be. The outcome is then `unknown`. */
  blindSpot?: string;
  /** With `different`: the difference is small. `layout` means that both pages have the same words. */
  extent?: "slight" | "layout";
  /** With `same`: it is unlikely, but a script that was not run may use the parameter. */
  mayUseScript?: true;
}

/** What was tried for one parameter or setting, and what follows from it. */
export interface Evidence {
  /** `parameter`, `duplicate`, `overrides`, or the name of a setting. */
  kind: string;
  name: string;
  verdict: "proposed" | "kept" | "thin";
  reason: string;
  same: number;
  changed: number;
  /** A few trials, those that changed the content first. */
  examples: Trial[];
}

const WHAT_IT_NAMES: Record<Outcome, string> = {
  same: "the same page",
  reordered: "the same content in another order",
  different: "a page with other content",
  elsewhere: "a page with other sidebars, hidden text or links",
  absent: "a URL that does not exist",
  redirect: "a redirect",
  noindex: "a noindex page",
  blocked: "a URL that robots.txt forbids",
  unknown: "a page that could not be compared",
};

export function isSame({ outcome }: Trial): boolean {
  return outcome === "same";
}

export function isChange({ outcome }: Trial): boolean {
  return outcome !== "same" && outcome !== "unknown";
}

/** Whether the two URLs show one content, in another order or layout. */
export function isOtherView({ outcome, extent }: Trial): boolean {
  return outcome === "reordered" || outcome === "elsewhere" || extent === "layout";
}

/** The other URL of a trial, as in "it would name …". */
export function describeOther({ outcome, blindSpot, extent }: Trial): string {
  if (blindSpot) return `a page that only looks the same: ${blindSpot}`;
  if (extent) return extent === "layout" ? "the same words in another layout" : "slightly different content";
  return WHAT_IT_NAMES[outcome];
}

export function evidenceOf(
  kind: string,
  name: string,
  verdict: Evidence["verdict"],
  reason: string,
  trials: readonly Trial[] = [],
): Evidence {
  const changed = trials.filter(isChange);
  const same = trials.filter(isSame);
  const blind = trials.filter(({ blindSpot }) => blindSpot);
  const examples = [...changed, ...blind, ...same].slice(0, 3);
  return { kind, name, verdict, reason, same: same.length, changed: changed.length, examples };
}
