/** Warns where compiling the settings comes near Cloudflare's limit of 1 s for a Worker's start-up. */
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import type { Problem } from "../../settings/problem.ts";
import { count } from "../io/output.ts";

/** CPU time on workerd, as bench/start-up.ts measures it. */
const BASE_MS = 90;
const MS_PER_COMPILED_ROUTE = 0.045;
/** For each further host that uses a route which is compiled already. */
const MS_PER_SHARED_ROUTE = 0.001;
/** Half of the limit, because Cloudflare's machines may be slower. */
const WARN_FROM_MS = 500;

/** The warning's key path starts inside the settings. */
export function startUpWarnings({ main, hosts }: PerHost<Config>): Problem[] {
  const lists = [main, ...hosts.values()].map(({ site }) => site.routes);
  const total = (some: typeof lists): number => some.reduce((sum, routes) => sum + routes.length, 0);
  // Hosts that share compiled routes have the same array.
  const compiled = total([...new Set(lists)]);
  const cost = BASE_MS + compiled * MS_PER_COMPILED_ROUTE + (total(lists) - compiled) * MS_PER_SHARED_ROUTE;
  if (cost < WARN_FROM_MS) return [];
  const [size, fix] =
    hosts.size === 0
      ? [count(compiled, "route"), ""]
      : [
          `${count(total(lists), "route")} over ${count(lists.length, "host")}`,
          ", or split the hosts over several Workers",
        ];
  const message = `may take about ${(cost / 1000).toFixed(1)} s to compile at start-up (${size}). Cloudflare refuses a deploy that takes over 1 s. Use patterns for similar routes and overrides for single URLs${fix}.`;
  return [{ path: "routes", value: undefined, message }];
}
