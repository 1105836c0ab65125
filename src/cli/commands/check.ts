/** `edge-canonical check`: every problem of every environment, at once. */
import { describeProblem } from "../../settings/problem.ts";
import { checkEnvironment } from "../config/deployment.ts";
import { pickEnvironment, readProject } from "../config/project.ts";
import { type CommonOptions, count, FAULTS, FINE, paint, print, printJson, warn } from "../io/output.ts";

export async function check(options: CommonOptions): Promise<number> {
  const project = await readProject(options.config);
  const environments =
    options.env === undefined ? project.environments : [pickEnvironment(project, options.env)];
  const verdicts = environments.map((environment) => checkEnvironment(project, environment));
  const problems = verdicts.flatMap((verdict) => verdict.problems);
  const warnings = verdicts.flatMap((verdict) => verdict.warnings);
  const { file } = project;
  if (options.json) {
    printJson({ file, problems, warnings });
  } else {
    for (const warning of warnings) warn(`warning: ${describeProblem(warning)}`);
    for (const problem of problems) warn(`error: ${describeProblem(problem)}`);
    if (problems.length > 0) warn(`${file}: ${count(problems.length, "error")}`);
    else
      print(paint("green", `${file}: the settings are sound (${count(environments.length, "environment")})`));
  }
  return problems.length > 0 ? FAULTS : FINE;
}
