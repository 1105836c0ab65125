/** Where the settings would send a request, before the origin has been asked about it. */
import { decode } from "../resolve/escapes.ts";
import { withoutSessionId } from "../resolve/path.ts";
import { readQuery, splitQuery } from "../resolve/query.ts";
import { type Resolution, resolve } from "../resolve/resolve.ts";
import { rejoin, separateTrackers } from "../resolve/semicolons.ts";
import { isSameOrTwin } from "../resolve/site.ts";
import { configFor } from "../settings/hosts.ts";
import type { Subject } from "./subject.ts";

function samePlace(a: URL, b: URL): boolean {
  return a.host === b.host && decode(a.pathname) === decode(b.pathname);
}

/**
 * The redirect's query: the request's, without parameters that moved into the path, and with those that the
 * route adds.
 */
function carriedQuery(sent: URL, canonical: URL, { parameters }: Resolution): string {
  const moved = new Set(parameters.filter(({ change }) => change !== "dropped").map(({ name }) => name));
  const kept = splitQuery(sent.search.slice(1))
    .flatMap(separateTrackers)
    .filter((pair) => !moved.has(pair.name));
  const names = new Set(kept.map((pair) => pair.name));
  const added = readQuery(canonical.search.slice(1), true).filter((pair) => !names.has(pair.name));
  return [...rejoin(kept), ...added].map((pair) => pair.text).join("&");
}

export function redirectTarget(subject: Subject, resolution: Resolution | undefined): URL | undefined {
  const { config, url } = subject;
  const { site } = config;
  if (!config.redirect || !resolution?.canonical || !isSameOrTwin(url.host, site.host)) return undefined;
  // A visitor without cookies would lose the session.
  if (withoutSessionId(url.pathname) !== url.pathname) return undefined;
  const target = new URL(resolution.canonical);
  if (target.origin !== site.origin || samePlace(target, url)) return undefined;
  target.search = carriedQuery(url, target, resolution);
  // The target must resolve to the same canonical and not redirect again, with its query and under its own
  // host's settings.
  const next = resolve(configFor(subject.configs, target.host).site, target);
  const isFinal =
    next.canonical === null
      ? next.reason !== "outside-base"
      : next.canonical === subject.resolution.canonical && samePlace(new URL(next.canonical), target);
  return isFinal ? target : undefined;
}
