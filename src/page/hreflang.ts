/** Keeps a page's hreflang links in step with the canonicals of the pages that they name. */
import type { Tag } from "../head/tags.ts";
import { entryOf } from "../resolve/path-index.ts";
import { originCanonical } from "./choose.ts";
import { baseUrl, normalize } from "./page-urls.ts";
import type { Signals } from "./signals.ts";
import type { Visit } from "./visit.ts";
import { webUrl } from "./web-url.ts";

/** The new URL of each link that has one. Links that would merge stay as they are. */
export function alternateUrls(visit: Visit, signals: Signals, canonical: string): Map<Tag, string> {
  const base = baseUrl(visit, signals.base);
  const clean = (url: URL): string => normalize(visit, url, signals.excludes) ?? url.href;
  const links = [...signals.alternates].flatMap(([tag, href]) => {
    const url = webUrl(href, base);
    return url ? { tag, from: url.href, to: clean(url) } : [];
  });
  // The page's own entry names the request, or else what the origin took for the canonical.
  const existing = originCanonical(visit, signals);
  const own = [clean(visit.url), existing && clean(existing)].find((url) =>
    links.some(({ to }) => to === url),
  );
  const sources = new Map<string, Set<string>>();
  for (const link of links) {
    if (link.to === own) link.to = canonical;
    entryOf(sources, link.to, () => new Set()).add(link.from);
  }
  const changes = links.filter(
    ({ tag, to }) => sources.get(to)?.size === 1 && to !== signals.alternates.get(tag),
  );
  return new Map(changes.map(({ tag, to }) => [tag, to]));
}
