/** Settings that are valid, but probably leave pages with no canonical or a wrong one. */
import { variablesOf } from "../../resolve/pattern.ts";
import type { Config } from "../../settings/config.ts";
import { configFor, type PerHost } from "../../settings/hosts.ts";
import { keyPath, type Problem } from "../../settings/problem.ts";
import { TOP_KEYS } from "../../settings/schema.ts";
import { type Environment, prefixOf, tableAt } from "./environment.ts";

export function misplacedKeys(environment: Environment): Problem[] {
  const { table } = environment;
  const prefix = prefixOf(environment);
  const message = `is not read there. Move it under [${prefix}vars.CANONICAL].`;
  // At the top, these two are wrangler's own.
  const { routes: _routes, site: _site, ...top } = table;
  return [[prefix, top] as const, [`${prefix}vars.`, tableAt(table, "vars")] as const].flatMap(([at, keys]) =>
    Object.entries(keys).flatMap(([key, value]) =>
      Object.hasOwn(TOP_KEYS, key) ? { path: at + key, value, message } : [],
    ),
  );
}

/** A route with `canonical` or `params` replaces the origin's canonical even under `normalize`, so it does not count. */
function normalizes({ existing, site }: Config): boolean {
  return (
    existing === "normalize" ||
    site.routes.some((route) => route.existing === "normalize" && !route.canonical && route.params.size === 0)
  );
}

function unusedRestore({ main, hosts }: PerHost<Config>): Problem[] {
  const message =
    'has no effect without existing = "normalize". Set that for the site, or for a route with no canonical or params. Otherwise remove restore.';
  const isUsed = (config: Config): boolean => config.restore !== undefined && normalizes(config);
  // Hosts inherit the site's list, so it is enough that one of them uses it.
  if (main.restore)
    return [main, ...hosts.values()].some(isUsed) ? [] : [{ path: "restore", value: undefined, message }];
  return [...hosts]
    .filter(([, config]) => config.restore && !isUsed(config))
    .map(([host]) => ({ path: `${keyPath("hosts", host)}.restore`, value: undefined, message }));
}

/** The warnings' key paths start inside the settings. */
export function settingWarnings(configs: PerHost<Config>): Problem[] {
  const unlistedHosts = [...configs.hosts].flatMap(([host, { site }]) => {
    const served = configFor(configs, site.host).site;
    const message = `is on a host whose requests get the canonicals of ${served.origin}. Give "${site.host}" an entry in hosts too.`;
    const path = `${keyPath("hosts", host)}.site`;
    return served.host === site.host ? [] : { path, value: site.origin, message };
  });
  const otherCase = configs.main.site.routes.flatMap(({ order, path, pattern, canonical }) => {
    const own = variablesOf(pattern.segments);
    const wanted = canonical ? variablesOf([...canonical.pattern.segments, ...canonical.query]) : [];
    const lower = own.map((name) => name.toLowerCase());
    const misspelled = wanted.find((name) => !own.includes(name) && lower.includes(name.toLowerCase()));
    const message = `has no :${misspelled}, so its canonical takes that value from the query. Use the same upper and lower case in both.`;
    return misspelled ? { path: `routes[${order}].path`, value: path, message } : [];
  });
  return [...unlistedHosts, ...otherCase, ...unusedRestore(configs)];
}
