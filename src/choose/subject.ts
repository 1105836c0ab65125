/** The URL that a canonical is chosen for, with the settings that apply to it. */
import { type Resolution, resolve } from "../resolve/resolve.ts";
import type { Config } from "../settings/config.ts";
import { configFor, type PerHost } from "../settings/hosts.ts";

export interface Subject {
  url: URL;
  configs: PerHost<Config>;
  /** The settings for the URL's host. */
  config: Config;
  /** What the settings give for the URL, before the page's own tags and headers are read. */
  resolution: Resolution;
  /** The origin's own host, if it has one. */
  originHost: string | undefined;
}

export function subjectOf(configs: PerHost<Config>, url: URL, originHost?: string): Subject {
  const config = configFor(configs, url.host);
  return { url, configs, config, resolution: resolve(config.site, url), originHost };
}

/** Whether the response is passed on unread, whatever it holds. */
export function isOffLimits({ resolution: { reason } }: Subject): boolean {
  return reason === "route-off" || reason === "outside-base" || reason === "url-too-long";
}
