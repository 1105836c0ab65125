/** `check` on the wrangler keys around the settings: the entry, compatibility, assets and the build. */
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundle } from "../../scripts/bundle.ts";
import { checkDeploy } from "../../src/cli/config/deploy-hook.ts";
import { checkProject } from "../../src/cli/config/deployment.ts";
import { entryOf } from "../../src/cli/config/entry.ts";
import { parseProject } from "../../src/cli/config/project.ts";
import { scratch } from "../support/cli.js";

const site = "https://example.com";
const origin = "https://origin.example.com";
const PROXY = 'export { default } from "edge-canonical";';
const APP = "export default { fetch: () => new Response() };";
const WRAPPED = `import { withCanonical } from "edge-canonical";\nexport default withCanonical({ fetch() {} });`;
const needs = (name, more) => ({
  "package.json": JSON.stringify({ devDependencies: { [name]: "*" }, ...more }),
});

const BUILDS = needs("esbuild", { scripts: { build: "esbuild" } });
const generated = (config) => ({
  ".wrangler/deploy/config.json": '{ "configPath": "../../out/server/wrangler.json" }',
  "out/server/wrangler.json": JSON.stringify(config),
});

function projectOf({ settings, files, ...keys }) {
  const config = {
    main: "index.js",
    compatibility_date: "2026-04-01",
    vars: { CANONICAL: { site, ...settings } },
    ...keys,
  };
  return parseProject(
    join(scratch({ "index.js": PROXY, ...files }), "wrangler.json"),
    JSON.stringify(config),
  );
}

/** `errors` and `warnings` hold each key path, or a pattern for the path and its message. */
function checks({ name: _name, errors = [], warnings = [], ...setUp }) {
  const verdict = checkProject(projectOf(setUp));
  const lines = (list) => list.map(({ path, message }) => `${path}: ${message}`);
  const patterns = (list) =>
    list.map((one) => expect.stringMatching(typeof one === "string" ? `^${one}:` : one));
  expect([lines(verdict.problems), lines(verdict.warnings)]).toEqual([patterns(errors), patterns(warnings)]);
}

describe("global_fetch_strictly_public", () => {
  const flagged = { compatibility_flags: ["global_fetch_strictly_public"], routes: ["example.com/*"] };
  const errors = [/^compatibility_flags: .*every request loops/];
  test.each([
    { name: "no origin", errors },
    { name: "an origin on the Worker's route", routes: ["*example.com/*"], settings: { origin }, errors },
    {
      name: "one host without an origin",
      routes: ["example.com/*", "a.test/*"],
      settings: { hosts: { "a.test": { origin } } },
      errors,
    },
    {
      name: "an environment that inherits it",
      settings: { origin },
      env: { a: { routes: ["a.example.com/*"], vars: { CANONICAL: { site } } } },
      errors: [/env\.a\.vars\.CANONICAL\.origin/],
    },
    {
      name: "an environment with its own flags",
      settings: { origin },
      env: { a: { compatibility_flags: [], routes: ["a.example.com/*"], vars: { CANONICAL: { site } } } },
    },
    { name: "routes in the dashboard", routes: undefined, warnings: errors },
    { name: "an origin", settings: { origin } },
    { name: "a binding", services: [{ binding: "ORIGIN", service: "app" }] },
    {
      name: "an ORIGIN that the code sets",
      files: { "index.js": 'import w from "edge-canonical"; w.fetch(request, { ...env, ORIGIN: app });' },
      warnings: [/cannot tell/],
    },
    { name: "a binding of another kind", vpc_services: [{ binding: "ORIGIN", service_id: "1" }] },
    { name: "a wrapped app", files: { "index.js": WRAPPED } },
    {
      name: "an entry that a script will build",
      main: "dist/a.js",
      files: BUILDS,
      warnings: [/cannot tell/],
    },
    {
      name: "an entry that wrangler will build",
      main: "dist/a.js",
      build: { command: "npx edge-canonical check && make" },
      warnings: [/cannot tell/],
    },
    {
      name: "an entry that nothing builds",
      main: "a.js",
      build: { command: "npx edge-canonical check" },
      errors,
    },
    ...[".open-next/worker.js", "./.output/server/index.mjs"].map((main) => ({
      name: `the app ${main}, before its build`,
      main,
      assets: { run_worker_first: true },
      warnings: [/never loads/],
    })),
  ])("with $name", (setUp) => checks({ ...flagged, ...setUp }));
});

