/** `edge-canonical init`: writes a wrangler.toml and an entry file. Where a Worker exists, it only prints steps. */
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { compileSettings } from "../../settings/compile.ts";
import { describeProblem } from "../../settings/problem.ts";
import { PROXY_ENTRY, stepsFor } from "../config/app-steps.ts";
import { entryOf } from "../config/entry.ts";
import type { Project } from "../config/environment.ts";
import { frameworkIn } from "../config/frameworks.ts";
import { isDefaultFile } from "../config/generated-config.ts";
import { readManifest } from "../config/manifest.ts";
import { whyUnreachable } from "../config/origins.ts";
import { parseProject, readProject, WRANGLER_FILES } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { writeText } from "../io/files.ts";
import { COULD_NOT_RUN, type CommonOptions, FINE, plain, print, printJson, warn } from "../io/output.ts";
import { COMPATIBILITY } from "../workerd/local-worker.ts";

function wranglerToml(site: URL, origin: string | undefined, main: string, checkCommand: string): string {
  const quote = JSON.stringify;
  const base = site.pathname.replace(/\/+$/, "");
  return `name = ${quote(`canonical-${site.hostname.replace(/[^a-z\d]+/g, "-")}`.slice(0, 54).replace(/-+$/, ""))}
main = ${quote(main)}
compatibility_date = ${quote(COMPATIBILITY.compatibilityDate)}
minify = true

# The Worker runs in front of these URLs. zone_name is the domain as Cloudflare's dashboard lists it.
routes = [{ pattern = ${quote(`${site.hostname}${base ? base : "/"}*`)}, zone_name = ${quote(site.hostname.replace(/^www\./, ""))} }]

# Makes \`wrangler dev\` and \`wrangler deploy\` refuse bad settings.
[build]
command = ${quote(checkCommand)}

# Failures go to Workers Logs. Healthy requests log nothing.
[observability]
enabled = true
logs = { invocation_logs = false }

# Every setting: node_modules/edge-canonical/docs/settings.md
[vars.CANONICAL]
# The scheme and host that every canonical starts with.
site = ${quote(site.origin + base)}
# The server to proxy. Without it, a Worker on a route uses the zone's own origin.
${origin ? `origin = ${quote(origin)}` : '# origin = "https://origin.example.com"'}
# Parameters that do not change the page. Known tracking parameters are removed already.
exclude = []
# If the site's CMS already writes good canonicals, keep them and only clean up their URLs:
# existing = "normalize"
# Other paths of the same page:
# routes = [{ path = "/p/:id", canonical = "/products/:id" }]
`;
}

/** The project that a new wrangler file would change. An Astro app needs no such file, and would read ours. */
async function existingProject(config: string | undefined): Promise<Project | undefined> {
  if (config && existsSync(config)) return readProject(config);
  // A file of another name is a Worker of its own, and leaves the project as it is.
  if (config && !isDefaultFile(config)) return undefined;
  const folder = dirname(config ?? ".");
  const file = WRANGLER_FILES.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (file) return readProject(file);
  if (!frameworkIn(folder)) return undefined;
  const required = {
    name: readManifest(folder).name ?? "my-app",
    compatibility_date: COMPATIBILITY.compatibilityDate,
  };
  return parseProject(join(folder, "wrangler.jsonc"), JSON.stringify(required));
}

/** The exit code tells a script that nothing was set up. */
function printSteps(
  project: Project,
  settings: { site: string; origin?: string },
  { json }: CommonOptions,
): number {
  const entry = entryOf(project, project.top);
  const steps = stepsFor(project, entry, settings);
  const found = entry.framework
    ? `This folder holds your ${entry.framework.name} app`
    : `${project.file} exists`;
  const error = `${found}, so nothing was written. To add edge-canonical, follow these steps.`;
  warn(error);
  if (json) printJson({ error, steps });
  else {
    for (const [at, { text, code }] of steps.entries()) {
      const lines = code?.split("\n").map((line) => plain(`   ${line}`.trimEnd()));
      print("", plain(`${at + 1}. ${text}`), ...(lines ? ["", ...lines] : []));
    }
  }
  return COULD_NOT_RUN;
}

export async function init(options: CommonOptions & { site: string; origin?: string }): Promise<number> {
  const { site, origin, config = "wrangler.toml" } = options;
  const { problems } = compileSettings({ site, origin });
  if (problems.length > 0)
    throw new CannotRun(problems.map((problem) => `--${describeProblem(problem)}`).join("\n"));
  if (options.env !== undefined)
    throw new CannotRun("init writes the top level only. Add [env.NAME] tables afterwards.");
  const project = await existingProject(options.config);
  if (project) return printSteps(project, { site, ...(origin && { origin }) }, options);
  if (!config.endsWith(".toml"))
    throw new CannotRun(`init writes TOML, so it cannot write ${config}. Name a .toml file.`);
  const folder = dirname(config);
  const main = ["src/index.ts", "src/edge-canonical.ts"].find((file) => !existsSync(join(folder, file)));
  if (!main)
    throw new CannotRun(
      "src/index.ts and src/edge-canonical.ts both exist, so nothing was written. Use another folder.",
    );

  const entry = join(folder, main);
  const check = `npx edge-canonical check${options.config ? ` --config ${JSON.stringify(config)}` : ""}`;
  await mkdir(dirname(entry), { recursive: true });
  await writeText(entry, `${PROXY_ENTRY}\n`, "wx");
  await writeText(config, wranglerToml(new URL(site), origin, main, check), "wx");
  const unreachable = origin && whyUnreachable(new URL(origin));
  if (unreachable) warn(`warning: a deploy will be refused, because ${origin} ${unreachable}`);
  const next = [
    "npm install --save-dev wrangler",
    `npx edge-canonical suggest ${site}`,
    `npx edge-canonical audit ${origin ?? site} --preview`,
    "npx wrangler deploy",
  ];
  if (options.json) printJson({ written: [config, entry], next });
  else
    print(
      plain(`Wrote ${config} and ${entry}. Check the route and zone_name in ${config}. Next:`),
      ...next.map((step) => `  ${plain(step)}`),
    );
  return FINE;
}
