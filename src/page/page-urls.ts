/** The URLs that a page itself names. */

import { webUrl } from "../head/web-url.ts";
import { belowBase } from "../resolve/path.ts";
import { resolve } from "../resolve/resolve.ts";
import type { Site } from "../resolve/site.ts";
import type { Visit } from "./visit.ts";

function lacksBase({ pathname }: URL, site: Site): boolean {
  return belowBase(pathname, site) === undefined;
}

/** The same path and query on the site's host, and below its base. */
function onSite(url: URL, site: Site): string {
  return site.origin + (lacksBase(url, site) ? site.base : "") + url.pathname + url.search;
}

/** What relative URLs are resolved against. The host is the site's, because no request may choose it. */
export function baseUrl({ url, config: { site } }: Visit, baseElement?: string): string {
  const page = onSite(url, site);
  return webUrl(baseElement ?? "", page)?.href ?? page;
}

/** A URL that the page names. Where the request lacks the site's base path, the page's own paths do too. */
export function namedUrl({ url, config: { site } }: Visit, href: string, base: string): URL | undefined {
  const named = webUrl(href, base);
  const isOwnPath = named?.host === site.host && /^\s*\/(?![/\\])/.test(href);
  if (isOwnPath && lacksBase(url, site) && lacksBase(named, site))
    named.pathname = site.base + named.pathname;
  return named;
}

/** Runs a URL through the settings, if it is on the site's, the request's or the origin's host. */
export function normalize(visit: Visit, url: URL, excludes: readonly string[]): string | undefined {
  const { site } = visit.config;
  if (![site.host, visit.url.host, visit.origin.host].includes(url.host)) return undefined;
  const { canonical, reason } = resolve(site, url, excludes);
  if (canonical !== null || reason === "outside-base") return canonical ?? undefined;
  // No rule names it, but it must still not name the origin's or a staging host.
  return onSite(url, site);
}
