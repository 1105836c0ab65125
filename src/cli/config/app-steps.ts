/** The steps that `init` prints where a Worker exists already. None of them takes the app out of the Worker. */
import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { stringify } from "smol-toml";
import { appEntry } from "./app-entry.ts";
import { assetsOf } from "./assets.ts";
import type { Entry } from "./entry.ts";
import { type Project, type Table, tableAt } from "./environment.ts";
import { svelteAdapterIn, usesVitePlugin } from "./frameworks.ts";
import { isDefaultFile, REDIRECT_FILE } from "./generated-config.ts";
import { scriptsIn } from "./manifest.ts";

export interface Step {
  text: string;
  /** What to write or run. */
  code?: string;
}

export const PROXY_ENTRY = 'export { default } from "edge-canonical";';
const CHECK = "edge-canonical check";
const MANUAL = "node_modules/edge-canonical/docs/existing-worker.md";

/** It is JavaScript, and outside `src`, so that the app's type checker does not follow it into built files. */
function newEntryName(folder: string): string {
  let name = "canonical-worker.js";
  for (let number = 2; existsSync(join(folder, name)); number++) name = `canonical-worker-${number}.js`;
  return name;
}

/** A `main` without "./" may be a path or a package's entry. */
function specifierOf(main: string, folder: string): string {
  if (/^\.{0,2}\//.test(main)) return main;
  const isPath = existsSync(join(folder, main)) || (!main.startsWith("@") && extname(main) !== "");
  return isPath ? `./${main}` : main;
}

function keysStep({ file, environments }: Project, keys: Table): Step {
  const json = JSON.stringify(keys, null, 2).replace(
    /\[\s+("[^\]]*")\s+\]/g,
    (_, items: string) => `[${items.replace(/,\s+/g, ", ")}]`,
  );
  const text = existsSync(file)
    ? `In ${file}, set these keys. Do not remove any other key, at any level.`
    : `Create ${file}. Set "name" to the name of your deployed Worker.`;
  const perEnvironment =
    " Give each environment its own CANONICAL. If one has its own assets, change them in the same way. If one has its own main, wrap that file in the same way.";
  return {
    text: text + (environments.length > 1 ? perEnvironment : ""),
    code: file.endsWith(".toml") ? stringify(keys).trim() : json,
  };
}

/** The adapter writes its Worker to the `main` of the wrangler file that it reads, which would overwrite ours. */
function svelteSteps({ file }: Project): Step[] {
  const [name, copy] = [basename(file), `wrangler.adapter${extname(file)}`];
  const adapter = svelteAdapterIn(dirname(file));
  if (adapter?.hasOwnConfig)
    return [
      {
        text: `SvelteKit overwrites the file that main names on every build. So in ${adapter.file}, the adapter's "config" option must name a copy of ${name}, and not ${name} itself.`,
      },
    ];
  return [
    {
      text: "SvelteKit overwrites the file that main names on every build. So first make a copy of the wrangler file for its adapter:",
      code: `cp ${name} ${copy}`,
    },
    {
      text: `In ${adapter?.file ?? "the file that sets up the adapter"}, add these options to the adapter:`,
      code: `adapter({ config: "${copy}", platformProxy: { configPath: "${name}" } })`,
    },
  ];
}

const NUXT_STEP: Step = {
  text: `Nuxt ignores your main if it writes a wrangler file of its own. Turn that off in nuxt.config, and delete ${REDIRECT_FILE} if it exists. Keep "nodejs_compat" in compatibility_flags.`,
  code: 'nitro: { preset: "cloudflare_module", cloudflare: { deployConfig: false, nodeCompat: true } }',
};

function configFlag(file: string): string {
  return isDefaultFile(file) ? "" : ` --config ${JSON.stringify(basename(file))}`;
}

/** How `check` comes to run before each deploy: by keys in the wrangler file, or by a step of its own. */
function checkHook({ file, top }: Project, { framework }: Entry): { keys: Table; steps: Step[] } {
  const folder = dirname(file);
  const check = CHECK + configFlag(file);
  if (!usesVitePlugin(folder, framework)) {
    const { command } = tableAt(top.table, "build");
    const before = typeof command === "string" ? [command] : [];
    const commands = before.some((text) => text.includes(CHECK)) ? before : [...before, `npx ${check}`];
    return { keys: { build: { command: commands.join(" && ") } }, steps: [] };
  }
  const { build = framework ? "astro build" : "vite build" } = scriptsIn(folder);
  const text =
    "Cloudflare's Vite plugin ignores wrangler's build command. So run the check from the build script in package.json:";
  return { keys: {}, steps: [{ text, code: `"build": ${JSON.stringify(`${check} && ${build}`)}` }] };
}

function deployStep({ file }: Project, { framework }: Entry): Step {
  const folder = dirname(file);
  const build = scriptsIn(folder).build === undefined ? "" : "npm run build && ";
  // With --config, wrangler would not deploy what the Vite plugin has built.
  const flag = usesVitePlugin(folder, framework) ? "" : configFlag(file);
  return { text: "Deploy:", code: (framework?.deploy ?? `${build}npx wrangler deploy`) + flag };
}

function wrapSteps(project: Project, entry: Entry, main: string, site: string): Step[] {
  const { file, top } = project;
  const { framework } = entry;
  const folder = dirname(file);
  const name = newEntryName(folder);
  const hasAssets = top.table.assets !== undefined || framework !== undefined;
  const wrapper = appEntry(
    specifierOf(main, folder),
    hasAssets ? assetsOf(project, top) : undefined,
    framework,
  );
  const hook = checkHook(project, entry);
  const keys = {
    ...(!existsSync(file) && top.table),
    main: `./${name}`,
    ...(wrapper.assets && { assets: wrapper.assets }),
    ...hook.keys,
    ...(top.settings === undefined && { vars: { CANONICAL: { site } } }),
  };
  const isClass = `If your app's default export is a class or an instance of one, the new file needs a change. See "Other exports" in ${MANUAL}.`;
  const staticPages = `Static pages will get no canonical. To change that, see "Static pages" in ${MANUAL}.`;
  return [
    ...(framework?.name === "SvelteKit" ? svelteSteps(project) : []),
    ...(framework?.name === "Nuxt" ? [NUXT_STEP] : []),
    { text: `Create ${join(folder, name)}:`, code: wrapper.code },
    ...(framework ? [] : [{ text: isClass }]),
    keysStep(project, keys),
    ...(wrapper.leavesStaticPages ? [{ text: staticPages }] : []),
    ...hook.steps,
    deployStep(project, entry),
  ];
}

/** For a site of static assets alone. They become the origin. */
function assetSteps(project: Project, entry: Entry, site: string): Step[] {
  const name = newEntryName(dirname(project.file));
  const hook = checkHook(project, entry);
  const keys = {
    main: `./${name}`,
    assets: { binding: "ORIGIN", run_worker_first: true },
    ...hook.keys,
    ...(project.top.settings === undefined && { vars: { CANONICAL: { site } } }),
  };
  return [
    { text: `Create ${join(dirname(project.file), name)}:`, code: PROXY_ENTRY },
    keysStep(project, keys),
    ...hook.steps,
    deployStep(project, entry),
  ];
}

export function stepsFor(
  project: Project,
  entry: Entry,
  settings: { site: string; origin?: string },
): Step[] {
  const { role, main, framework } = entry;
  const { file, top } = project;
  const isOnPages =
    top.table.pages_build_output_dir !== undefined ||
    (framework?.name === "SvelteKit" && top.table.main === undefined);
  if (isOnPages)
    return [
      {
        text: "This project is set up for Cloudflare Pages, which has no Worker entry to wrap. Run init in an empty folder, to put a Worker in front of the site.",
      },
    ];
  if (role === "proxy" && framework)
    return [
      {
        text: `${main} runs edge-canonical without your ${framework.name} app. In ${file}, set main back to "${framework.main}". Then run init again.`,
      },
    ];
  if (role !== "plain-app" && role !== "unknown") {
    const addSettings =
      top.settings === undefined && !entry.hasSettingsInCode
        ? [keysStep(project, { vars: { CANONICAL: settings } })]
        : [];
    return [
      ...addSettings,
      {
        text: `${main} already uses edge-canonical. Check the settings:`,
        code: `npx ${CHECK}${configFlag(file)}`,
      },
    ];
  }
  const ownMain =
    main ?? project.environments.map(({ table }) => table.main).find((one) => typeof one === "string");
  if (typeof ownMain === "string") return wrapSteps(project, entry, ownMain, settings.site);
  if (top.table.assets !== undefined) return assetSteps(project, entry, settings.site);
  // The entry may be given on wrangler's command line, or by a build. A proxy would then replace the app.
  return [
    {
      text: `${file} has no main and no assets, so init cannot tell what this Worker serves. Set main to your app's entry file, and run init again. To put a new Worker in front of a server, run init in an empty folder.`,
    },
  ];
}
