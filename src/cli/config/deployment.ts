/** Checks one environment: its settings, and the slips around them that wrangler lets through. */
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import { type Compiled, compileSettings } from "../../settings/compile.ts";
import { nearest } from "../../settings/nearest.ts";
import { keyPath, type Problem } from "../../settings/problem.ts";
import { findDeadRoutes } from "./dead-routes.ts";
import { type Environment, type Project, type Table, tableAt, tablesAt } from "./project.ts";
import { findSlips } from "./slips.ts";

const MAX_VAR_BYTES = 5 * 1024;

export interface Verdict {
  problems: Problem[];
  warnings: Problem[];
}

function binds(table: Table, key: string, binding: string): boolean {
  return tablesAt(table, key).some((entry) => entry.binding === binding);
}

function checkSettings({ problems, draft }: Compiled, at: string): Problem[] {
  const dead = findDeadRoutes(draft.main.site, "routes");
  for (const [host, { site }] of draft.hosts) {
    const own = findDeadRoutes(site, `${keyPath("hosts", host)}.routes`);
    dead.push(
      ...own.filter(
        (one) => !dead.some(({ value, message }) => value === one.value && message === one.message),
      ),
    );
  }
  return [...problems, ...dead].map((problem) => ({
    ...problem,
    path: [at, problem.path].filter(Boolean).join("."),
  }));
}

function checkVars(vars: Table, at: string): Problem[] {
  return Object.entries(vars).flatMap(([name, value]) => {
    const path = keyPath(at, name);
    if (name === "ORIGIN") {
      return {
        path,
        value,
        message: "is a var, but ORIGIN is for a binding. Write it as origin under CANONICAL.",
      };
    }
    const size = Buffer.byteLength(typeof value === "string" ? value : JSON.stringify(value));
    const fix =
      name === "CANONICAL" ? "Move the settings into a file, and pass it to createWorker()." : "Shorten it.";
    return size > MAX_VAR_BYTES
      ? { path, value, message: `is ${size} bytes, over Cloudflare's 5 KB for a var. ${fix}` }
      : [];
  });
}

function missingSettings({ name, table }: Environment, at: string): Problem {
  const slip = [...Object.keys(tableAt(table, "vars")), ...Object.keys(table)].find((key) =>
    nearest(key, ["CANONICAL"]),
  );
  const cause = name === undefined ? "" : " An environment does not inherit vars.";
  const fix = slip
    ? `Rename "${slip}": the table is [${at}].`
    : `Add [${at}] with site = "https://example.com".`;
  return { path: at, value: undefined, message: `is missing.${cause} ${fix}` };
}

function checkOrigin({ top }: Project, table: Table, { origins }: Compiled, prefix: string): Problem[] {
  // Environments inherit these two.
  const assets = tableAt({ ...top.table, ...table }, "assets");
  const routes = tablesAt({ ...top.table, ...table }, "routes");
  if (assets.binding === "ORIGIN") {
    const message = "lets static pages go out before the Worker runs. Set it to true.";
    return assets.run_worker_first
      ? []
      : [{ path: `${prefix}assets.run_worker_first`, value: false, message }];
  }
  if (binds(table, "services", "ORIGIN")) return [];
  return routes.flatMap(({ pattern, custom_domain: isDomain }) => {
    const origin = origins.hosts.get(String(pattern)) ?? origins.main;
    const message =
      "is a custom domain, where the Worker is the only server. Set origin to another host, or bind ORIGIN.";
    return isDomain && (!origin || origin.host === pattern)
      ? { path: `${prefix}routes`, value: pattern, message }
      : [];
  });
}

export function checkEnvironment(project: Project, environment: Environment): Verdict {
  const { name, table, settings } = environment;
  if (project.bare) return { problems: checkSettings(compileSettings(settings), ""), warnings: [] };
  const prefix = name === undefined ? "" : `${keyPath("env", name)}.`;
  const at = `${prefix}vars.CANONICAL`;
  const verdict: Verdict = { problems: checkVars(tableAt(table, "vars"), `${prefix}vars`), warnings: [] };
  if (settings === undefined) {
    // A project may deploy only its named environments.
    const unused = name === undefined && project.environments.some((other) => other.settings !== undefined);
    verdict[unused ? "warnings" : "problems"].push(missingSettings(environment, at));
    return verdict;
  }
  const compiled = compileSettings(settings);
  verdict.problems.push(...checkSettings(compiled, at), ...checkOrigin(project, table, compiled, prefix));
  verdict.warnings.push(...findSlips(environment, compiled, prefix));
  for (const [key, binding] of [
    ["kv_namespaces", OVERRIDES_BINDING],
    ["services", "ORIGIN"],
  ] as const) {
    if (binds(project.top.table, key, binding) && !binds(table, key, binding)) {
      const message = `lacks ${binding}, which an environment does not inherit. Add it if it is wanted here.`;
      verdict.warnings.push({ path: prefix + key, value: undefined, message });
    }
  }
  return verdict;
}
