/** Finds and reads the user's wrangler configuration, or a file that holds the settings alone. */
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import jsonc from "jsonc-parser";
import { parse as parseToml, TomlError } from "smol-toml";
import { compileSettings } from "../../settings/compile.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import { describeProblem } from "../../settings/problem.ts";
import { isTable } from "../../settings/schema.ts";
import type { Settings } from "../../settings/settings.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import type { CommonOptions } from "../io/output.ts";

export type Table = Record<string, unknown>;

/** In wrangler's order of preference. */
export const WRANGLER_FILES = ["wrangler.json", "wrangler.jsonc", "wrangler.toml"];

export interface Environment {
  /** Missing for the top level. */
  name: string | undefined;
  table: Table;
  /** The value of `CANONICAL`. */
  settings: unknown;
}

export interface Project {
  file: string;
  /** The file holds the settings alone, as for `createWorker`. */
  bare: boolean;
  top: Environment;
  environments: Environment[];
}

export interface Loaded {
  project: Project;
  environment: Environment;
  settings: Settings;
  configs: PerHost<Config>;
}

export function tableAt(parent: Table, key: string): Table {
  const value = parent[key];
  return isTable(value) ? value : {};
}

export function tablesAt(parent: Table, key: string): Table[] {
  const value = parent[key];
  return Array.isArray(value) ? value.filter(isTable) : [];
}

function findWranglerFile(): string | undefined {
  for (const name of WRANGLER_FILES) {
    for (let folder = process.cwd(), last = ""; folder !== last; last = folder, folder = dirname(folder)) {
      if (existsSync(join(folder, name))) return relative(process.cwd(), join(folder, name));
    }
  }
  return undefined;
}

function syntaxError(file: string, text: string, line: number, cause: string): CannotRun {
  const source = text.split("\n")[line - 1] ?? "";
  let fix = "Correct that line.";
  if (/[\u2018-\u201f\u00a0]/.test(source)) fix = "Retype its curly quotes or no-break spaces as plain ones.";
  else if (/escape/i.test(cause)) fix = "Write each backslash twice.";
  return new CannotRun(`${file}, line ${line}: ${cause}, in: ${source.trim().slice(0, 120)}\n${fix}`);
}

function parse(file: string, text: string): unknown {
  if (/\.jsonc?$/i.test(file)) {
    const errors: jsonc.ParseError[] = [];
    const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return value;
    throw syntaxError(
      file,
      text,
      text.slice(0, first.offset).split("\n").length,
      jsonc.printParseErrorCode(first.error),
    );
  }
  try {
    return parseToml(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw syntaxError(file, text, error.line, error.message.split("\n")[0] ?? "");
  }
}

export async function readProject(file = findWranglerFile()): Promise<Project> {
  if (file === undefined) {
    throw new CannotRun(
      "There is no wrangler.toml or wrangler.json(c) here or above. Name one with --config, or run: edge-canonical init --site https://example.com",
    );
  }
  const table = parse(file, await readText(file));
  if (!isTable(table))
    throw new CannotRun(`${file} does not hold a table of settings. Write it as { "site": "…" }.`);
  // Wrangler has a `site` key too, which is a table.
  const bare = typeof table.site === "string" && table.vars === undefined && table.main === undefined;
  const environment = (name: string | undefined, own: Table): Environment => ({
    name,
    table: own,
    settings: bare ? own : tableAt(own, "vars").CANONICAL,
  });
  const top = environment(undefined, table);
  const named = tableAt(table, "env");
  const others = bare ? [] : Object.keys(named).map((name) => environment(name, tableAt(named, name)));
  return { file, bare, top, environments: [top, ...others] };
}

export function pickEnvironment(project: Project, name: string | undefined): Environment {
  const found = project.environments.find((environment) => environment.name === (name || undefined));
  if (found) return found;
  const known = project.environments.flatMap((environment) => environment.name ?? []);
  const fix = known.length > 0 ? `Use one of: ${known.join(", ")}.` : "Leave --env out.";
  throw new CannotRun(`${project.file} has no environment "${name}". ${fix}`);
}

/** The checked settings of one environment. `settings` names a file that holds them in place of the var. */
export async function loadSettings(options: CommonOptions & { settings?: string }): Promise<Loaded> {
  const project = await readProject(options.config);
  const environment = pickEnvironment(
    project,
    options.env ?? (project.bare ? undefined : process.env.CLOUDFLARE_ENV),
  );
  const source = options.settings === undefined ? environment : (await readProject(options.settings)).top;
  const { configs, problems } = compileSettings(source.settings);
  if (!configs) {
    const lines = problems.map((problem) => `  ${describeProblem(problem)}`);
    throw new CannotRun(
      `The settings in ${options.settings ?? project.file} cannot be used:\n${lines.join("\n")}`,
    );
  }
  const settings = (
    typeof source.settings === "string" ? JSON.parse(source.settings.trim()) : source.settings
  ) as Settings;
  return { project, environment, settings, configs };
}

/** For commands that work without settings: they load only if asked for, or if a file here has some. */
export async function loadSettingsIfAny(options: CommonOptions): Promise<Loaded | undefined> {
  if (options.config === undefined && options.env === undefined) {
    const file = findWranglerFile();
    if (file === undefined || (await readProject(file)).top.settings === undefined) return undefined;
  }
  return loadSettings(options);
}
