/** Finds the key under which the Worker looks up a row's page. */
import { resolve } from "../../resolve/resolve.ts";
import { setTarget } from "../../resolve/set.ts";
import type { Site } from "../../resolve/site.ts";
import type { Config } from "../../settings/config.ts";
import { configFor, ownerOf, type PerHost } from "../../settings/hosts.ts";
import { shown } from "./messages.ts";

export interface LookupKey {
  /** The URL under which the Worker looks the page up. */
  from: string;
  site: Site;
  /** The URL was written with a host that the settings do not know. */
  foreign: boolean;
  /** The parameters that the settings remove from the URL. */
  dropped: string[];
}

export function readLookupKey(configs: PerHost<Config>, text: string): LookupKey | { problem: string } {
  const absolute = setTarget(configs.main.site, text);
  if (!absolute) {
    return {
      problem: `${shown(text)} is not a path or a URL. Start it with "/" or "https://", and keep it on one line and under 16 KB.`,
    };
  }
  if (absolute.includes("#")) {
    return {
      problem: `${shown(text)} has a fragment (#…), which browsers do not send to the server. The row would apply to ${absolute.replace(/#.*/s, "")}. If you want that, remove the fragment. Otherwise remove the row.`,
    };
  }
  const url = new URL(absolute);
  const owner = ownerOf(configs, url.host);
  const { site } = owner ?? configFor(configs, url.host);
  const { canonical, reason, parameters } = resolve(site, url);
  const dropped = parameters.filter(({ change }) => change === "dropped").map(({ name }) => name);
  if (canonical !== null) return { from: canonical, site, foreign: !owner, dropped };
  return {
    problem: `${shown(text)} gets no canonical from your settings (${reason}), so the Worker would never use its override. Add a route for it, or remove the row.`,
  };
}
