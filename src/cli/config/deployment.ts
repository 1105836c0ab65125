/** Checks a project: each environment's settings, and the mistakes around them that wrangler allows. */
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import type { Site } from "../../resolve/site.ts";
import { type Compiled, compileSettings } from "../../settings/compile.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import { nearest } from "../../settings/nearest.ts";
import { describeProblem, keyPath, type Problem } from "../../settings/problem.ts";
import { appWarnings } from "./app-warnings.ts";
import { checkAssets } from "./assets.ts";
import { checkCompatibility } from "./compatibility.ts";
import { findDeadRoutes } from "./dead-routes.ts";
import { type Entry, entryOf, isApp } from "./entry.ts";
import {
  bindingOf,
  type Environment,
  isDeployed,
  type Project,
  prefixOf,
  settingsPath,
  tableAt,
  type Verdict,
} from "./environment.ts";
import { bindsOrigin, checkOrigin } from "./origins.ts";
import { routeWarnings } from "./route-warnings.ts";
import { misplacedKeys, settingWarnings } from "./setting-warnings.ts";
import { startUpWarnings } from "./start-up.ts";
import { inheritedRoute, routePatternWarnings, routesOf } from "./wrangler-routes.ts";

export const MAX_VAR_BYTES = 5 * 1024;

/** An inherited key would otherwise be reported once for each environment. */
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
  const warnings = configs
    ? [...settingWarnings(configs), ...inEverySite(configs, routeWarnings), ...startUpWarnings(configs)]
    : [];
  return {
    problems: [...problems, ...inEverySite(draft, findDeadRoutes)].map(placed),
    warnings: warnings.map(placed),
  };
}

function checkVars(environment: Environment, entry: Entry): Problem[] {
  return Object.entries(tableAt(environment.table, "vars")).flatMap(([name, value]) => {
    const path = keyPath(`${prefixOf(environment)}vars`, name);
    // An app may have a var of this name for its own use, as SvelteKit apps do.
    if (name === "ORIGIN" && !isApp(entry)) {
      return {
        path,
        value,
        message: "is a var, but ORIGIN is for a binding. Write it as origin under [vars.CANONICAL].",
      };
    }
    const size = Buffer.byteLength(typeof value === "string" ? value : JSON.stringify(value));
    const fix =
      name === "CANONICAL"
        ? "Move the settings into a file, and pass it to createWorker() or withCanonical()."
        : "Shorten it.";
    return size > MAX_VAR_BYTES
      ? { path, value, message: `is ${size} bytes, over Cloudflare's 5 KB for a var. ${fix}` }
      : [];
  });
}

function missingSettings(project: Project, environment: Environment, entry: Entry): Verdict {
  const { name, table } = environment;
  const path = settingsPath(environment, "");
  const missing = (message: string): Problem[] => [{ path, value: undefined, message }];
  if (entry.hasSettingsInCode) {
    const message = `is not set, and check cannot read the settings that ${entry.main} gives in code. Keep them in a JSON file, and run check --settings FILE.`;
    return { problems: [], warnings: missing(message) };
  }
  const misspelled = [...Object.keys(tableAt(table, "vars")), ...Object.keys(table)].find((key) =>
    nearest(key, ["CANONICAL"]),
  );
  if (project.top.table.keep_vars === true && !misspelled) {
    const message =
      "is not checked, because keep_vars leaves it in the dashboard. To check a copy, run check --settings FILE.";
    return { problems: [], warnings: missing(message) };
  }
  const cause = name === undefined ? "" : " An environment does not inherit vars.";
  const fix = misspelled
    ? `Rename "${misspelled}": the table is [${path}].`
    : `Add [${path}] with site = "https://example.com". If the settings are in a file of their own, run check --settings FILE. If they are in the dashboard, set keep_vars = true.`;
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
      message: `has no ${binding} binding, but the top level has. An environment does not inherit bindings. Add it if this environment needs it.`,
    }));
}

function checkEnvironment(project: Project, environment: Environment): Verdict[] {
  if (project.bare) return [checkSettings(environment, compileSettings(environment.settings))];
  const entry = entryOf(project, environment);
  const ofTable = { problems: checkVars(environment, entry), warnings: inheritedRoute(project, environment) };
  const hasSettings = environment.settings !== undefined;
  const compiled = compileSettings(environment.settings);
  const { main, hosts } = compiled.origins;
  const namesOrigin = [main, ...hosts.values()].some(Boolean);
  const usesOrigin = namesOrigin && !isApp(entry) && !bindsOrigin(project, environment);
  const compatibility =
    isDeployed(project, environment) || entry.hasSettingsInCode
      ? [checkCompatibility(project, environment, usesOrigin)]
      : [];
  if (!hasSettings) return [ofTable, missingSettings(project, environment, entry), ...compatibility];

  const hasOrigin = usesOrigin || bindingOf(environment, "services", "ORIGIN") !== undefined;
  const warnings = [
    ...misplacedKeys(environment),
    ...appWarnings(project, environment, entry, hasOrigin),
    ...(compiled.configs ? routePatternWarnings(routesOf(project, environment), compiled.configs) : []),
    ...lostBindings(project, environment),
  ];
  return [
    ofTable,
    checkSettings(environment, compiled),
    checkOrigin(project, environment, entry, compiled),
    checkAssets(project, environment, entry, compiled.draft.main.site),
    ...compatibility,
    { problems: [], warnings },
  ];
}

export function checkProject(project: Project, environments = project.environments): Verdict {
  const verdicts = environments.flatMap((environment) => checkEnvironment(project, environment));
  return {
    problems: onceEach(verdicts.flatMap((verdict) => verdict.problems)),
    warnings: onceEach(verdicts.flatMap((verdict) => verdict.warnings)),
  };
}
