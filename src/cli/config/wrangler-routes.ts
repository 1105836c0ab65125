/** Wrangler's own `route` and `routes`, which say where the Worker runs, and the usual mistakes in them. */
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

/** Wrangler inherits `route` and `routes` separately, and prefers `routes`. So top-level `routes` beat an environment's own `route`. */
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
  const otherPatterns = project.environments
    .filter((other) => isDeployed(project, other))
    .filter((other) => workerName(project, other) !== workerName(project, environment))
    .flatMap((other) => routesOf(project, other).map(({ pattern }) => pattern));
  const taken = routesOf(project, environment).find(
    ({ owner, pattern }) => owner !== environment && otherPatterns.includes(pattern),
  );
  if (!taken) return [];
  const fix = environment.table.route
    ? "Wrangler ignores its own route, because the top level has routes. Write it as routes = […]."
    : "Give it routes of its own, or routes = [].";
  const message = `is inherited from the top level, so deploying this environment would put it in front of the live site. ${fix}`;
  return [{ path: `${prefixOf(environment)}routes`, value: taken.pattern, message }];
}

function withoutPort(host: string): string {
  return host.replace(/:\d+$/, "");
}

export function matchesHost({ host }: WranglerRoute, hostname: string): boolean {
  const pattern = withoutPort(host);
  return pattern.startsWith("*") ? hostname.endsWith(pattern.slice(1)) : hostname === pattern;
}

export function routePatternWarnings(routes: readonly WranglerRoute[], configs: PerHost<Config>): Problem[] {
  const warnings = routes
    .filter(({ pattern, isDomain }) => !isDomain && !pattern.endsWith("*"))
    .map(({ path, pattern }) => ({
      path,
      value: pattern,
      message: "matches no URL with a query. End it in *.",
    }));
  const { hostname } = configs.main.site;
  // With the dot, `*.example.com` counts as serving example.com too.
  const servesSite = (route: WranglerRoute): boolean =>
    route.host.startsWith("*")
      ? matchesHost(route, `.${hostname}`)
      : isSameOrTwin(withoutPort(route.host), configFor(configs, route.host).site.hostname);
  const [first] = routes;
  // Only top-level routes are compared: on staging, `site` should be another host than the route's.
  if (first && first.owner.name === undefined && !routes.some(servesSite)) {
    const message = `is not on the host of site, so every page would name ${hostname} as its canonical. If you do not want that, change site.`;
    warnings.push({ path: first.path, value: first.pattern, message });
  }
  return warnings;
}
