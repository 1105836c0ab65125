/** The URLs that a page itself names. */
import { webUrl } from "../head/web-url.ts";
import { isLoopback } from "../resolve/loopback.ts";
import { belowBase } from "../resolve/path.ts";
import { resolve } from "../resolve/resolve.ts";
import { isSameOrTwin, type Site } from "../resolve/site.ts";
import { configFor } from "../settings/hosts.ts";
import type { Subject } from "./subject.ts";

function lacksBase({ pathname }: URL, site: Site): boolean {
  return belowBase(pathname, site) === undefined;
}

/** The same path and query on the site's host, and below its base. */
export function onSite(url: URL, site: Site): string {
  return site.origin + (lacksBase(url, site) ? site.base : "") + url.pathname + url.search;
}

/** What relative URLs are resolved against. The host is the site's, because no request may choose it. */
export function baseUrl({ url, config: { site } }: Subject, baseElement?: string): string {
  const page = onSite(url, site);
  return webUrl(baseElement ?? "", page)?.href ?? page;
}

/**
 * A URL that the page names. If the request lacks the site's base path, the page's own paths lack it too, and
 * get it here.
 */
export function namedUrl({ url, config: { site } }: Subject, href: string, base: string): URL | undefined {
  const named = webUrl(href, base);
  const isOwnPath = named?.host === site.host && /^\s*\/(?![/\\])/.test(href);
  if (isOwnPath && lacksBase(url, site) && lacksBase(named, site))
    named.pathname = site.base + named.pathname;
  return named;
}

/** Whether a URL's host belongs to this site. `localhost` counts, because builds often leave it in their pages. */
export function isOnSite({ url, configs, config: { site }, originHost }: Subject, named: URL): boolean {
  const { host } = named;
  if (host === site.host || host === url.host || host === originHost) return true;
  // `hosts` may make the `www.` form of the host a separate site.
  const isOtherSite = configs.hosts.has(host) && configFor(configs, host).site.host !== site.host;
  return !isOtherSite && (isSameOrTwin(host, site.host) || isLoopback(named.hostname));
}

/** Runs a URL through the settings, if it is on the site. */
export function normalize(subject: Subject, url: URL, excludes: readonly string[]): string | undefined {
  if (!isOnSite(subject, url)) return undefined;
  const { site } = subject.config;
  const { canonical, reason } = resolve(site, url, excludes);
  if (canonical !== null || reason === "outside-base") return canonical ?? undefined;
  // The settings give it no canonical, but it must still not name the origin's host or a staging host.
  return onSite(url, site);
}
