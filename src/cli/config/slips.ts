/** What is allowed, and yet most likely leaves pages with no canonical or a wrong one. */
import { variablesOf } from "../../resolve/pattern.ts";
import { isSameOrTwin } from "../../resolve/site.ts";
import type { Compiled } from "../../settings/compile.ts";
import type { Config } from "../../settings/config.ts";
import { configFor, type PerHost } from "../../settings/hosts.ts";
import { keyPath, type Problem } from "../../settings/problem.ts";
import { TOP_KEYS } from "../../settings/schema.ts";
import { type Environment, type Table, tableAt, tablesAt } from "./project.ts";

function misplacedKeys(table: Table, prefix: string): Problem[] {
  const message = `is not read there. Move it under [${prefix}vars.CANONICAL].`;
  // At the top, these two are wrangler's own.
  const { routes: _routes, site: _site, ...top } = table;
  return [[prefix, top] as const, [`${prefix}vars.`, tableAt(table, "vars")] as const].flatMap(([at, keys]) =>
    Object.entries(keys).flatMap(([key, value]) =>
      Object.hasOwn(TOP_KEYS, key) ? { path: at + key, value, message } : [],
    ),
  );
}

/** `isPublic`: a named environment may be staging, whose `site` is rightly another host. */
function routeSlips(table: Table, configs: PerHost<Config>, path: string, isPublic: boolean): Problem[] {
  const routes = tablesAt(table, "routes").map(({ pattern, custom_domain: isDomain }) => ({
    value: String(pattern),
    host: String(pattern).replace(/^(?:https?:\/\/)?([^/]*).*/s, "$1"),
    isDomain,
  }));
  const slips = routes
    .filter(({ value, isDomain }) => !isDomain && !value.endsWith("*"))
    .map(({ value }) => ({ path, value, message: "matches no URL with a query. End it in *." }));
  const { hostname } = configs.main.site;
  const servesSite = ({ host }: { host: string }): boolean =>
    host.startsWith("*")
      ? `.${hostname}`.endsWith(host.slice(1))
      : isSameOrTwin(host, configFor(configs, host).site.hostname);
  const [first] = routes;
  if (isPublic && first && !routes.some(servesSite)) {
    const message = `is not on site's host, so every page would name ${hostname}. Change site, unless that is meant.`;
    slips.push({ path, value: first.value, message });
  }
  return slips;
}

function settingSlips(configs: PerHost<Config>, at: string): Problem[] {
  const strayHosts = [...configs.hosts].flatMap(([host, { site }]) => {
    const served = configFor(configs, site.host).site;
    const message = `is on a host whose requests get the canonicals of ${served.origin}. Give "${site.host}" an entry in hosts too.`;
    const path = `${keyPath(`${at}.hosts`, host)}.site`;
    return served.host === site.host ? [] : { path, value: site.origin, message };
  });
  const otherCase = configs.main.site.routes.flatMap(({ order, path, pattern, canonical }) => {
    const own = variablesOf(pattern.segments);
    const wanted = canonical ? variablesOf([...canonical.pattern.segments, ...canonical.query]) : [];
    const lower = own.map((name) => name.toLowerCase());
    const slip = wanted.find((name) => !own.includes(name) && lower.includes(name.toLowerCase()));
    const message = `lacks :${slip}, which its canonical then takes from the query. Spell the two alike.`;
    return slip ? { path: `${at}.routes[${order}].path`, value: path, message } : [];
  });
  return [...strayHosts, ...otherCase];
}

export function findSlips({ name, table }: Environment, { configs }: Compiled, prefix: string): Problem[] {
  const slips = misplacedKeys(table, prefix);
  const assets = tableAt(table, "assets");
  if (assets.directory && assets.binding !== "ORIGIN" && !assets.run_worker_first) {
    const message =
      'go out before the Worker runs. If pages are among them, add binding = "ORIGIN" and run_worker_first = true.';
    slips.push({ path: `${prefix}assets`, value: assets.directory, message });
  }
  if (!configs) return slips;
  return [
    ...slips,
    ...routeSlips(table, configs, `${prefix}routes`, name === undefined),
    ...settingSlips(configs, `${prefix}vars.CANONICAL`),
  ];
}
