/** The origin's own canonical: whether it wins, and in which spelling. */
import { splitQuery, writeQuery } from "../resolve/query.ts";
import type { Resolution } from "../resolve/resolve.ts";
import { separateTrackers } from "../resolve/semicolons.ts";
import type { Config } from "../settings/config.ts";
import { baseUrl, isOnSite, namedUrl, normalize, onSite } from "./page-urls.ts";
import type { Signals } from "./signals.ts";
import type { Subject } from "./subject.ts";

/** The origin's canonical, if it names exactly one URL. */
export function originCanonical(subject: Subject, signals: Signals): URL | undefined {
  const base = baseUrl(subject, signals.base);
  const [first, ...rest] = [
    ...signals.headCanonicals.flatMap((href) => namedUrl(subject, href, base) ?? []),
    ...signals.headerCanonicals.flatMap((href) => namedUrl(subject, href, baseUrl(subject)) ?? []),
  ];
  return rest.every((url) => url.href === first?.href) ? first : undefined;
}

/** An AMP page, or a page that redirects by a refresh. Only such a page knows which URL it is a copy of. */
function saysItIsACopy(subject: Subject, { isAmp, refreshTo, base }: Signals): boolean {
  if (isAmp) return true;
  const target = refreshTo === undefined ? undefined : namedUrl(subject, refreshTo, baseUrl(subject, base));
  if (!target) return false;
  return !isOnSite(subject, target) || onSite(target, subject.config.site) !== baseUrl(subject);
}

/** What becomes of this page's own canonical. */
export function existingRule(subject: Subject, signals: Signals, { routes }: Resolution): Config["existing"] {
  const written = routes.find((route) => route.existing)?.existing ?? subject.config.existing;
  const rule = written === "replace" && saysItIsACopy(subject, signals) ? "normalize" : written;
  const routeNamesPage = routes.some((route) => route.canonical || route.params.size > 0);
  return rule === "normalize" && routeNamesPage ? "replace" : rule;
}

/** Puts the request's `restore` parameters back into `cleaned`, if that has the page's own path. */
function restored(subject: Subject, cleaned: string, excludes: readonly string[]): string {
  const { restore } = subject.config;
  if (!restore) return cleaned;
  const withoutQuery = (href: string | undefined): string | undefined => href?.split("?", 1)[0];
  if (withoutQuery(cleaned) !== withoutQuery(normalize(subject, subject.url, excludes))) return cleaned;
  const url = new URL(cleaned);
  const kept = splitQuery(url.search.slice(1));
  const names = new Set(kept.map(({ name }) => name.toLowerCase()));
  const dropped = splitQuery(subject.url.search.slice(1))
    .flatMap(separateTrackers)
    .filter(({ name }) => restore(name.toLowerCase()) && !names.has(name.toLowerCase()));
  url.search = writeQuery([...kept, ...dropped]);
  return normalize(subject, url, excludes) ?? cleaned;
}

/** The origin's canonical as it goes out under this rule, if it wins. */
export function existingCanonical(
  subject: Subject,
  signals: Signals,
  rule: Config["existing"],
): string | undefined {
  const own = rule === "replace" ? undefined : originCanonical(subject, signals);
  if (!own || rule === "keep") return own?.href;
  const cleaned = normalize(subject, own, signals.excludes);
  return cleaned === undefined ? own.href : restored(subject, cleaned, signals.excludes);
}
