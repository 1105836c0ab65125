/** What `check` adds when wrangler runs it on the way to a deploy. */
import { compileSettings } from "../../settings/compile.ts";
import type { Problem } from "../../settings/problem.ts";
import { type Environment, isDeployed, type Project, type Verdict } from "./environment.ts";
import { localOrigins, whyDoubtful, withSentence } from "./origins.ts";
import { defaultEnvironment } from "./project.ts";

/** Values of WRANGLER_COMMAND. The others are `dev` and `types`. A dry run says `deploy` too. */
const DEPLOYING = ["deploy", "versions upload"];
const UNKNOWN =
  "Wrangler does not tell check which environment it is deploying. If it is this one, its site goes down. Choose the environment with CLOUDFLARE_ENV instead of --env, and check will stop such a deploy.";
const GUESSED =
  "CLOUDFLARE_ENV names this environment. To deploy another, change CLOUDFLARE_ENV. To deploy the top level, unset it.";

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
      problems: withSentence(local(likely), GUESSED),
      warnings: withSentence(deployed.filter((one) => one !== likely).flatMap(local), UNKNOWN),
    };
  }
  const found = deployed.map(local);
  return found.some((problems) => problems.length === 0)
    ? { problems: [], warnings: withSentence(found.flat(), UNKNOWN) }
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
