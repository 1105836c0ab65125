/** Whether a deployed Worker would reach its origin. If not, the deploy takes the site down. */
import { isIP } from "node:net";
import { isLoopback } from "../../resolve/loopback.ts";
import type { Compiled } from "../../settings/compile.ts";
import { configFor } from "../../settings/hosts.ts";
import { keyPath, type Problem } from "../../settings/problem.ts";
import { bindingOf, type Environment, type Project, prefixOf, settingsPath, tableAt } from "./environment.ts";
import { routesOf } from "./wrangler-routes.ts";

function assetsOf({ top }: Project, { table }: Environment): Record<string, unknown> {
  return tableAt(table.assets ? table : top.table, "assets");
}

/** With the binding, the `origin` setting is not used. */
function bindsOrigin(project: Project, environment: Environment): boolean {
  return (
    assetsOf(project, environment).binding === "ORIGIN" ||
    bindingOf(environment, "services", "ORIGIN") !== undefined
  );
}

export function checkOrigin(project: Project, environment: Environment, { origins }: Compiled): Problem[] {
  const assets = assetsOf(project, environment);
  if (assets.binding === "ORIGIN" && !assets.run_worker_first) {
    const message = "lets static pages go out before the Worker runs. Set it to true.";
    return [{ path: `${prefixOf(environment)}assets.run_worker_first`, value: false, message }];
  }
  if (bindsOrigin(project, environment)) return [];
  const domains = routesOf(project, environment).filter(({ isDomain }) => isDomain);
  return domains.flatMap(({ pattern, host, owner, path }) => {
    const origin = configFor(origins, host);
    const message =
      "is a custom domain, where the Worker is the only server. Set origin to another host, or bind ORIGIN.";
    return !origin || domains.some((domain) => domain.host === origin.hostname)
      ? { path: owner === environment ? path : prefixOf(environment) + path, value: pattern, message }
      : [];
  });
}

export function whyUnreachable({ hostname }: URL): string | undefined {
  if (isLoopback(hostname))
    return "is this machine, which a deployed Worker cannot reach. Name the public server, and keep this one in .dev.vars.";
  if (isIP(hostname.replace(/^\[|\]$/g, "")))
    return "is an IP address, which a deployed Worker cannot fetch. Give the server a DNS name, and write that.";
  return undefined;
}

/** A container's or a local network's name. It is judged by its looks alone, so it earns only a warning. */
export function whyDoubtful(origin: URL): string | undefined {
  const isPrivate = /^[^.]+$|\.(?:local|localdomain|internal|lan|home\.arpa)\.?$/.test(origin.hostname);
  return isPrivate && !whyUnreachable(origin)
    ? "is no public name, so a deployed Worker will not find it, and the site goes down. Name the public server, and keep this one in .dev.vars."
    : undefined;
}

/** Each `origin` that works under `wrangler dev` alone. */
export function localOrigins(
  project: Project,
  environment: Environment,
  { origins }: Compiled,
  why = whyUnreachable,
): Problem[] {
  if (bindsOrigin(project, environment)) return [];
  const own = [...origins.hosts]
    .filter(([, origin]) => origin?.href !== origins.main?.href)
    .map(([host, origin]) => ({ key: `${keyPath("hosts", host)}.origin`, origin }));
  return [{ key: "origin", origin: origins.main }, ...own].flatMap(({ key, origin }) => {
    const message = origin && why(origin);
    return message ? { path: settingsPath(environment, key), value: origin.origin, message } : [];
  });
}
