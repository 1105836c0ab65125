/** Keeps a page's hreflang links in step with the canonicals of the pages that they name. */
import { entryOf } from "../resolve/maps.ts";
import { resolve } from "../resolve/resolve.ts";
import { ownerOf } from "../settings/hosts.ts";
import { originCanonical } from "./existing.ts";
import { baseUrl, namedUrl, normalize } from "./page-urls.ts";
import type { Signals } from "./signals.ts";
import type { Subject } from "./subject.ts";

const LANGUAGE = /^\/([a-z]{2}(?:[-_][a-z]{2,4})?)(?:[/?]|$)|[?&](?:lang|language|locale|hl)=([^&]*)/i;

function languageOf({ pathname, search }: URL): string | undefined {
  return LANGUAGE.exec(pathname + search)
    ?.findLast(Boolean)
    ?.toLowerCase();
}

/** The canonical that this Worker gives a URL on any of its sites. */
function canonicalOf(subject: Subject, url: URL, excludes: readonly string[]): string | undefined {
  const config = ownerOf(subject.configs, url.host, [subject.configs.main]);
  if (config && url.host !== subject.url.host && url.host !== subject.config.site.host)
    return resolve(config.site, url, excludes).canonical ?? undefined;
  return normalize(subject, url, excludes);
}

/** The new URL of each link that changes. Links that would end up with the same URL are not changed. */
export function alternateUrls<Link>(
  subject: Subject,
  signals: Signals,
  hrefs: ReadonlyMap<Link, string>,
  canonical: string,
): Map<Link, string> {
  const base = baseUrl(subject, signals.base);
  const clean = (url: URL): string | undefined => canonicalOf(subject, url, signals.excludes);
  const links = [...hrefs].flatMap(([tag, href]) => {
    const url = namedUrl(subject, href, base);
    return url ? { tag, url, from: url.href + href.replace(/^[^#]*/, ""), to: clean(url) } : [];
  });
  // The page's own entry names the request, or else the origin's canonical, unless that is a translation.
  const existing = originCanonical(subject, signals);
  const names =
    existing && languageOf(existing) === languageOf(subject.url) ? [subject.url, existing] : [subject.url];
  const own = names
    .map((url) => clean(url) ?? url.href)
    .find((name) => links.some(({ url, to }) => (to ?? url.href) === name));
  const sources = new Map<string, Set<string>>();
  for (const link of links) {
    if ((link.to ?? link.url.href) === own) link.to = canonical;
    entryOf(sources, link.to ?? link.url.href, () => new Set()).add(link.from);
  }
  const changes = new Map<Link, string>();
  for (const { tag, to } of links)
    if (to && sources.get(to)?.size === 1 && to !== hrefs.get(tag)) changes.set(tag, to);
  return changes;
}
