/** What `check` adds when wrangler runs it on the way to a deploy. */
import { compileSettings } from "../../settings/compile.ts";
import type { Problem } from "../../settings/problem.ts";
import type { Verdict } from "./deployment.ts";
import { type Environment, isDeployed, type Project } from "./environment.ts";
import { localOrigins, whyDoubtful } from "./origins.ts";
import { defaultEnvironment } from "./project.ts";

/** The others are `dev` and `types`. A dry run says `deploy` too. */
const DEPLOYING = ["deploy", "versions upload"];
const UNKNOWN =
  "Wrangler does not say which environment it is deploying: if it is this one, its site goes down. With CLOUDFLARE_ENV in place of --env, that is refused.";
const GUESSED =
  "CLOUDFLARE_ENV names this environment. To deploy another, name that there, or unset it for the top level.";

function adding(problems: Problem[], sentence: string): Problem[] {
  return problems.map((problem) => ({ ...problem, message: `${problem.message} ${sentence}` }));
}

export function isDeploying(): boolean {
  return DEPLOYING.includes(process.env.WRANGLER_COMMAND ?? "");
}

function checkReach(project: Project, named: Environment | undefined): Verdict {
  const local = (one: Environment): Problem[] => localOrigins(project, one, compileSettings(one.settings));
  if (named) return { problems: local(named), warnings: [] };
  const deployed = project.environments.filter((one) => isDeployed(project, one));
  const likely = defaultEnvironment(project);
  if (likely) {
    // `--env` beats CLOUDFLARE_ENV, so it may still be another.
    return {
      problems: adding(local(likely), GUESSED),
      warnings: adding(deployed.filter((one) => one !== likely).flatMap(local), UNKNOWN),
    };
  }
  const found = deployed.map(local);
  return found.some((problems) => problems.length === 0)
    ? { problems: [], warnings: adding(found.flat(), UNKNOWN) }
    : { problems: found.flat(), warnings: [] };
}

/** Wrangler does not pass its `--env` on, so `named` is from the hook's own command line. */
export function checkDeploy(project: Project, named: Environment | undefined): Verdict {
  const { problems, warnings } = checkReach(project, named);
  const doubtful = (named ? [named] : project.environments).flatMap((one) =>
    localOrigins(project, one, compileSettings(one.settings), whyDoubtful),
  );
  return { problems, warnings: [...warnings, ...doubtful] };
}
