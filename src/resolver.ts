/** `edge-canonical/resolve`: the resolver alone, for any JavaScript runtime. */

import type { Decision } from "./resolve/decision.ts";
import { resolve } from "./resolve/resolve.ts";
import { compileSettings } from "./settings/compile.ts";
import { configFor } from "./settings/hosts.ts";
import { SettingsError } from "./settings/problem.ts";
import type { Settings } from "./settings/settings.ts";

export type { Decision } from "./resolve/decision.ts";
export type { RouteSettings, Settings } from "./settings/settings.ts";
export { SettingsError };

/** Resolves an absolute URL, or a path on the site's host. `exclude` acts as a page's own exclusions do. */
export type Resolver = (url: string | URL, options?: { exclude?: readonly string[] }) => Decision;

/**
 * Compiles settings once. Throws a `SettingsError` that lists everything wrong with them.
 *
 * @example
 * const resolve = createResolver({ site: "https://example.com" });
 * resolve("/a?z=1&utm_source=x&b=2").canonical; // "https://example.com/a?b=2&z=1"
 */
export function createResolver(settings: Settings): Resolver {
  const { configs, problems } = compileSettings(settings);
  if (!configs) throw new SettingsError(problems);
  return (input, options) => {
    const text = String(input);
    const absolute = text.startsWith("/") ? configs.main.site.origin + text : text;
    if (!/^https?:\/\//i.test(absolute) || !URL.canParse(absolute)) {
      throw new TypeError(
        `${JSON.stringify(text)} is not a path or an http(s) URL. Start it with "/" or "https://".`,
      );
    }
    const url = new URL(absolute);
    const resolution = resolve(configFor(configs, url.host).site, url, options?.exclude);
    return { ...resolution, routes: resolution.routes.map((route) => route.path) };
  };
}
