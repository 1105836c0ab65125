/** Whether a deployed Worker would reach its origin. If not, the deploy takes the site down. */
import { isIP } from "node:net";
import { isLoopback } from "../../resolve/loopback.ts";
import type { Compiled } from "../../settings/compile.ts";
import { configFor } from "../../settings/hosts.ts";
import { keyPath, type Problem } from "../../settings/problem.ts";
import { assetsOf } from "./assets.ts";
import { flagsOf } from "./compatibility.ts";
import { type Entry, entryOf, isApp } from "./entry.ts";
import {
  bindingOf,
  type Environment,
  inherited,
  type Project,
  prefixOf,
  settingsPath,
  type Verdict,
} from "./environment.ts";
import { matchesHost, routesOf } from "./wrangler-routes.ts";

/** With this flag, a fetch to the Worker's own zone goes through the zone's routes again. */
const PUBLIC_FETCH = "global_fetch_strictly_public";

/** With the binding, the `origin` setting is not used. It can be of any kind, such as `services` or `vpc_services`. */
export function bindsOrigin(project: Project, environment: Environment): boolean {
  return (
    assetsOf(project, environment).binding === "ORIGIN" ||
    Object.keys(environment.table).some((key) => bindingOf(environment, key, "ORIGIN"))
  );
}

function domainsWithoutOrigin(project: Project, environment: Environment, { origins }: Compiled): Problem[] {
  const domains = routesOf(project, environment).filter(({ isDomain }) => isDomain);
  return domains.flatMap(({ pattern, host, owner, path }) => {
    const origin = configFor(origins, host);
    const message =
      "is a custom domain, where the Worker is the only server. Set origin to another host, bind ORIGIN, or wrap your app in withCanonical().";
    return !origin || domains.some((domain) => domain.host === origin.hostname)
      ? { path: owner === environment ? path : prefixOf(environment) + path, value: pattern, message }
      : [];
  });
}

function checkLoop(project: Project, environment: Environment, { origins }: Compiled): Verdict {
  if (!flagsOf(project, environment).includes(PUBLIC_FETCH)) return { problems: [], warnings: [] };
  const { path } = inherited(project, environment, "compatibility_flags");
  const loop = (route: string): Problem => ({
    path,
    value: PUBLIC_FETCH,
    message: `makes the Worker fetch itself on ${route}, so every request loops and fails. Remove this flag, or set ${settingsPath(environment, "origin")} to a host that the Worker does not run on.`,
  });
  const all = routesOf(project, environment);
  // The routes may be in the dashboard.
  if (all.length === 0) return { problems: [], warnings: origins.main ? [] : [loop("any route")] };
  const routes = all.filter(({ isDomain }) => !isDomain);
  const looping = routes.find(({ host }) => {
    const origin = configFor(origins, host);
    return !origin || routes.some((route) => matchesHost(route, origin.hostname));
  });
  return { problems: looping ? [loop(`the route ${looping.pattern}`)] : [], warnings: [] };
}

export function checkOrigin(
  project: Project,
  environment: Environment,
  entry: Entry,
  compiled: Compiled,
): Verdict {
  if (isApp(entry) || bindsOrigin(project, environment)) return { problems: [], warnings: [] };
  const loops = checkLoop(project, environment, compiled);
  const problems = [...domainsWithoutOrigin(project, environment, compiled), ...loops.problems];
  if (!entry.mayHaveApp) return { problems, warnings: loops.warnings };
  const doubt = `Ignore this if the Worker uses withCanonical(), or sets ORIGIN in code: check cannot tell that from ${entry.main}.`;
  return { problems: [], warnings: withSentence([...problems, ...loops.warnings], doubt) };
}

export function withSentence(problems: Problem[], sentence: string): Problem[] {
  return problems.map((problem) => ({ ...problem, message: `${problem.message} ${sentence}` }));
}

export function whyUnreachable({ hostname }: URL): string | undefined {
  if (isLoopback(hostname))
    return "is this machine, which a deployed Worker cannot reach. Set origin to the public server, and put this one in .dev.vars.";
  if (isIP(hostname.replace(/^\[|\]$/g, "")))
    return "is an IP address, which a deployed Worker cannot fetch. Give the server a DNS name, and set origin to that.";
  return undefined;
}

/** A name such as `web` or `shop.local`. It only looks private, so it gets a warning and not an error. */
export function whyDoubtful(origin: URL): string | undefined {
  const isPrivate = /^[^.]+$|\.(?:local|localdomain|internal|lan|home\.arpa)\.?$/.test(origin.hostname);
  return isPrivate && !whyUnreachable(origin)
    ? "does not look like a public host name. If a deployed Worker cannot find it, the site goes down. Set origin to the public server, and put this one in .dev.vars."
    : undefined;
}

/** Each `origin` that works only under `wrangler dev`. */
export function localOrigins(
  project: Project,
  environment: Environment,
  { origins }: Compiled,
  why = whyUnreachable,
): Problem[] {
  if (bindsOrigin(project, environment) || entryOf(project, environment).role === "wrapped-app") return [];
  const own = [...origins.hosts]
    .filter(([, origin]) => origin?.href !== origins.main?.href)
    .map(([host, origin]) => ({ key: `${keyPath("hosts", host)}.origin`, origin }));
  return [{ key: "origin", origin: origins.main }, ...own].flatMap(({ key, origin }) => {
    const message = origin && why(origin);
    return message ? { path: settingsPath(environment, key), value: origin.origin, message } : [];
  });
}
