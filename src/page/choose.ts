/** Which URL wins: the page's `set`, a stored override, the origin's canonical, a route, the request. */
import { log } from "../log.ts";
import { type Resolution, resolve } from "../resolve/resolve.ts";
import { setTarget } from "../resolve/set.ts";
import { baseUrl, namedUrl, normalize } from "./page-urls.ts";
import type { Explanation } from "./reason.ts";
import type { Signals } from "./signals.ts";
import type { Visit } from "./visit.ts";

export interface Choice extends Explanation {
  /** `null`: the page is left as it is. */
  canonical: string | null;
  /** Present if the settings decided. */
  resolution?: Resolution;
}

function lastUsableSet({ config, request }: Visit, sets: readonly string[]): string | undefined {
  const targets = sets.map((value) => setTarget(config.site, value));
  const ignored = sets[targets.indexOf(undefined)];
  if (ignored !== undefined) log("set-ignored", request, `Give a path or an http(s) URL, not: ${ignored}`);
  return targets.findLast((target) => target !== undefined);
}

/** The origin's canonical, if it names exactly one URL. */
export function originCanonical(visit: Visit, signals: Signals): URL | undefined {
  const base = baseUrl(visit, signals.base);
  const [first, ...rest] = [
    ...signals.headCanonicals.flatMap((href) => namedUrl(visit, href, base) ?? []),
    ...signals.headerCanonicals.flatMap((href) => namedUrl(visit, href, baseUrl(visit)) ?? []),
  ];
  return rest.every((url) => url.href === first?.href) ? first : undefined;
}

function existingCanonical(visit: Visit, signals: Signals, resolution: Resolution): string | undefined {
  const { existing } = visit.config;
  if (existing === "replace") return undefined;
  const own = originCanonical(visit, signals);
  if (!own || existing === "keep") return own?.href;
  if (resolution.routes.some((route) => route.canonical || route.params.size > 0)) return undefined;
  return normalize(visit, own, signals.excludes) ?? own.href;
}

export function choose(visit: Visit, signals: Signals, override: string | undefined): Choice {
  const { config } = visit;
  const set = lastUsableSet(visit, signals.sets);
  if (set !== undefined) return { canonical: set, reason: "set" };
  if (override !== undefined) return { canonical: override, reason: "override" };
  if (signals.noindex && !config.tagNoindex) return { canonical: null, reason: "noindex" };
  const resolution =
    signals.excludes.length > 0 ? resolve(config.site, visit.url, signals.excludes) : visit.resolution;
  const existing = existingCanonical(visit, signals, resolution);
  if (existing !== undefined) return { canonical: existing, reason: "existing" };
  const { canonical, reason, routes } = resolution;
  if (reason === "cycle") log("cycle", visit.request, routes.map((route) => route.path).join(" -> "));
  return { canonical, reason, routes, resolution };
}
