/** Finds and reads the user's wrangler configuration, or a file that holds the settings alone. */
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { compileSettings } from "../../settings/compile.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import { describeProblem } from "../../settings/problem.ts";
import { isTable } from "../../settings/schema.ts";
import type { Settings } from "../../settings/settings.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import type { CommonOptions } from "../io/output.ts";
import { cloudflareEnv } from "./cloudflare-env.ts";
import { type Environment, type Project, type Table, tableAt } from "./environment.ts";
import { parseConfig } from "./syntax.ts";

/** In wrangler's order of preference. */
export const WRANGLER_FILES = ["wrangler.json", "wrangler.jsonc", "wrangler.toml"];

export interface SettingsOptions extends CommonOptions {
  /** A file that holds the settings in place of the var. */
  settings?: string;
}

export interface Loaded {
  project: Project;
  environment: Environment;
  settings: Settings;
  configs: PerHost<Config>;
}

function findWranglerFile(): string | undefined {
  for (const name of WRANGLER_FILES) {
    for (let folder = process.cwd(), last = ""; folder !== last; last = folder, folder = dirname(folder)) {
      if (existsSync(join(folder, name))) return relative(process.cwd(), join(folder, name));
    }
  }
  return undefined;
}

/** Reads a configuration's text, which need not have been saved yet. */
export function parseProject(file: string, text: string): Project {
  const table = parseConfig(file, text);
  if (!isTable(table))
    throw new CannotRun(`${file} does not hold a table of settings. Write it as { "site": "…" }.`);
  // Wrangler has a `site` key too, which is a table.
  const bare = typeof table.site === "string" && table.vars === undefined && table.main === undefined;
  const environment = (name: string | undefined, own: Table): Environment => ({
    name,
    table: own,
    settings: bare ? own : tableAt(own, "vars").CANONICAL,
    inVar: !bare,
  });
  const top = environment(undefined, table);
  const named = tableAt(table, "env");
  const others = bare ? [] : Object.keys(named).map((name) => environment(name, tableAt(named, name)));
  return { file, bare, top, environments: [top, ...others] };
}

/** The settings in `settingsFile` take the place of every environment's var, as `--var` and `createWorker` do. */
export async function readProject(file = findWranglerFile(), settingsFile?: string): Promise<Project> {
  if (file === undefined) {
    throw new CannotRun(
      "There is no wrangler.toml or wrangler.json(c) here or above. Name one with --config, or run: edge-canonical init --site https://example.com",
    );
  }
  const project = parseProject(file, await readText(file));
  if (settingsFile === undefined) return project;
  const { top } = await readProject(settingsFile);
  for (const environment of project.environments) {
    environment.settings = top.settings ?? top.table;
    environment.inVar = false;
  }
  return project;
}

export function pickEnvironment(project: Project, name: string, namedBy = ""): Environment {
  const found = project.environments.find((environment) => environment.name === (name || undefined));
  if (found) return found;
  const known = project.environments.flatMap((environment) => environment.name ?? []);
  const fix = known.length > 0 ? `Use one of: ${known.join(", ")}.` : "Leave --env out.";
  throw new CannotRun(`${project.file} has no environment "${name}"${namedBy}. ${fix}`);
}

/** The environment that `CLOUDFLARE_ENV` names. Like wrangler, this ignores the variable if the file has no environments. */
export function defaultEnvironment(project: Project): Environment | undefined {
  const name = project.environments.length > 1 ? cloudflareEnv() : undefined;
  return name === undefined ? undefined : pickEnvironment(project, name, ", which CLOUDFLARE_ENV names");
}

/** The checked settings of one environment. */
export async function loadSettings(options: SettingsOptions): Promise<Loaded> {
  const project = await readProject(options.config, options.settings);
  const environment =
    options.env === undefined
      ? (defaultEnvironment(project) ?? project.top)
      : pickEnvironment(project, options.env);
  const { settings: written } = environment;
  const { configs, problems } = compileSettings(written);
  if (!configs) {
    const lines = problems.map((problem) => `  ${describeProblem(problem)}`);
    const where = environment.name === undefined ? "" : ` (environment "${environment.name}")`;
    throw new CannotRun(
      `The settings in ${options.settings ?? project.file + where} cannot be used:\n${lines.join("\n")}`,
    );
  }
  const settings = (typeof written === "string" ? JSON.parse(written.trim()) : written) as Settings;
  return { project, environment, settings, configs };
}

/** For commands that work without settings: they load only if asked for, or if a file here has some. */
export async function loadSettingsIfAny(options: CommonOptions): Promise<Loaded | undefined> {
  if (options.config === undefined && options.env === undefined) {
    const file = findWranglerFile();
    if (file === undefined) return undefined;
    const project = await readProject(file);
    if (project.environments.every(({ settings }) => settings === undefined)) return undefined;
    if ((defaultEnvironment(project) ?? project.top).settings === undefined) return undefined;
  }
  return loadSettings(options);
}
