/** A wrangler configuration and its environments, once read. */
import { keyPath, type Problem } from "../../settings/problem.ts";
import { isTable } from "../../settings/schema.ts";

export type Table = Record<string, unknown>;

export interface Environment {
  /** Missing for the top level. */
  name: string | undefined;
  table: Table;
  settings: unknown;
  /** The settings are the value of `CANONICAL`, and not a file of their own. */
  inVar: boolean;
}

export interface Project {
  file: string;
  /** The file holds the settings alone, as for `createWorker`. */
  bare: boolean;
  top: Environment;
  environments: Environment[];
}

/** What `check` found. Any of `problems` stops a deploy. */
export interface Verdict {
  problems: Problem[];
  warnings: Problem[];
}

export function tableAt(parent: Table, key: string): Table {
  const value = parent[key];
  return isTable(value) ? value : {};
}

/** The entry under `key`, such as `services`, that has this binding. */
export function bindingOf({ table }: Environment, key: string, name: string): Table | undefined {
  return [table[key]].flat().find((entry): entry is Table => isTable(entry) && entry.binding === name);
}

/** What the key paths of an environment start with. */
export function prefixOf({ name }: Environment): string {
  return name === undefined ? "" : `${keyPath("env", name)}.`;
}

/** A key that an environment takes from the top level unless it has its own, with the table and key path that it is at. */
export function inherited(
  { top }: Project,
  environment: Environment,
  key: string,
): { value: unknown; table: Table; path: string } {
  const owner = environment.table[key] === undefined ? top : environment;
  return { value: owner.table[key], table: owner.table, path: prefixOf(owner) + key };
}

/** The whole key path of a place in the settings. */
export function settingsPath(environment: Environment, path: string): string {
  return [environment.inVar && `${prefixOf(environment)}vars.CANONICAL`, path].filter(Boolean).join(".");
}

/** An environment without settings counts as unused, unless its settings may be in the dashboard. */
export function isDeployed({ top }: Project, { settings }: Environment): boolean {
  return settings !== undefined || top.table.keep_vars === true;
}
