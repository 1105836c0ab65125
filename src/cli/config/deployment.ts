/** Checks a project: each environment's settings, and the slips around them that wrangler lets through. */
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import type { Site } from "../../resolve/site.ts";
import { type Compiled, compileSettings } from "../../settings/compile.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import { nearest } from "../../settings/nearest.ts";
import { describeProblem, keyPath, type Problem } from "../../settings/problem.ts";
import { findDeadRoutes } from "./dead-routes.ts";
import { bindingOf, type Environment, type Project, prefixOf, settingsPath, tableAt } from "./environment.ts";
import { checkOrigin } from "./origins.ts";
import { findRouteSlips } from "./route-slips.ts";
import { findSettingSlips, findSlips } from "./slips.ts";
import { inheritedRoute, routePatternSlips, routesOf } from "./wrangler-routes.ts";

export const MAX_VAR_BYTES = 5 * 1024;

export interface Verdict {
  problems: Problem[];
  warnings: Problem[];
}

/** What is inherited would be reported once for each heir. */
function onceEach(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [describeProblem(problem), problem])).values()];
}

function inEverySite(
  { main, hosts }: PerHost<Config>,
  find: (site: Site, at: string) => Problem[],
): Problem[] {
  const ofMain = find(main.site, "routes");
  const isNew = (one: Problem): boolean =>
    !ofMain.some(({ value, message }) => value === one.value && message === one.message);
  const ofHosts = [...hosts].flatMap(([host, { site }]) => find(site, `${keyPath("hosts", host)}.routes`));
  return [...ofMain, ...ofHosts.filter(isNew)];
}

function checkSettings(environment: Environment, { problems, draft, configs }: Compiled): Verdict {
  const placed = (problem: Problem): Problem => ({
    ...problem,
    path: settingsPath(environment, problem.path),
  });
  const slips = configs ? [...findSettingSlips(configs), ...inEverySite(configs, findRouteSlips)] : [];
  return {
    problems: [...problems, ...inEverySite(draft, findDeadRoutes)].map(placed),
    warnings: slips.map(placed),
  };
}

function checkVars(environment: Environment): Problem[] {
  return Object.entries(tableAt(environment.table, "vars")).flatMap(([name, value]) => {
    const path = keyPath(`${prefixOf(environment)}vars`, name);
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

function missingSettings(project: Project, environment: Environment): Verdict {
  const { name, table } = environment;
  const path = settingsPath(environment, "");
  const missing = (message: string): Problem[] => [{ path, value: undefined, message }];
  const slip = [...Object.keys(tableAt(table, "vars")), ...Object.keys(table)].find((key) =>
    nearest(key, ["CANONICAL"]),
  );
  if (project.top.table.keep_vars === true && !slip) {
    const message =
      "is left to the dashboard by keep_vars, and is not checked. To check a copy, name it with --settings.";
    return { problems: [], warnings: missing(message) };
  }
  const cause = name === undefined ? "" : " An environment does not inherit vars.";
  const fix = slip
    ? `Rename "${slip}": the table is [${path}].`
    : `Add [${path}] with site = "https://example.com". For --var or createWorker(), name the settings' file with check --settings; for the dashboard, set keep_vars = true.`;
  const found = missing(`is missing.${cause} ${fix}`);
  // A project may deploy only its named environments.
  const unused = name === undefined && project.environments.some((other) => other.settings !== undefined);
  return unused ? { problems: [], warnings: found } : { problems: found, warnings: [] };
}

function lostBindings({ top }: Project, environment: Environment): Problem[] {
  const bindings = { kv_namespaces: OVERRIDES_BINDING, services: "ORIGIN" };
  return Object.entries(bindings)
    .filter(([key, binding]) => bindingOf(top, key, binding) && !bindingOf(environment, key, binding))
    .map(([key, binding]) => ({
      path: prefixOf(environment) + key,
      value: undefined,
      message: `lacks ${binding}, which an environment does not inherit. Add it if it is wanted here.`,
    }));
}

function checkEnvironment(project: Project, environment: Environment): Verdict[] {
  if (project.bare) return [checkSettings(environment, compileSettings(environment.settings))];
  const ofTable = { problems: checkVars(environment), warnings: inheritedRoute(project, environment) };
  if (environment.settings === undefined) return [ofTable, missingSettings(project, environment)];
  const compiled = compileSettings(environment.settings);
  const warnings = [
    ...findSlips(environment),
    ...(compiled.configs ? routePatternSlips(routesOf(project, environment), compiled.configs) : []),
    ...lostBindings(project, environment),
  ];
  return [
    ofTable,
    checkSettings(environment, compiled),
    { problems: checkOrigin(project, environment, compiled), warnings },
  ];
}

export function checkProject(project: Project, environments = project.environments): Verdict {
  const verdicts = environments.flatMap((environment) => checkEnvironment(project, environment));
  return {
    problems: onceEach(verdicts.flatMap((verdict) => verdict.problems)),
    warnings: onceEach(verdicts.flatMap((verdict) => verdict.warnings)),
  };
}
