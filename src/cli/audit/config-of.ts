import type { Config } from "../../settings/config.ts";
import { configFor } from "../../settings/hosts.ts";
import type { Loaded } from "../config/project.ts";
import type { Scope } from "../url/scope.ts";

/** The settings of the crawled host if it has its own, and else those of the public site. */
export function configOf({ configs }: Loaded, { given, site }: Scope): Config {
  return configFor(configs, configs.hosts.has(given.host) ? given.host : site.host);
}
