/** `edge-canonical init`: writes a wrangler.toml and an entry file, and overwrites nothing. */
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { compileSettings } from "../../settings/compile.ts";
import { describeProblem } from "../../settings/problem.ts";
import { whyUnreachable } from "../config/origins.ts";
import { WRANGLER_FILES } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { writeText } from "../io/files.ts";
import { type CommonOptions, FINE, plain, print, printJson, warn } from "../io/output.ts";
import { COMPATIBILITY } from "../workerd/local-worker.ts";

const ENTRY = 'export { default } from "edge-canonical";\n';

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
# Scheme and host of every canonical.
site = ${quote(site.origin + base)}
# The server to proxy. Without it, a Worker on a route uses the zone's own origin.
${origin ? `origin = ${quote(origin)}` : '# origin = "https://origin.example.com"'}
# Parameters that do not change the page. UrlRecord trackers are left out already.
exclude = []
# If the site's CMS already writes good canonicals, keep them and only clean them:
# existing = "normalize"
# Other paths of the same page:
# routes = [{ path = "/p/:id", canonical = "/products/:id" }]
`;
}

export async function init(options: CommonOptions & { site: string; origin?: string }): Promise<number> {
  const { site, origin, config = "wrangler.toml" } = options;
  const { problems } = compileSettings({ site, origin });
  if (problems.length > 0)
    throw new CannotRun(problems.map((problem) => `--${describeProblem(problem)}`).join("\n"));
  if (options.env !== undefined)
    throw new CannotRun("init writes the top level only. Add [env.NAME] tables afterwards.");
  if (!config.endsWith(".toml"))
    throw new CannotRun(`init writes TOML, so ${config} will not do. Name a .toml file.`);
  const folder = dirname(config);
  const rivals = options.config ? [config] : WRANGLER_FILES;
  const existing = rivals.find((file) => existsSync(file));
  if (existing) {
    throw new CannotRun(
      `${existing} exists, so nothing was written. Add site = ${JSON.stringify(site)} under [vars.CANONICAL] in it, and point main at a file that holds: ${ENTRY.trim()}`,
    );
  }
  const main = ["src/index.ts", "src/edge-canonical.ts"].find((file) => !existsSync(join(folder, file)));
  if (!main)
    throw new CannotRun(
      "src/index.ts and src/edge-canonical.ts both exist, so nothing was written. Use another folder.",
    );

  const entry = join(folder, main);
  const check = `npx edge-canonical check${options.config ? ` --config ${JSON.stringify(config)}` : ""}`;
  await mkdir(dirname(entry), { recursive: true });
  await writeText(entry, ENTRY, "wx");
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
