/** The host to fetch and the public site, from a command's URL, `--site` and the settings. */
import { configFor } from "../../settings/hosts.ts";
import type { Loaded } from "../config/project.ts";
import { parseWebUrl, Scope } from "../url/scope.ts";

export function scopeFor(url: string, site: string | undefined, loaded: Loaded | undefined): Scope {
  const given = parseWebUrl(url, "The URL");
  if (site !== undefined) return new Scope(given, parseWebUrl(site, "--site"));
  const configured = loaded && configFor(loaded.configs, given.host).site;
  return new Scope(given, configured && new URL(configured.origin + configured.base));
}
