/** Keeps a page's hreflang links in step with the canonicals of the pages that they name. */
import type { Tag } from "../head/tags.ts";
import { entryOf } from "../resolve/maps.ts";
import { resolve } from "../resolve/resolve.ts";
import { isSameOrTwin } from "../resolve/site.ts";
import { originCanonical } from "./choose.ts";
import { baseUrl, namedUrl, normalize } from "./page-urls.ts";
import type { Signals } from "./signals.ts";
import type { Visit } from "./visit.ts";

const LANGUAGE = /^\/([a-z]{2}(?:[-_][a-z]{2,4})?)(?:[/?]|$)|[?&](?:lang|language|locale|hl)=([^&]*)/i;

function languageOf({ pathname, search }: URL): string | undefined {
  return LANGUAGE.exec(pathname + search)
    ?.findLast(Boolean)
    ?.toLowerCase();
}

/** The canonical that this Worker gives a URL on any of its sites. */
function canonicalOf(visit: Visit, url: URL, excludes: readonly string[]): string | undefined {
  const { main, hosts } = visit.configs;
  const config = hosts.get(url.host) ?? (isSameOrTwin(url.host, main.site.host) ? main : undefined);
  if (config && url.host !== visit.url.host && url.host !== visit.config.site.host)
    return resolve(config.site, url, excludes).canonical ?? undefined;
  return normalize(visit, url, excludes);
}

/** The new URL of each link that has one. Links that would merge stay as they are. */
export function alternateUrls(visit: Visit, signals: Signals, canonical: string): Map<Tag, string> {
  const base = baseUrl(visit, signals.base);
  const clean = (url: URL): string | undefined => canonicalOf(visit, url, signals.excludes);
  const links = [...signals.alternates].flatMap(([tag, href]) => {
    const url = namedUrl(visit, href, base);
    return url ? { tag, url, from: url.href + href.replace(/^[^#]*/, ""), to: clean(url) } : [];
  });
  // The page's own entry names the request, or else the origin's canonical, unless that is a translation.
  const existing = originCanonical(visit, signals);
  const names =
    existing && languageOf(existing) === languageOf(visit.url) ? [visit.url, existing] : [visit.url];
  const own = names
    .map((url) => clean(url) ?? url.href)
    .find((name) => links.some(({ url, to }) => (to ?? url.href) === name));
  const sources = new Map<string, Set<string>>();
  for (const link of links) {
    if ((link.to ?? link.url.href) === own) link.to = canonical;
    entryOf(sources, link.to ?? link.url.href, () => new Set()).add(link.from);
  }
  const changes = new Map<Tag, string>();
  for (const { tag, to } of links)
    if (to && sources.get(to)?.size === 1 && to !== signals.alternates.get(tag)) changes.set(tag, to);
  return changes;
}
