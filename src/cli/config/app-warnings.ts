/** Warnings for a site that is a Worker already: an entry or a build that leaves out the app or edge-canonical. */
import { dirname, relative, resolve } from "node:path";
import type { Problem } from "../../settings/problem.ts";
import type { Entry } from "./entry.ts";
import { type Environment, inherited, type Project, tableAt } from "./environment.ts";
import { svelteAdapterIn, usesVitePlugin } from "./frameworks.ts";
import { generatedConfig, REDIRECT_FILE } from "./generated-config.ts";
import { scriptsIn } from "./manifest.ts";

const RUN_INIT = "To see the steps for this app, run: npx edge-canonical init --site URL";
const RUNS_CHECK = /\bedge-canonical(?:@\S+)? check\b/;

function whyEntryIsWrong({ role, framework }: Entry, folder: string, hasOrigin: boolean): string | undefined {
  if (role === "plain-app") {
    return `never loads edge-canonical, so the settings have no effect. Wrap the app in withCanonical(). ${RUN_INIT}`;
  }
  if (role === "proxy" && framework && !hasOrigin) {
    return `runs edge-canonical in place of your ${framework.name} app, so the app's pages would be gone. Set main back to "${framework.main}". ${RUN_INIT}`;
  }
  const adapter = role === "wrapped-app" && framework?.name === "SvelteKit" && svelteAdapterIn(folder);
  if (adapter && !adapter.hasOwnConfig) {
    return `will be overwritten by the next build, because SvelteKit writes its Worker to main. In ${adapter.file}, give the adapter a wrangler file of its own. See node_modules/edge-canonical/docs/existing-worker.md.`;
  }
  return undefined;
}

/** The Vite plugin builds its Worker from `main`. Other tools, such as Nuxt, put their own entry in its place. */
function whyEntryIsIgnored(project: Project, { main, framework }: Entry): string | undefined {
  const folder = dirname(project.file);
  const generated = generatedConfig(project);
  if (!main || typeof generated?.table.main !== "string" || usesVitePlugin(folder, framework))
    return undefined;
  const deployed = resolve(generated.folder, generated.table.main);
  if (deployed === resolve(folder, main)) return undefined;
  return `is not deployed: the last build told wrangler to deploy ${relative(folder, deployed)} instead. Turn that off in the build (in Nuxt, set nitro.cloudflare.deployConfig to false), and delete ${REDIRECT_FILE}.`;
}

function ignoredBuildCommand(project: Project, environment: Environment, { framework }: Entry): Problem[] {
  const folder = dirname(project.file);
  const build = inherited(project, environment, "build");
  const { command } = tableAt(build.table, "build");
  if (!RUNS_CHECK.test(String(command)) || !usesVitePlugin(folder, framework)) return [];
  const scripts = Object.values(scriptsIn(folder));
  if (scripts.some((script) => RUNS_CHECK.test(String(script)))) return [];
  const message =
    'never runs, because Cloudflare\'s Vite plugin ignores it. In package.json, start the build script with "edge-canonical check && ".';
  return [{ path: `${build.path}.command`, value: command, message }];
}

/** `hasOrigin` says whether pages could come from another server or Worker. */
export function appWarnings(
  project: Project,
  environment: Environment,
  entry: Entry,
  hasOrigin: boolean,
): Problem[] {
  const { path } = inherited(project, environment, "main");
  const message =
    whyEntryIsWrong(entry, dirname(project.file), hasOrigin) ?? whyEntryIsIgnored(project, entry);
  return [
    ...(message ? [{ path, value: entry.main, message }] : []),
    ...ignoredBuildCommand(project, environment, entry),
  ];
}
