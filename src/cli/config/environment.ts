/** A wrangler configuration and its environments, once read. */
import { keyPath } from "../../settings/problem.ts";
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

/** The whole key path of a place in the settings. */
export function settingsPath(environment: Environment, path: string): string {
  return [environment.inVar && `${prefixOf(environment)}vars.CANONICAL`, path].filter(Boolean).join(".");
}

/** One without settings is taken to be unused, unless they may be in the dashboard. */
export function isDeployed({ top }: Project, { settings }: Environment): boolean {
  return settings !== undefined || top.table.keep_vars === true;
}
