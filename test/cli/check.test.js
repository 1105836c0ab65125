import { expect, test } from "vitest";
import { cli, ROOT, scratch, wranglerToml } from "../support/cli.js";

const check = (files, ...args) => cli(scratch(files), ["check", ...args]);

test("the committed wrangler.toml is valid", async () => {
  expect(await cli(ROOT, ["check"])).toMatchObject({ code: 0, stderr: "" });
});

test("every error of every environment is reported at once, with its path, value and fix", async () => {
  const big = JSON.stringify(Array.from({ length: 900 }, (_, n) => `p${n}`));
  const toml = `${wranglerToml('exlude = ["a"]')}
[env.staging]
[env.test.vars.CANONICAL]
site = "test.example.com"
routes = [{ path = "/a/:x" }, { path = "/a/:y", canonical = "/b" }]
[env.big.vars.CANONICAL]
site = "https://example.com"
exclude = ${big}`;
  const { code, stderr } = await check({ "wrangler.toml": toml });
  expect(code).toBe(1);
  expect(stderr.trim().split("\n")).toEqual([
    'error: vars.CANONICAL.exlude = ["a"] is an unknown key: did you mean `exclude`?',
    expect.stringMatching(/env.staging.vars.CANONICAL is missing. An environment does not inherit vars. Add/),
    expect.stringMatching(
      /env.test.vars.CANONICAL.site = "test.example.com" .* Write "https:\/\/test.example.com"/,
    ),
    expect.stringMatching(
      /env.test.vars.CANONICAL.routes\[1\].path = "\/a\/:y" can never match: routes\[0\]/,
    ),
    expect.stringMatching(/env.big.vars.CANONICAL = .* over Cloudflare's 5 KB .* createWorker/),
    "wrangler.toml: 5 errors",
  ]);
  expect((await check({ "wrangler.toml": toml }, "--env", "test", "--json")).json.problems).toHaveLength(2);
});

test.each([
  ['extensions = ["html"]\nroutes = [{ path = "/a.html" }]', "", 'extensions takes ".html" off'],
  [
    'index_files = ["index.php"]\nroutes = [{ path = "/index.php" }]',
    "",
    'index_files takes "index.php" off',
  ],
  ['lowercase = true\nroutes = [{ path = "/About" }]', "", "in lower case"],
  ['routes = [{ path = "/a/:x?" }, { path = "/a/:y/" }]', "", "comes first"],
  ['include = []\nroutes = [{ path = "/p/:id", canonical = "/item?id=:id" }]', "", 'Add "id" to include'],
  ['routes = [{ pattern = "example.com/*" }]', "", "above every [table]"],
  ["", 'assets = { directory = ".", binding = "ORIGIN" }', "run_worker_first"],
  ["", 'routes = [{ pattern = "example.com", custom_domain = true }]', "is a custom domain"],
])("the mistake %j %j", async (settings, top, message) => {
  expect(await check({ "wrangler.toml": wranglerToml(settings, top) })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  ["", 'routes = [{ pattern = "www.shop.test/*" }]', "every page would name example.com"],
  ["", 'routes = [{ pattern = "*.example.com/" }]', "End it in *"],
  ["", 'exclude = ["a"]', "Move it under [vars.CANONICAL]"],
  ["", '[vars]\nexisting = "keep"', "Move it under [vars.CANONICAL]"],
  ["", 'assets = { directory = "." }', "are served without the Worker"],
  ['routes = [{ path = "/p/:id", canonical = "/q/:ID" }]', "", "Use the same upper and lower case"],
  ['hosts = { "example.de" = { site = "https://www.example.de" } }', "", 'Give "www.example.de" an entry'],
])("the likely mistake %j %j is a warning", async (settings, top, message) => {
  const { code, json } = await check({ "wrangler.toml": wranglerToml(settings, top) }, "--json");
  expect([code, json.warnings.map((warning) => warning.message)]).toEqual([
    0,
    [expect.stringContaining(message)],
  ]);
});

test("a route behind one that needs a parameter, or has a where, can match", async () => {
  const routes =
    'routes = [{ path = "/p", canonical = "/p/:id" }, { path = "/p", canonical = "/" }, { path = "/:a", where = { a = "x" } }, { path = "/:b" }]';
  expect((await check({ "wrangler.toml": wranglerToml(routes) })).code).toBe(0);
});

test.each([
  ["wrangler.jsonc", '{ // a comment\n"vars": { "CANONICAL": { "site": "x", } } }', "vars.CANONICAL.site"],
  ["wrangler.json", JSON.stringify({ vars: { CANONICAL: '{"site": "x"}' } }), "vars.CANONICAL.site"],
  [
    "wrangler.toml",
    Buffer.from('\ufeff[vars.CANONICAL]\r\nsite = "x"\r\n', "utf16le"),
    "vars.CANONICAL.site",
  ],
  ["wrangler.toml", '[vars.canonical]\nsite = "x"', "vars.CANONICAL"],
  ["settings.json", '{ "site": "x" }', "site"],
])("it reads %s", async (name, content, path) => {
  const { code, json } = await check(
    { [name]: content },
    "--json",
    ...(name.startsWith("wrangler") ? [] : ["--config", name]),
  );
  expect([code, json.problems.map((problem) => problem.path)]).toEqual([1, [path]]);
});

test.each([
  [{}, [], "There is no wrangler.toml"],
  [{}, ["--config", "gone.toml"], "Cannot read gone.toml: no such file"],
  [{ "wrangler.toml": "a = 1\nsite = “x”" }, [], /wrangler.toml, line 2: .*\nRetype its curly quotes/],
  [{ "wrangler.json": '{\n"a" 1}' }, [], "wrangler.json, line 2"],
  [{ "wrangler.toml": wranglerToml() }, ["--env", "x"], 'has no environment "x"'],
  [{}, ["--nonsense"], "unknown option"],
])("it cannot run: %j %j", async (files, args, message) => {
  const { code, stderr } = await check(files, ...args);
  expect(code).toBe(2);
  expect(stderr).toMatch(message);
});

test.each([
  "init",
  "check",
  "explain",
  "test",
  "inspect",
  "audit",
  "suggest",
  "overrides import",
  "overrides export",
  "overrides remove",
])("%s --help has an example and the common options", async (command) => {
  const { code, stdout } = await cli(ROOT, [...command.split(" "), "--help"]);
  expect(code).toBe(0);
  for (const part of ["--json", "--config", "--env", `Example:\n  edge-canonical ${command}`])
    expect(stdout).toContain(part);
});
