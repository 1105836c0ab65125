/** The steps that `init` prints where a Worker exists already. None of them takes the app out of the Worker. */
import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { stringify } from "smol-toml";
import { appEntry } from "./app-entry.ts";
import { assetsOf } from "./assets.ts";
import type { Entry } from "./entry.ts";
import { type Project, type Table, tableAt } from "./environment.ts";
import { svelteAdapterIn, usesVitePlugin } from "./frameworks.ts";
import { readManifest } from "./manifest.ts";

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
    ? `In ${file}, set these keys. Keep all others, also inside these tables.`
    : `Create ${file}. Its name must be the name of your deployed Worker.`;
  const perEnvironment =
    " Give each environment its own CANONICAL, and the same changes where it has its own main or assets.";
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
        text: `Make sure that the adapter's config in ${adapter.file} is not ${name}. Each build overwrites the main that it names.`,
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

/** How `check` comes to run before each deploy: by keys in the wrangler file, or by a step of its own. */
function checkHook({ file, top }: Project, { framework }: Entry): { keys: Table; steps: Step[] } {
  const folder = dirname(file);
  const check = /^wrangler\.\w+$/.test(basename(file))
    ? CHECK
    : `${CHECK} --config ${JSON.stringify(basename(file))}`;
  if (!usesVitePlugin(folder, framework)) {
    const { command } = tableAt(top.table, "build");
    const before = typeof command === "string" ? [command] : [];
    const commands = before.some((text) => text.includes(CHECK)) ? before : [...before, `npx ${check}`];
    return { keys: { build: { command: commands.join(" && ") } }, steps: [] };
  }
  const { build = framework ? "astro build" : "vite build" } = tableAt(readManifest(folder), "scripts");
  const text =
    "Cloudflare's Vite plugin ignores wrangler's build command. So run the check from the build script in package.json:";
  return { keys: {}, steps: [{ text, code: `"build": ${JSON.stringify(`${check} && ${build}`)}` }] };
}

function deployStep({ file }: Project): Step {
  const hasBuild = tableAt(readManifest(dirname(file)), "scripts").build !== undefined;
  return { text: "Deploy:", code: `${hasBuild ? "npm run build && " : ""}npx wrangler deploy` };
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
  const isClass = `If your app's default export is a class, change the new file as "Other exports" in ${MANUAL} shows.`;
  const staticPages = `Static pages will get no canonical. To change that, see "Static pages" in ${MANUAL}.`;
  return [
    ...(framework?.name === "SvelteKit" ? svelteSteps(project) : []),
    { text: `Create ${join(folder, name)}:`, code: wrapper.code },
    ...(framework ? [] : [{ text: isClass }]),
    keysStep(project, keys),
    ...(wrapper.leavesStaticPages ? [{ text: staticPages }] : []),
    ...hook.steps,
    deployStep(project),
  ];
}

/** With no `main`, there is no app to lose. If there are assets, they are the origin. */
function proxySteps(project: Project, entry: Entry, settings: Table): Step[] {
  const name = newEntryName(dirname(project.file));
  const hook = checkHook(project, entry);
  const keys = {
    main: `./${name}`,
    ...(project.top.table.assets !== undefined && { assets: { binding: "ORIGIN", run_worker_first: true } }),
    ...hook.keys,
    vars: { CANONICAL: settings },
  };
  return [
    { text: `Create ${join(dirname(project.file), name)}:`, code: PROXY_ENTRY },
    keysStep(project, keys),
    ...hook.steps,
    deployStep(project),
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
      { text: `${main} already uses edge-canonical. Check the settings:`, code: `npx ${CHECK}` },
    ];
  }
  const ownMain =
    main ?? project.environments.map(({ table }) => table.main).find((one) => typeof one === "string");
  return typeof ownMain === "string"
    ? wrapSteps(project, entry, ownMain, settings.site)
    : proxySteps(project, entry, settings);
}
