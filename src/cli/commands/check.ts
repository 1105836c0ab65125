/** `edge-canonical check`: every problem of every environment, at once. */
import { describeProblem } from "../../settings/problem.ts";
import { checkDeploy, isDeploying } from "../config/deploy-hook.ts";
import { checkProject } from "../config/deployment.ts";
import { pickEnvironment, readProject, type SettingsOptions } from "../config/project.ts";
import { count, FAULTS, FINE, paint, print, printJson, warn } from "../io/output.ts";

export async function check(options: SettingsOptions): Promise<number> {
  const project = await readProject(options.config, options.settings);
  const named = options.env === undefined ? undefined : pickEnvironment(project, options.env);
  const environments = named ? [named] : project.environments;
  const { problems, warnings } = checkProject(project, environments);
  if (isDeploying()) {
    const ofDeploy = checkDeploy(project, named);
    problems.push(...ofDeploy.problems);
    warnings.push(...ofDeploy.warnings);
  }
  const { file } = project;
  if (options.json) {
    printJson({ file, problems, warnings });
    return problems.length > 0 ? FAULTS : FINE;
  }
  const place = options.settings === undefined ? file : `${file} and ${options.settings}`;
  const seen = environments.filter(({ settings }) => settings !== undefined).length;
  for (const warning of warnings) warn(`warning: ${describeProblem(warning)}`);
  for (const problem of problems) warn(`error: ${describeProblem(problem)}`);
  if (problems.length > 0) warn(`${place}: ${count(problems.length, "error")}`);
  else if (seen === 0) print(paint("yellow", `${place}: there are no settings to check`));
  else print(paint("green", `${place}: the settings are valid (${count(seen, "environment")})`));
  return problems.length > 0 ? FAULTS : FINE;
}
