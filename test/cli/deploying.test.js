/** `check` as wrangler's build hook, and how it reads wrangler's environments and routes. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkProject } from "../../src/cli/config/deployment.ts";
import { parseProject } from "../../src/cli/config/project.ts";
import { routesOf } from "../../src/cli/config/wrangler-routes.ts";
import { cli, ROOT, run, scratch, wranglerToml } from "../support/cli.js";

const LOCAL = 'origin = "http://localhost:3000"';
const withEnv = (name, settings = "", top = "routes = []") =>
  `\n[env.${name}]\n${top}\n[env.${name}.vars.CANONICAL]\nsite = "https://example.com"\n${settings}\n`;
const verdictOf = (toml) => checkProject(parseProject(join(scratch(), "wrangler.toml"), toml));
const pathsOf = ({ problems, warnings }) => [problems, warnings].map((list) => list.map(({ path }) => path));

async function asHook(toml, env = {}, ...args) {
  const options = { env: { WRANGLER_COMMAND: "deploy", ...env } };
  return pathsOf((await cli(scratch({ "wrangler.toml": toml }), ["check", "--json", ...args], options)).json);
}

test.each(["localhost:3000", "app.localhost", "127.0.0.1", "[::1]:80", "203.0.113.7", "[2001:db8::1]"])(
  "a deploy with the origin %s is refused",
  async (host) => {
    expect(await asHook(wranglerToml(`origin = "http://${host}"`))).toEqual([["vars.CANONICAL.origin"], []]);
  },
);

test.each([
  ["web:3000", ["vars.CANONICAL.origin"]],
  ["host.docker.internal", ["vars.CANONICAL.origin"]],
  ["shop.local", ["vars.CANONICAL.origin"]],
  ["local.example.com", []],
])("a deploy with the origin %s goes on, with the warnings %j", async (host, warnings) => {
  expect(await asHook(wranglerToml(`origin = "http://${host}"`))).toEqual([[], warnings]);
});

test("init warns of an origin that cannot be deployed", async () => {
  const args = ["init", "--site", "https://example.com", "--origin", "http://localhost:3000"];
  expect(await cli(scratch(), args)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("will be refused"),
  });
});

const mixed = wranglerToml() + withEnv("dev", LOCAL);
const DEV = "env.dev.vars.CANONICAL.origin";

test.each([
  { name: "wrangler dev", toml: wranglerToml(LOCAL), env: { WRANGLER_COMMAND: "dev" } },
  { name: "wrangler types", toml: wranglerToml(LOCAL), env: { WRANGLER_COMMAND: "types" } },
  { name: "a binding", toml: wranglerToml(LOCAL, 'services = [{ binding = "ORIGIN", service = "a" }]') },
  {
    name: "versions upload",
    toml: wranglerToml(LOCAL),
    env: { WRANGLER_COMMAND: "versions upload" },
    problems: ["vars.CANONICAL.origin"],
  },
  {
    name: "a host's own",
    toml: wranglerToml(`hosts = { "a.example" = { ${LOCAL} } }`),
    problems: ['vars.CANONICAL.hosts."a.example".origin'],
  },
  { name: "an unknown environment, one being valid", toml: mixed, warnings: [DEV] },
  {
    name: "an unknown environment, none being valid",
    toml: withEnv("dev", LOCAL),
    problems: [DEV],
    warnings: ["vars.CANONICAL"],
  },
  { name: "CLOUDFLARE_ENV", toml: mixed, env: { CLOUDFLARE_ENV: "dev" }, problems: [DEV] },
  {
    name: "another CLOUDFLARE_ENV, which --env would beat",
    toml: mixed + withEnv("live"),
    env: { CLOUDFLARE_ENV: "live" },
    warnings: [DEV],
  },
  { name: "the hook's --env", toml: mixed, args: ["--env", "dev"], problems: [DEV] },
  { name: "the hook's top level", toml: mixed, args: ["--env", ""] },
])("a local origin and $name", async ({ toml, env, args = [], problems = [], warnings = [] }) => {
  expect(await asHook(toml, env, ...args)).toEqual([problems, warnings]);
});

function dryRun(files, flags, ...args) {
  const command = `"${process.execPath}" "${join(ROOT, "src/cli/main.ts")}" check ${flags}`;
  const toml = `${files["wrangler.toml"]}\n[build]\ncommand = '${command}'`;
  const cwd = scratch({ ...files, "wrangler.toml": toml, "index.js": "export default {};" });
  return run(join(ROOT, "node_modules/.bin/wrangler"), ["deploy", "--dry-run", ...args], { cwd });
}

const NO_VAR = 'name = "test"\nmain = "index.js"\ncompatibility_date = "2026-04-01"\n';
const SETTINGS = '{ "site": "https://example.com" }';

test.each([
  {
    name: "refuses a local origin",
    files: { "wrangler.toml": wranglerToml(LOCAL) },
    code: 1,
    says: "is this machine",
  },
  {
    name: "tells the hook of .env",
    files: { "wrangler.toml": mixed, ".env": "CLOUDFLARE_ENV=dev" },
    code: 1,
    says: "CLOUDFLARE_ENV names this environment",
  },
  {
    name: "takes settings by --var",
    files: { "wrangler.toml": NO_VAR, "settings.json": SETTINGS },
    flags: "--settings settings.json",
    args: ["--var", `CANONICAL:${SETTINGS}`],
    code: 0,
    says: "the settings are valid",
  },
  {
    name: "leaves settings to the dashboard",
    files: { "wrangler.toml": `${NO_VAR}keep_vars = true` },
    code: 0,
    says: "is not checked",
  },
])("the real wrangler $name", async ({ files, flags = "", args = [], code, says }) => {
  const result = await dryRun(files, flags, ...args);
  expect([result.code, result.stdout + result.stderr]).toEqual([code, expect.stringContaining(says)]);
});

test("a settings file is checked together with the routes, and for the deploy", async () => {
  const folder = scratch({
    "wrangler.toml": `${NO_VAR}route = "example.com/"`,
    "s.json": '{ "site": "https://example.com", "origin": "http://10.0.0.1", "debug": true }',
  });
  const options = { env: { WRANGLER_COMMAND: "deploy" } };
  const { json } = await cli(folder, ["check", "--settings", "s.json", "--json"], options);
  expect(pathsOf(json)).toEqual([["origin"], ["route"]]);
});

test.each([
  ['route = "shop.test/*"', [], ["route"]],
  ['route = { pattern = "example.com/", zone_name = "example.com" }', [], ["route"]],
  ['route = { pattern = "example.com", custom_domain = true }', ["route"], []],
  ['routes = ["https://EXAMPLE.com/*", { pattern = "example.com/a" }]', [], ["routes"]],
  ['routes = ["shop.test/*"]', [], ["routes"]],
  ['route = ""', [], []],
  ['route = "example.com*"', [], []],
  ['route = "*example.com:8443/*"', [], []],
  ['route = "https://example.com:8443/*"', [], []],
])("wrangler's %s is read", (top, problems, warnings) => {
  expect(pathsOf(verdictOf(wranglerToml("", top)))).toEqual([problems, warnings]);
});

test("a custom domain's origin is none of the Worker's own domains, on any port", () => {
  const domains = ["example.com", "example.de"].map(
    (host) => `{ pattern = "${host}", custom_domain = true }`,
  );
  const refused = (settings) =>
    verdictOf(wranglerToml(settings, `routes = [${domains}]`)).problems.map(({ value }) => value);
  const valid = 'origin = "https://origin.example.com"';
  expect(refused(valid)).toEqual([]);
  expect(refused('origin = "https://example.com:8443"')).toEqual(["example.com", "example.de"]);
  expect(refused(`${valid}\nhosts."example.de".origin = "https://example.com"`)).toEqual(["example.de"]);
});

const RESTORE = 'restore = ["page"]';
const NORMALIZE = 'existing = "normalize"';

test.each([
  { settings: RESTORE, unused: "restore" },
  { settings: `${RESTORE}\nexisting = "keep"`, unused: "restore" },
  { settings: `${RESTORE}\nroutes = [{ path = "/a", canonical = "/b", ${NORMALIZE} }]`, unused: "restore" },
  { settings: `hosts.de = { ${RESTORE} }`, unused: "hosts.de.restore" },
  { settings: "restore = []" },
  { settings: `${RESTORE}\n${NORMALIZE}` },
  { settings: `${RESTORE}\nroutes = [{ path = "/a/**", ${NORMALIZE} }]` },
  { settings: `${RESTORE}\nhosts.de = { ${NORMALIZE} }` },
  { settings: `${NORMALIZE}\nhosts.de = { ${RESTORE} }` },
])("restore is a warning only where nothing normalizes: $settings", ({ settings, unused }) => {
  expect(pathsOf(verdictOf(wranglerToml(settings)))).toEqual([
    [],
    unused ? [`vars.CANONICAL.${unused}`] : [],
  ]);
});

const LIVE = "example.com/*";
const INHERITANCE = [
  { top: `routes = ["${LIVE}"]`, own: "", inherits: true },
  { top: `route = "${LIVE}"`, own: "", inherits: true },
  { top: `routes = ["${LIVE}"]`, own: 'route = "s.example.com/*"', inherits: true },
  { top: `route = "${LIVE}"`, own: 'route = "s.example.com/*"', inherits: false },
  { top: `route = "${LIVE}"`, own: 'routes = ["s.example.com/*"]', inherits: false },
  { top: `route = "${LIVE}"`, own: "routes = []", inherits: false },
];

test.each(INHERITANCE)(
  "under $top, an environment with $own inherits: $inherits",
  async ({ top, own, inherits }) => {
    const toml = wranglerToml("", top) + withEnv("staging", "", own);
    expect(pathsOf(verdictOf(toml))).toEqual([[], inherits ? ["env.staging.routes"] : []]);

    const { unstable_readConfig: readConfig } = await import("wrangler");
    const config = join(scratch({ "wrangler.toml": toml }), "wrangler.toml");
    const { routes, route } = readConfig({ config, env: "staging" }, { hideWarnings: true });
    const project = parseProject("wrangler.toml", toml);
    expect(routesOf(project, project.environments[1]).map(({ pattern }) => pattern)).toEqual(
      routes ?? [route],
    );
  },
);

test("the only Worker on a route may inherit it", () => {
  const top = `routes = ["${LIVE}"]`;
  expect(pathsOf(verdictOf(top + withEnv("live", "", "")))).toEqual([[], ["vars.CANONICAL"]]);
  expect(pathsOf(verdictOf(wranglerToml("", top) + withEnv("live", "", 'name = "test"')))).toEqual([[], []]);
});

test("an include that drops a value which reverse mapping moves into the query is a warning", () => {
  const routes = `include = []
routes = [{ path = "/list", params = { page = "list" } }, { path = "/:page/:tag" }]`;
  expect(verdictOf(wranglerToml(routes))).toMatchObject({
    problems: [],
    warnings: [
      { path: expect.stringMatching(/^vars.CANONICAL.routes/), message: expect.stringContaining("include") },
    ],
  });
});

test.each([
  { files: { ".env": '\ufeff# note\r\nexport CLOUDFLARE_ENV="one" # too\r\n' }, site: "one" },
  { files: { ".env": "CLOUDFLARE_ENV=one", ".env.local": "CLOUDFLARE_ENV=two" }, site: "two" },
  { files: { ".env": "CLOUDFLARE_ENV=one" }, env: { CLOUDFLARE_ENV: "two" }, site: "two" },
  { files: { ".env": `STAGE=two\nCLOUDFLARE_ENV=$\{STAGE}` }, site: "two" },
  { files: { ".env": `CLOUDFLARE_ENV=$\{NO_SUCH_STAGE:-one}` }, site: "one" },
  { files: { ".env": "CLOUDFLARE_ENV=" }, site: "example" },
  { files: { ".env": "CLOUDFLARE_ENV=one", "wrangler.toml": wranglerToml() }, site: "example" },
])("CLOUDFLARE_ENV is read as wrangler reads it: $files", async ({ files, env, site }) => {
  const named = ["one", "two"].map((name) => `env.${name}.vars.CANONICAL.site = "https://${name}.com"`);
  const folder = scratch({ "wrangler.toml": wranglerToml("", named.join("\n")), ...files });
  expect((await cli(folder, ["explain", "/a"], { env })).stdout).toContain(`https://${site}.com/a`);
});
