/** What `check` adds when wrangler runs it on the way to a deploy. */
import { compileSettings } from "../../settings/compile.ts";
import type { Problem } from "../../settings/problem.ts";
import type { Verdict } from "./deployment.ts";
import { type Environment, isDeployed, type Project } from "./environment.ts";
import { localOrigins } from "./origins.ts";
import { defaultEnvironment } from "./project.ts";

/** The others are `dev` and `types`. A dry run says `deploy` too. */
const DEPLOYING = ["deploy", "versions upload"];

export function isDeploying(): boolean {
  return DEPLOYING.includes(process.env.WRANGLER_COMMAND ?? "");
}

/** Wrangler does not pass its `--env` on, so `named` is from the hook's own command line. */
export function checkDeploy(project: Project, named: Environment | undefined): Verdict {
  const known = named ?? defaultEnvironment(project);
  const candidates = known ? [known] : project.environments.filter((one) => isDeployed(project, one));
  const found = candidates.map((one) => localOrigins(project, one, compileSettings(one.settings)));
  const adding = (sentence: string): Problem[] =>
    found.flat().map((problem) => ({ ...problem, message: `${problem.message} ${sentence}`.trim() }));
  if (found.some((problems) => problems.length === 0)) {
    const unknown =
      "Wrangler does not say which environment it is deploying: if it is this one, its site goes down. With CLOUDFLARE_ENV in place of --env, that is refused.";
    return { problems: [], warnings: adding(unknown) };
  }
  const guessed = "CLOUDFLARE_ENV names this environment; to deploy another, name that there.";
  return { problems: adding(known && !named ? guessed : ""), warnings: [] };
}
