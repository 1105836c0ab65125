import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { findDestination } from "../../src/cli/write/destination.ts";
import { writeSettings } from "../../src/cli/write/write.ts";
import { cli, scratch, wranglerToml } from "../support/cli.js";
import { startKnownSite } from "../support/known-sites.js";

const ROUTE = '{ path = "/print/:id", canonical = "/tea/:id", where = { id = "\\\\d+" } }';
const LEARNED = {
  exclude: ["ref"],
  routes: [{ path: "/print/:id", canonical: "/tea/:id", where: { id: "\\d+" } }],
};

/** Writes these settings without a crawl, and gives the file's new text. */
async function edited(name, text, learned) {
  const config = join(scratch({ [name]: text }), name);
  await writeSettings(await findDestination({ config }), learned);
  return readFileSync(config, "utf8");
}

function startShop() {
  const products = [1, 2, 3, 4].flatMap((id) => [`/tea/${id}`, `/print/${id}`]);
  return startKnownSite(
    [...products, "/a?ref=1", "/a?ref=2", "/list", "/list?n=2"],
    ({ pathname, searchParams }) => {
      const id = /^\/(?:tea|print)\/([1-4])$/.exec(pathname)?.[1];
      return id ? `tea ${id}` : { "/a": "a", "/list": `list ${searchParams.get("n")}` }[pathname];
    },
  );
}

async function write(files, ...flags) {
  const [folder, site] = [scratch(files), await startShop()];
  const run = () => cli(folder, ["suggest", site.url, "--write", ...flags]);
  const saved = () => readFileSync(join(folder, Object.keys(files)[0]), "utf8");
  return { ...(await run()), run, saved, site, folder };
}

test("it adds to wrangler.toml around the user's own, shows the difference, and then has nothing to add", async () => {
  const own = (exclude = "", route = "") => `${wranglerToml(`# Mine
exclude = [
  "mine", # why${exclude}
]
routes = [
  { path = "/admin/**", canonical = false }, # never${route}
]`)}
# Staging
[env.staging.vars.CANONICAL]
site = 'https://staging.example.com'
`;
  const { code, stdout, saved, run, folder } = await write({ "wrangler.toml": own() });
  expect([code, saved()]).toEqual([0, own('\n  "ref",', `\n  ${ROUTE},`)]);
  expect(stdout).toContain(`\n+  ${ROUTE},\n`);
  expect((await cli(folder, ["check"])).code).toBe(0);
  const first = saved();
  expect([(await run()).stdout, saved()]).toEqual([expect.stringContaining("needs no change"), first]);
});

test("a new key stays above the next table's comment, and a BOM and CRLF stay", async () => {
  const text = (added = "") =>
    `\ufeff${wranglerToml(`exclude = ["ref"]${added}`)}\n# Hook\n[build]\ncommand = "x"\n`.replaceAll(
      "\n",
      "\r\n",
    );
  expect(await edited("wrangler.toml", text(), LEARNED)).toBe(text(`\nroutes = [\n  ${ROUTE},\n]`));
});

test.each([" // last", " /* two\n\t\t\tlines */"])(
  "in JSONC, each line keeps its layout and its comment: %j",
  async (comment) => {
    const text = (exclude = "", end = comment) =>
      `{\n\t// Mine\n\t"name": "x",\n\t"vars": {\n\t\t"CANONICAL": {\n\t\t\t"site": "https://example.com",\n\t\t\t"exclude": ["a", "b"${exclude}]${end}\n\t\t}\n\t}\n}\n`;
    const saved = await edited("wrangler.jsonc", text(), { ...LEARNED, exclude: ["a", "b", "ref"] });
    const routes =
      '\n\t\t\t"routes": [\n\t\t\t\t{ "path": "/print/:id", "canonical": "/tea/:id", "where": { "id": "\\\\d+" } }\n\t\t\t]';
    expect(saved).toBe(text(', "ref"', `,${comment}${routes}`));
  },
);

test.each([
  {
    place: "an environment",
    text: wranglerToml('[env.live.vars.CANONICAL]\nsite = "https://example.org"'),
    flags: ["--env", "live"],
    read: ({ vars, env }) => [vars.CANONICAL, env.live.vars.CANONICAL],
    expected: [{ site: "https://example.com" }, { site: "https://example.org", ...LEARNED }],
  },
  {
    place: "a file with no settings yet",
    text: 'name = "x"',
    flags: ["--site", "https://example.org"],
    read: ({ vars }) => vars.CANONICAL,
    expected: { site: "https://example.org", ...LEARNED },
  },
  {
    place: "settings that are JSON text",
    text: `[vars]\nCANONICAL = '{"site":"https://example.com"}'\n`,
    read: ({ vars }) => JSON.parse(vars.CANONICAL),
    expected: { site: "https://example.com", ...LEARNED },
  },
  {
    place: "the entry of the crawled host",
    text: wranglerToml(
      'exclude = ["mine"]\n[vars.CANONICAL.hosts."127.0.0.1"]\nsite = "https://example.org"',
    ),
    read: ({ vars }) => [vars.CANONICAL.exclude, vars.CANONICAL.hosts["127.0.0.1"]],
    expected: [["mine"], { site: "https://example.org", ...LEARNED, exclude: ["mine", "ref"] }],
  },
])("it writes into $place", async ({ text, flags = [], read, expected }) => {
  const { code, saved } = await write({ "wrangler.toml": text }, ...flags);
  expect([code, read(parse(saved()))]).toEqual([0, expected]);
});

test("it adds to routes that are tables of their own", async () => {
  const text = wranglerToml('\n[[vars.CANONICAL.routes]]\npath = "/x"\ninclude = []');
  const routes = [{ path: "/x", include: [] }, ...LEARNED.routes];
  expect(parse(await edited("wrangler.toml", text, { routes })).vars.CANONICAL.routes).toEqual(routes);
});

test("a wrong canonical that the user's own settings make is reported, and they are kept", async () => {
  const { code, json, saved } = await write({ "wrangler.toml": wranglerToml('exclude = ["n"]') }, "--json");
  expect([code, json.score.after.wrong, parse(saved()).vars.CANONICAL.exclude]).toEqual([1, 1, ["n", "ref"]]);
  expect(json.evidence.find(({ kind }) => kind === "wrong").name).toContain("/list?n=2");
  expect(json.written.diff).toContain('+exclude = ["n", "ref"]');
});

test("a configuration that fails check is refused before the crawl", async () => {
  const text = wranglerToml('[env.other.vars.CANONICAL]\nsite = "example"');
  const { code, stderr, saved, site } = await write({ "wrangler.toml": text });
  expect([code, stderr, saved(), site.asked()]).toEqual([2, expect.stringContaining("env.other"), text, []]);
});

test("where only environments have settings, it asks for one before the crawl", async () => {
  const text = 'name = "x"\n[env.live.vars.CANONICAL]\nsite = "https://example.com"\n';
  const { code, stderr, saved, site } = await write({ "wrangler.toml": text });
  expect([code, stderr, saved(), site.asked()]).toEqual([
    2,
    expect.stringContaining("--env: live"),
    text,
    [],
  ]);
});

test("a result that would fail check is shown, and not written", async () => {
  const filler = `[vars.CANONICAL.hosts."example.org"]\nexclude = ["${"x".repeat(5020)}"]`;
  const text = wranglerToml(filler);
  const { code, stdout, stderr, saved } = await write({ "wrangler.toml": text });
  expect([code, stderr, saved()]).toEqual([2, expect.stringContaining("would not pass check"), text]);
  expect(stdout).toContain(ROUTE);
});
