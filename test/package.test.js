/** The package as users get it: packed, and installed into a project outside the checkout. */
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, run, scratch } from "./support/cli.js";
import { canonicalsIn } from "./support/head.js";
import { page, reply, startOrigin } from "./support/http.js";
import { pack } from "./support/pack.js";

const folder = mkdtempSync(join(tmpdir(), "edge-canonical-package-"));
const project = join(folder, "project");
const tool = (name) => join(ROOT, "node_modules/.bin", name);
const inProject = (command, ...args) => run(command, args, { cwd: project });
const read = (file) => readFileSync(join(project, file), "utf8");
let origin;
let init;

beforeAll(async () => {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  const exec = (cwd, command, ...args) =>
    execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
  exec(project, "npm", "install", "--prefer-offline", pack(join(folder, "copy")));
  origin = await startOrigin(reply(page()));
  init = exec(
    project,
    "npx",
    "edge-canonical",
    "init",
    "--site",
    "https://example.com",
    "--origin",
    // Never fetched: a deploy needs a public origin, and `wrangler dev` takes the one in .dev.vars.
    "https://origin.example.com",
  );
  const local = JSON.stringify({ site: "https://example.com", origin: origin.url });
  writeFileSync(join(project, ".dev.vars"), `CANONICAL='${local}'\n`);
}, 300_000);

afterAll(() => {
  origin?.close();
  rmSync(folder, { recursive: true, force: true });
});

test("no development tool comes with it", () => {
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(
    Object.keys(devDependencies).filter((name) => existsSync(join(project, "node_modules", name))),
  ).toEqual(["hono"]);
});

test("init says what to do next, and overwrites nothing", async () => {
  expect(init).toContain("npx wrangler deploy");
  const before = read("wrangler.toml");
  expect(await inProject("npx", "edge-canonical", "init", "--site", "https://example.org")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("nothing was written"),
  });
  expect(read("wrangler.toml")).toBe(before);

  const cwd = scratch({ "src/index.ts": "mine" });
  const bin = join(project, "node_modules/.bin/edge-canonical");
  expect(await run(bin, ["init", "--site", "example.com"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Write "https://example.com"'),
  });
  expect((await run(bin, ["init", "--site", "https://example.com"], { cwd })).stdout).toContain(
    "src/edge-canonical.ts",
  );
  expect(readFileSync(join(cwd, "src/index.ts"), "utf8")).toBe("mine");
});

test("wrangler dev tags a page", async ({ onTestFinished }) => {
  const child = spawn(tool("wrangler"), ["dev", "--port", "0", "--inspector-port", "0"], { cwd: project });
  onTestFinished(() => child.kill());
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 50_000 }).toMatch(/Ready on/);
  const response = await fetch(
    `${/http:\/\/localhost:\d+/.exec(output.slice(output.indexOf("Ready on")))}/a?z=1&gclid=1&b=2`,
  );
  expect(canonicalsIn(await response.text())).toEqual(["https://example.com/a?b=2&z=1"]);
});

test.each([
  ["a user's project", project],
  ["the checkout", ROOT],
])("wrangler deploy --dry-run builds %s into a small bundle without the CLI or the demo", async (_, cwd) => {
  const out = scratch();
  expect((await run(tool("wrangler"), ["deploy", "--dry-run", "--outdir", out], { cwd })).code).toBe(0);
  expect(gzipSync(readFileSync(join(out, "index.js"))).length).toBeLessThan(48 * 1024);
  const { sources } = JSON.parse(readFileSync(join(out, "index.js.map"), "utf8"));
  expect(sources.filter((source) => /\/serve\//.test(source))).not.toEqual([]);
  expect(sources.filter((source) => /\/(cli|demo|commander|parse5)\//.test(source))).toEqual([]);
});

test("wrangler refuses bad settings", async ({ onTestFinished }) => {
  const good = read("wrangler.toml");
  onTestFinished(() => writeFileSync(join(project, "wrangler.toml"), good));
  writeFileSync(join(project, "wrangler.toml"), `${good}exlude = []\n`);
  const { code, stdout, stderr } = await inProject(tool("wrangler"), "deploy", "--dry-run");
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("did you mean `exclude`?")]);
});

test("the resolver runs on Node", async () => {
  const script =
    'import { createResolver } from "edge-canonical/resolve"; console.log(createResolver({ site: "https://example.com" })("/a?gclid=1").canonical)';
  expect((await inProject(process.execPath, "--input-type=module", "-e", script)).stdout).toBe(
    "https://example.com/a\n",
  );
});

test("all three entries have types", async () => {
  const source = `import worker, { createWorker, type Settings, withCanonical } from "edge-canonical";
import { canonical } from "edge-canonical/hono";
import { createResolver, type Decision } from "edge-canonical/resolve";
import { Hono } from "hono";
const settings: Settings = { site: "https://example.com", routes: [{ path: "/a", canonical: false }] };
export const decision: Decision = createResolver(settings)("/a");
export const fetchers = [worker.fetch, createWorker(settings).fetch];
const handler = { fetch: () => new Response(), scheduled() {} };
export const wrapped: typeof handler = withCanonical(handler);
const app = new Hono<{ Bindings: { A: string } }>();
export const hono: typeof app = withCanonical(app, settings);
app.use(canonical(settings, { app }));
app.get("/", (c) => { c.var.canonical.set("/a"); c.var.canonical.exclude(1); return c.html(""); });
createWorker({ site: "", trailing_slash: "never" });`;
  writeFileSync(join(project, "use.ts"), source);
  const { stdout } = await inProject(tool("tsc"), "--noEmit", "--strict", "--module", "nodenext", "use.ts");
  // The last two lines are wrong on purpose.
  expect([...stdout.matchAll(/^(\S+)\((\d+),/gm)].map(([, file, line]) => `${file}:${line}`)).toEqual([
    "use.ts:13",
    "use.ts:14",
  ]);
});
