/** Which URL wins: the page's `set`, a stored override, the origin's canonical, a route, the request. */
import { type Resolution, resolve } from "../resolve/resolve.ts";
import { setTarget } from "../resolve/set.ts";
import { existingCanonical, existingRule } from "./existing.ts";
import type { Explanation } from "./reason.ts";
import type { Signals } from "./signals.ts";
import { isOffLimits, type Subject } from "./subject.ts";

export interface Choice extends Explanation {
  /** `null`: the page is left as it is. */
  canonical: string | null;
  /** Present if the settings decided. */
  resolution?: Resolution;
  /** The settings decided, but a canonical of the origin's would have won over them. */
  yieldsToOrigin?: boolean;
}

/** The first of the page's sets that is neither a path nor a web URL. */
export function ignoredSet({ config }: Subject, { sets }: Signals): string | undefined {
  return sets.find((value) => setTarget(config.site, value) === undefined);
}

export function choose(subject: Subject, signals: Signals, override: string | undefined): Choice {
  if (isOffLimits(subject)) return subject.resolution;
  const { config, url } = subject;
  const set = signals.sets.map((value) => setTarget(config.site, value)).findLast(Boolean);
  if (set !== undefined) return { canonical: set, reason: "set" };
  if (override !== undefined) return { canonical: override, reason: "override" };
  if (signals.noindex && !config.tagNoindex) return { canonical: null, reason: "noindex" };

  const { excludes } = signals;
  const resolution = excludes.length > 0 ? resolve(config.site, url, excludes) : subject.resolution;
  const rule = existingRule(subject, signals, resolution);
  const existing = existingCanonical(subject, signals, rule);
  if (existing !== undefined) return { canonical: existing, reason: "existing" };
  const { canonical, reason, routes } = resolution;
  return { canonical, reason, routes, resolution, yieldsToOrigin: rule !== "replace" };
}
