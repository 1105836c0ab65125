/** `init` where a Worker exists already. scripts/frameworks/wrapped.test.js follows the steps on real apps. */
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { appEntry } from "../../src/cli/config/app-entry.ts";
import { cli, scratch } from "../support/cli.js";

const PROXY = 'export { default } from "edge-canonical"';
const needs = (name) => JSON.stringify({ name: "blog", dependencies: { [name]: "*" } });

test.each([
  {
    name: "a plain Worker",
    files: {
      "wrangler.toml": 'main = "app.ts"\n[build]\ncommand = "make"',
      "app.ts": "",
      "canonical-worker.js": "",
    },
    says: [
      'import app from "./app.ts"',
      'export * from "./app.ts"',
      'main = "./canonical-worker-2.js"',
      '"make && npx edge-canonical check"',
    ],
  },
  {
    name: "a Worker that is not built yet",
    files: { "wrangler.json": '{ "env": { "live": { "main": "dist/worker.js" } } }' },
    says: ['import app from "./dist/worker.js"', "Give each environment"],
  },
  {
    name: "an Astro app without a wrangler file",
    files: { "package.json": needs("@astrojs/cloudflare") },
    says: ["Create wrangler.jsonc", '"name": "blog"', '"edge-canonical check && astro build"'],
  },
  {
    name: "an Astro app that our Worker has replaced",
    files: {
      "package.json": needs("@astrojs/cloudflare"),
      "wrangler.json": '{ "main": "a.js" }',
      "a.js": PROXY,
    },
    says: ['set main back to "@astrojs/cloudflare/entrypoints/server"'],
  },
  {
    name: "the Vite plugin",
    files: {
      "package.json": needs("@cloudflare/vite-plugin"),
      "wrangler.json": '{ "main": "some-kit/server" }',
    },
    says: ['import app from "some-kit/server"', '"edge-canonical check && vite build"'],
  },
  {
    name: "a Next.js app without a wrangler file",
    files: { "package.json": needs("@opennextjs/cloudflare") },
    says: [
      'export * from "./.open-next/worker.js"',
      "withCanonical(app)",
      "npx opennextjs-cloudflare build &&",
    ],
  },
  {
    name: "a Nuxt app",
    files: { "wrangler.jsonc": '{ "main": "./.output/server/index.mjs" }' },
    says: ["deployConfig: false", "!/_nuxt/*"],
  },
  {
    name: "a Worker whose entry is given elsewhere",
    files: { "wrangler.toml": 'name = "shop"' },
    says: ["cannot tell what this Worker serves"],
  },
  {
    name: "a wrangler file of another name",
    files: { "live.toml": 'main = "app.js"' },
    args: ["--config", "live.toml"],
    says: ['wrangler deploy --config "live.toml"'],
  },
  {
    name: "Cloudflare Pages",
    files: { "wrangler.toml": 'pages_build_output_dir = "dist"' },
    says: ["empty folder"],
  },
  {
    name: "our own Worker",
    files: { "wrangler.toml": 'main = "a.js"', "a.js": PROXY },
    says: ["already uses"],
  },
  {
    name: "static assets with no app",
    files: { "wrangler.toml": '[assets]\ndirectory = "public"' },
    says: [PROXY, 'binding = "ORIGIN"'],
  },
])("for $name, init prints steps and writes nothing", async ({ files, args = [], says }) => {
  const folder = scratch(files);
  const { code, stdout, stderr } = await cli(folder, ["init", "--site", "https://example.com", ...args]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("nothing was written")]);
  for (const text of says) expect(stdout).toContain(text);
  expect(stdout.includes(PROXY)).toBe(says.includes(PROXY));
  expect(readdirSync(folder).sort()).toEqual(Object.keys(files).sort());
});

test.each([
  { run_worker_first: true },
  { run_worker_first: ["/*", "!/a/*"] },
  { not_found_handling: "single-page-application" },
  { not_found_handling: "404-page" },
])("the order of app and assets stays as it is under %j", (assets) => {
  const entry = appEntry("./app.js", assets, undefined);
  expect(entry.code).toContain("withCanonical(app)");
  expect(entry.assets).toBeUndefined();
});