test.each([
  { compatibility_date: "2022-10-30", errors: [/^compatibility_date: .*every page.*2024-04-29/] },
  { compatibility_date: "2022-10-31", warnings: [/Brotli/] },
  { compatibility_date: "2023-02-28", settings: { origin }, errors: [/set a cookie/] },
  {
    compatibility_date: "2023-02-28",
    settings: { hosts: { "a.test": { origin } } },
    errors: [/set a cookie/],
  },
  { compatibility_date: "2023-03-01", settings: { origin }, warnings: [/Brotli/] },
  { compatibility_date: "01/06/2025" },
  { compatibility_date: "2024-04-28", warnings: [/Brotli/] },
  { compatibility_date: "2024-04-29", settings: { origin } },
  {
    compatibility_date: "2021-11-01",
    compatibility_flags: ["url_standard", "http_headers_getsetcookie", "brotli_content_encoding"],
    settings: { origin },
  },
  { compatibility_flags: ["url_original"], errors: ["compatibility_flags"] },
  {
    compatibility_flags: ["no_http_headers_getsetcookie"],
    settings: { origin },
    errors: ["compatibility_flags"],
  },
  { compatibility_flags: ["no_brotli_content_encoding"], warnings: ["compatibility_flags"] },
  {
    env: { a: { compatibility_date: "2022-01-01", vars: { CANONICAL: { site } } } },
    errors: ["env.a.compatibility_date"],
  },
])("the date $compatibility_date with the flags $compatibility_flags and $settings", checks);

