/** The URL that a canonical is chosen for, with the settings that apply to it. */
import { type Resolution, resolve } from "../resolve/resolve.ts";
import type { Config } from "../settings/config.ts";
import { configFor, type PerHost } from "../settings/hosts.ts";

export interface Subject {
  url: URL;
  configs: PerHost<Config>;
  /** The one for the URL's host. */
  config: Config;
  /** What the settings say, before the page has had its say. */
  resolution: Resolution;
  /** The origin's own host, if it has one. */
  originHost: string | undefined;
}

export function subjectOf(configs: PerHost<Config>, url: URL, originHost?: string): Subject {
  const config = configFor(configs, url.host);
  return { url, configs, config, resolution: resolve(config.site, url), originHost };
}

/** Whether the response is none of our business, whatever it holds. */
export function isOffLimits({ resolution: { reason } }: Subject): boolean {
  return reason === "route-off" || reason === "outside-base" || reason === "url-too-long";
}
