/** The place in a project's configuration that `suggest --write` adds to. */
import { describeProblem } from "../../settings/problem.ts";
import type { Settings } from "../../settings/settings.ts";
import { checkProject } from "../config/deployment.ts";
import type { Environment, Project } from "../config/environment.ts";
import { defaultEnvironment, pickEnvironment, readProject } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { checkWritable } from "../io/files.ts";
import type { CommonOptions } from "../io/output.ts";

export interface Destination {
  project: Project;
  environment: Environment;
  /** Missing if the environment has none yet. */
  settings: Settings | undefined;
}

export function refuseUnlessValid(project: Project, environments: Environment[], what: string): void {
  const { problems } = checkProject(project, environments);
  if (problems.length === 0) return;
  const lines = problems.map((problem) => `  ${describeProblem(problem)}`);
  throw new CannotRun(`${what}, so nothing was written:\n${lines.join("\n")}`);
}

/** Fails before the crawl as writing would after it. */
export async function findDestination({ config, env }: CommonOptions): Promise<Destination> {
  if (config === "-")
    throw new CannotRun("--write cannot write to standard input. Name a file with --config.");
  const project = await readProject(config);
  const environment =
    env === undefined ? (defaultEnvironment(project) ?? project.top) : pickEnvironment(project, env);
  const { settings } = environment;
  const others = project.environments.filter((other) => other !== environment || settings !== undefined);
  const inUse = settings === undefined ? others.filter((other) => other.settings !== undefined) : others;
  // New settings at the top level would not reach the Worker that is deployed.
  if (env === undefined && environment === project.top && settings === undefined && inUse.length > 0)
    throw new CannotRun(
      `${project.file} has settings only in environments. Choose one with --env: ${inUse.map(({ name }) => name).join(", ")}. For the top level, use --env "".`,
    );
  refuseUnlessValid(project, inUse, `${project.file} does not pass check`);
  await checkWritable(project.file);
  const parsed: unknown = typeof settings === "string" ? JSON.parse(settings.trim()) : settings;
  return { project, environment, settings: parsed as Settings | undefined };
}

/** The key in `hosts` whose settings apply to one of these hosts, the first if both have one. */
export function hostKeyFor({ hosts = {} }: Settings, wanted: readonly URL[]): string | undefined {
  const names = wanted.flatMap(({ host, hostname }) => [host, hostname]);
  const keys = new Map(Object.keys(hosts).map((key) => [new URL(`http://${key}`).host, key]));
  return names.map((name) => keys.get(name)).find(Boolean);
}

/** The settings that are in force for one key of `hosts`, or for all other hosts. */
export function inForce({ hosts, ...top }: Settings, hostKey: string | undefined): Settings {
  return { ...top, ...(hostKey === undefined ? {} : hosts?.[hostKey]) };
}
