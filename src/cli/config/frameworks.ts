/** What `check` and `init` must know of the tools that build an app's Worker. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dependenciesOf, readManifest } from "./manifest.ts";

export interface Framework {
  name: "Astro" | "SvelteKit" | "Next.js" | "Nuxt";
  /** The package that makes it a Worker. Nuxt needs none, so only its `main` shows that it is one. */
  adapter?: string;
  /** The app's entry, unless the project names another. */
  main: string;
  /** The URL pattern of its scripts and styles, among which there is no page. */
  bundles?: string;
  /** Its Worker serves the prerendered pages too, so `assets` can stay as it is. */
  servesAllPages?: boolean;
  /** Its own commands, where `npm run build` does not build the Worker. */
  deploy?: string;
}

const FRAMEWORKS: Framework[] = [
  {
    name: "Astro",
    adapter: "@astrojs/cloudflare",
    main: "@astrojs/cloudflare/entrypoints/server",
    bundles: "/_astro/*",
  },
  {
    name: "SvelteKit",
    adapter: "@sveltejs/adapter-cloudflare",
    main: ".svelte-kit/cloudflare/_worker.js",
    bundles: "/_app/*",
  },
  {
    name: "Next.js",
    adapter: "@opennextjs/cloudflare",
    main: ".open-next/worker.js",
    servesAllPages: true,
    deploy: "npx opennextjs-cloudflare build && npx opennextjs-cloudflare deploy",
  },
  { name: "Nuxt", main: ".output/server/index.mjs", bundles: "/_nuxt/*" },
];

/** SvelteKit 2 sets up its adapter in the first of these, and SvelteKit 3 in one of the others. */
const SVELTE_CONFIGS = [
  "svelte.config.js",
  "svelte.config.ts",
  "vite.config.js",
  "vite.config.ts",
  "vite.config.mjs",
  "vite.config.mts",
];

/** Whether `main` is the entry that the framework provides or builds. */
export function isMainOf(framework: Framework | undefined, main: unknown): boolean {
  return typeof main === "string" && main.replace(/^\.\//, "") === framework?.main;
}

export function frameworkIn(folder: string, main?: unknown): Framework | undefined {
  const dependencies = dependenciesOf(readManifest(folder));
  return FRAMEWORKS.find(
    (framework) => isMainOf(framework, main) || dependencies.some((name) => name === framework.adapter),
  );
}

/** The plugin writes a wrangler file of its own for the deploy, without `[build]`. Astro builds with it. */
export function usesVitePlugin(folder: string, framework: Framework | undefined): boolean {
  if (framework) return framework.name === "Astro";
  return dependenciesOf(readManifest(folder)).includes("@cloudflare/vite-plugin");
}

/** The file that sets up SvelteKit's adapter, and whether it gives the adapter a wrangler file of its own. */
export function svelteAdapterIn(folder: string): { file: string; hasOwnConfig: boolean } | undefined {
  for (const file of SVELTE_CONFIGS.filter((name) => existsSync(join(folder, name)))) {
    const text = readFileSync(join(folder, file), "utf8");
    if (text.includes("@sveltejs/adapter-cloudflare"))
      return { file, hasOwnConfig: /[{,\n]\s*["']?config["']?\s*[:,}]/.test(text) };
  }
  return undefined;
}
