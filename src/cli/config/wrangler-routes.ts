/** Wrangler's own `route` and `routes`, which say where the Worker runs, and the slips in them. */
import { isSameOrTwin } from "../../resolve/site.ts";
import type { Config } from "../../settings/config.ts";
import { configFor, type PerHost } from "../../settings/hosts.ts";
import type { Problem } from "../../settings/problem.ts";
import { isTable } from "../../settings/schema.ts";
import { type Environment, isDeployed, type Project, prefixOf } from "./environment.ts";

export interface WranglerRoute {
  pattern: string;
  host: string;
  isDomain: boolean;
  /** The environment that it is written in, and its key path. */
  owner: Environment;
  path: string;
}

function readRoute(written: unknown, owner: Environment, key: string): WranglerRoute[] {
  const { pattern, custom_domain: isDomain } = isTable(written) ? written : { pattern: written };
  if (typeof pattern !== "string" || pattern === "") return [];
  // Without a slash, as in `example.com*`, the final `*` is the path's.
  const host = pattern.toLowerCase().replace(/^(?:[a-z*]+:\/\/)?(\*?[^/*]*).*/s, "$1");
  return [{ pattern, host, isDomain: isDomain === true, owner, path: prefixOf(owner) + key }];
}

/** Wrangler lets each key be inherited by itself, and then prefers `routes`: even the top level's, to an environment's `route`. */
export function routesOf({ top }: Project, environment: Environment): WranglerRoute[] {
  for (const key of ["routes", "route"]) {
    const owner = [environment, top].find(({ table }) => table[key]);
    if (owner) return [owner.table[key]].flat().flatMap((written) => readRoute(written, owner, key));
  }
  return [];
}

function workerName({ top }: Project, { name, table }: Environment): unknown {
  return table.name ?? (name === undefined ? undefined : `${top.table.name}-${name}`);
}

/** An inherited route is harmless only if no other Worker is deployed to it. */
export function inheritedRoute(project: Project, environment: Environment): Problem[] {
  const rivals = project.environments
    .filter((other) => isDeployed(project, other))
    .filter((other) => workerName(project, other) !== workerName(project, environment))
    .flatMap((other) => routesOf(project, other).map(({ pattern }) => pattern));
  const taken = routesOf(project, environment).find(
    ({ owner, pattern }) => owner !== environment && rivals.includes(pattern),
  );
  if (!taken) return [];
  const fix = environment.table.route
    ? "Its own route does not count beside them: write it as routes = […]."
    : "Give it routes of its own, or routes = [].";
  const message = `is inherited from the top level, so deploying this environment would put it in front of the live site. ${fix}`;
  return [{ path: `${prefixOf(environment)}routes`, value: taken.pattern, message }];
}

function withoutPort(host: string): string {
  return host.replace(/:\d+$/, "");
}

export function routePatternSlips(routes: readonly WranglerRoute[], configs: PerHost<Config>): Problem[] {
  const slips = routes
    .filter(({ pattern, isDomain }) => !isDomain && !pattern.endsWith("*"))
    .map(({ path, pattern }) => ({
      path,
      value: pattern,
      message: "matches no URL with a query. End it in *.",
    }));
  const { hostname } = configs.main.site;
  const servesSite = ({ host }: WranglerRoute): boolean =>
    host.startsWith("*")
      ? `.${hostname}`.endsWith(withoutPort(host).slice(1))
      : isSameOrTwin(withoutPort(host), configFor(configs, host).site.hostname);
  const [first] = routes;
  // A named environment's own routes may be staging's, whose `site` is rightly another host.
  if (first && first.owner.name === undefined && !routes.some(servesSite)) {
    const message = `is not on site's host, so every page would name ${hostname}. Change site, unless that is meant.`;
    slips.push({ path: first.path, value: first.pattern, message });
  }
  return slips;
}