describe("assets", () => {
  const assets = { directory: "public", binding: "ORIGIN", run_worker_first: true };
  const folders = { "public/index.html": "", "public/404.html": "", "public/a/index.html": "" };
  const [add, remove] = [{ trailing_slash: "add" }, { trailing_slash: "remove" }];
  const tidy = { extensions: ["html"], index_files: ["index.html"] };
  const slash = ["vars.CANONICAL.trailing_slash"];
  test.each([
    {
      handling: "drop-trailing-slash",
      settings: add,
      warnings: [/page at \/about would get the canonical \/about\/, which redirects/],
    },
    { handling: "drop-trailing-slash", settings: { ...remove, ...tidy } },
    { handling: "force-trailing-slash", settings: remove, warnings: slash },
    { handling: "force-trailing-slash", settings: { ...add, ...tidy } },
    {
      handling: "none",
      settings: tidy,
      warnings: [/extensions: .*is not found/, "vars.CANONICAL.index_files"],
    },
    { handling: "none", settings: add },
    {
      handling: "none",
      settings: { index_files: ["index.html"] },
      files: { "public/index.html": "", "public/a.html": "" },
      warnings: [/page at \/index.html would/],
    },
    { handling: "drop-trailing-slash", settings: remove, files: folders },
    { settings: tidy },
    { settings: add, warnings: slash },
    { settings: remove, warnings: slash },
    { settings: add, files: folders },
    { settings: remove, files: folders, warnings: [/page at \/a\/ would/] },
    { settings: remove, files: { "public/é a.html": "" } },
  ])("html_handling $handling with $settings and $files", ({ handling, ...setUp }) =>
    checks({ assets: { ...assets, html_handling: handling }, ...setUp }),
  );

  test.each([
    { first: ["/api/*"], warnings: ["assets.run_worker_first"] },
    { first: ["/*", "!/images/*"], files: folders },
    { first: ["/*", "!/a/*"], files: folders, warnings: [/exempts the static page \/a\//] },
    { first: ["/docs/*"], settings: { site: `${site}/docs` } },
    { first: false, errors: ["assets.run_worker_first"] },
  ])("run_worker_first = $first", ({ first, ...setUp }) =>
    checks({ assets: { ...assets, run_worker_first: first }, ...setUp }),
  );

  test.each([
    { name: "no pages", assets: { directory: "public" }, files: { "public/a.css": "" } },
    {
      name: "a home page",
      assets: { directory: "public" },
      files: { "public/index.html": "" },
      warnings: ["assets"],
    },
    {
      name: "no folder yet",
      assets: { not_found_handling: "single-page-application" },
      warnings: ["assets"],
    },
    {
      name: "pages in a folder that the build chose",
      settings: remove,
      files: { ...generated({ assets: { directory: "../client" } }), "out/client/a/index.html": "" },
      warnings: ["assets", ...slash],
    },
  ])("an app's assets with $name", ({ files, ...setUp }) =>
    checks({ files: { "index.js": WRAPPED, ...files }, ...setUp }),
  );

  test("assets without a main need more than a binding", () =>
    checks({ main: undefined, assets: { directory: "public" }, warnings: [/no main.*init/] }));

  test("an app's assets are not made its origin, and need hold no page", () =>
    checks({
      assets: { directory: "public" },
      settings: remove,
      files: { "index.js": WRAPPED },
      warnings: [/^assets: (?!.*ORIGIN)/],
    }));
});

describe("the entry", () => {
  const roleOf = (project) => entryOf(project, project.top).role;
  const viaLib = { "index.js": 'export { default } from "./lib";' };
  test.each([
    { role: "proxy", files: {} },
    { role: "proxy", files: { "index.js": `// withCanonical(app)\n${PROXY}` } },
    {
      role: "proxy",
      files: { "index.js": 'import w, { withCanonical } from "edge-canonical"\nexport default w' },
    },
    {
      role: "wrapped-app",
      files: { "index.js": 'import{withCanonical as w}from"edge-canonical";export default w({})' },
    },
    {
      role: "wrapped-app",
      files: { "index.js": "import * as ec from 'edge-canonical'\nexport default ec.withCanonical({})" },
    },
    { role: "wrapped-app", files: { "index.js": `const all = "/*", url = "//a";\n${WRAPPED} /* */` } },
    {
      role: "wrapped-app",
      files: { "index.js": 'import { canonical } from "edge-canonical/hono"; app.use(canonical({}))' },
    },
    {
      role: "wrapped-app",
      files: {
        ...viaLib,
        "lib/index.ts": 'export { default } from "../wrap.js"',
        "wrap.ts": `import "./index.js";${WRAPPED}`,
      },
    },
    {
      role: "wrapped-app",
      files: {
        "index.js": 'export { default } from "@/wrap"',
        "src/wrap.ts": WRAPPED,
        "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      },
    },
    {
      role: "wrapped-app",
      files: {
        "index.js": 'export { default } from "edge"',
        "node_modules/edge/index.js": WRAPPED,
        "node_modules/edge/package.json": needs("edge-canonical")["package.json"],
      },
    },
    {
      role: "plain-app",
      files: { "index.js": APP, "unused.js": WRAPPED, "tsconfig.json": '{ "extends": "./gone.json" }' },
    },
    { role: "plain-app", files: { "index.js": `/* ${PROXY} */\n// ${PROXY}\n${APP}` } },
    { role: "plain-app", files: { "index.js": `import { withCanonical } from "edge-canonical";\n${APP}` } },
    {
      role: "plain-app",
      files: { ...viaLib, "lib.ts": `import type { Env } from "edge-canonical";\nlet env: Env;\n${APP}` },
    },
    {
      role: "plain-app",
      files: {
        "index.js": `import { createResolver } from "edge-canonical/resolve"; createResolver();${APP}`,
      },
    },
    { role: "plain-app", main: "@astrojs/cloudflare/entrypoints/server" },
    { role: "plain-app", main: ".svelte-kit/cloudflare/_worker.js" },
    { role: "unknown", main: "dist/worker.js" },
  ])("is a $role: $main $files", ({ role, ...setUp }) => expect(roleOf(projectOf(setUp))).toBe(role));

  test("is followed into a package of the workspace", () => {
    const project = projectOf({
      files: { "index.js": 'export { default } from "edge"', "packages/edge/index.js": WRAPPED },
    });
    mkdirSync(join(project.file, "../node_modules"));
    symlinkSync(
      join(project.file, "../packages/edge"),
      join(project.file, "../node_modules/edge"),
      "junction",
    );
    expect(roleOf(project)).toBe("wrapped-app");
  });

  const domain = { routes: [{ pattern: "example.com", custom_domain: true }] };
  const first = { assets: { run_worker_first: true } };
  const svelte = (options) => ({
    ...needs("@sveltejs/adapter-cloudflare"),
    "index.js": WRAPPED,
    "vite.config.js": `import adapter from "@sveltejs/adapter-cloudflare"; adapter(${options})`,
  });
  const build = { command: "npx edge-canonical check" };
  test.each([
    { name: "a wrapped app on a custom domain", ...domain, files: { "index.js": WRAPPED } },
    {
      name: "a wrapped app with no settings",
      vars: {},
      files: { "index.js": WRAPPED.replace("{} })", "{}, a: [1, 2] },)") },
      errors: ["vars.CANONICAL"],
    },
    {
      name: "a wrapped app with its settings in code",
      ...domain,
      vars: {},
      files: { "index.js": WRAPPED.replace("{} })", "{} }, settings)") },
      warnings: [/gives in code/],
    },
    {
      name: "a typed app with its settings in code, and an old date",
      vars: {},
      compatibility_date: "2022-01-01",
      files: { "index.js": WRAPPED.replace("({ fetch() {} })", "<App<Env>>(app, settings)") },
      errors: ["compatibility_date"],
      warnings: [/gives in code/],
    },
    {
      name: "a wrapped app with an ORIGIN var of its own",
      vars: { ORIGIN: site, CANONICAL: { site } },
      files: { "index.js": WRAPPED },
    },
    {
      name: "an entry that the build replaces",
      files: { "index.js": WRAPPED, ...generated({ main: "index.mjs" }) },
      warnings: [/^main: is not deployed.*out.server.index\.mjs/],
    },
    { name: "an entry that the build keeps", files: generated({ main: "../../index.js" }) },
    {
      name: "an entry that the Vite plugin builds",
      files: { ...needs("@cloudflare/vite-plugin"), ...generated({ main: "index.mjs" }) },
    },
    { name: "a proxy on a custom domain", ...domain, errors: ["routes"] },
    {
      name: "an app that never loads us",
      ...domain,
      files: { "index.js": APP },
      warnings: [/^main: never loads/],
    },
    {
      name: "an environment's own app",
      files: { "a.js": APP },
      env: { a: { main: "a.js", vars: { CANONICAL: { site } } } },
      warnings: ["env.a.main"],
    },
    {
      name: "Astro's default entry",
      ...first,
      main: undefined,
      files: needs("@astrojs/cloudflare"),
      warnings: [/never loads/],
    },
    {
      name: "a proxy in place of Astro",
      ...first,
      files: needs("@astrojs/cloudflare"),
      warnings: [/in place of your Astro app/],
    },
    {
      name: "an entry that SvelteKit will overwrite",
      ...first,
      files: svelte(""),
      warnings: [/overwritten/],
    },
    { name: "an entry that SvelteKit leaves alone", ...first, files: svelte('{ config: "a.json" }') },
    {
      name: "a build command under the Vite plugin",
      build,
      files: needs("@cloudflare/vite-plugin"),
      warnings: ["build.command"],
    },
    {
      name: "a build script under the Vite plugin",
      build,
      files: needs("@cloudflare/vite-plugin", { scripts: { build: "edge-canonical check && vite build" } }),
    },
  ])("$name", checks);

  test("a minified bundle with our code in it may be a wrapped app", async () => {
    const files = { "index.js": await bundle('export { default } from "./src/index.ts";') };
    checks({ ...domain, files, warnings: [/^routes: .*cannot tell/] });
  });

  test("a wrapped app does not use origin, so a local one stops no deploy", () => {
    const project = projectOf({
      settings: { origin: "http://localhost:3000" },
      files: { "index.js": WRAPPED },
    });
    expect(checkDeploy(project, undefined)).toEqual({ problems: [], warnings: [] });
  });
});

test.each([
  { routes: 2_000, hosts: 20, warns: false },
  { routes: 15_000, hosts: 0, warns: true },
  { routes: 2_000, hosts: 7, ownRoutes: true, warns: true },
])(
  "$routes routes and $hosts hosts warn of the start-up limit: $warns",
  ({ routes, hosts, ownRoutes, warns }) => {
    const routesOf = (name) => Array.from({ length: routes }, (_, at) => ({ path: `/${name}/${at}` }));
    const entries = Array.from({ length: hosts }, (_, at) => [
      `h${at}.test`,
      { site: `https://h${at}.test`, ...(ownRoutes && { routes: routesOf(at) }) },
    ]);
    const settings = JSON.stringify({ site, routes: routesOf("a"), hosts: Object.fromEntries(entries) });
    expect(checkProject(parseProject("settings.json", settings))).toMatchObject({
      problems: [],
      warnings: warns ? [{ path: "routes", message: expect.stringContaining("start-up") }] : [],
    });
  },
);
