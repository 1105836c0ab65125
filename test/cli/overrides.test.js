import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { toCsv } from "../../src/cli/sheets/csv.ts";
import { ROOT, run, scratch, wranglerToml } from "../support/cli.js";
import { canonicalsIn } from "../support/head.js";
import { page } from "../support/http.js";
import { inProcess } from "../support/in-process.js";
import { startSite } from "../support/sites.js";
import { SITE, startWorkers } from "../support/worker.js";

// A test starts workerd or wrangler up to a dozen times, which is slow on a loaded machine.
vi.setConfig({ testTimeout: 240_000 });

const ID = "0123456789abcdef0123456789abcdef";
const toml = wranglerToml(
  'routes = [{ path = "/admin/**", canonical = false }]',
  `kv_namespaces = [{ binding = "CANONICAL_OVERRIDES", id = "${ID}" }]`,
);
const project = (files) => scratch({ "wrangler.toml": toml, ...files });
const LONG = `/${"x".repeat(1500)}`;

async function stored(folder) {
  const { json } = await inProcess(folder, ["overrides", "export", "--json"]);
  return Object.fromEntries(
    json.overrides.map(({ from, to }) => [from.replace(SITE, ""), to.replace(SITE, "")]),
  );
}

test("imported rows reach the Worker and wrangler, and can be exported, imported again and removed", async () => {
  const folder = project({
    "a.csv": `http://www.example.com/a?z=1&gclid=1&b=2,/b\n/b,/c?z=1&a=2\n${LONG},https://partner.example.org/c\n/self,/self\n`,
  });
  const all = {
    "/a?b=2&z=1": "/c?z=1&a=2",
    "/b": "/c?z=1&a=2",
    [LONG]: "https://partner.example.org/c",
    "/self": "/self",
  };
  expect((await inProcess(folder, ["overrides", "import", "a.csv", "--dry-run"])).stdout).toContain(
    "Would write 4 overrides",
  );
  expect(await stored(folder)).toEqual({});
  expect(await inProcess(folder, ["overrides", "import", "a.csv"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("Writing 4/4"),
  });
  expect(await stored(folder)).toEqual(all);

  const byWrangler = await run(
    join(ROOT, "node_modules/.bin/wrangler"),
    ["kv", "key", "get", `v1:${SITE}/self`, "--binding", "CANONICAL_OVERRIDES", "--local"],
    { cwd: folder },
  );
  expect(byWrangler.stdout).toContain(`{"from":"${SITE}/self","to":"${SITE}/self"}`);
  const origin = await startSite(() => sleep(300).then(() => page()));
  const options = { settings: { site: SITE, origin: origin.url }, kvNamespaces: { CANONICAL_OVERRIDES: ID } };
  const started = await startWorkers(
    { worker: options },
    { resourcePersistencePath: join(folder, ".wrangler/state/v3") },
  );
  onTestFinished(started.close);
  for (const [path, to] of [
    ["/a?b=2&utm_source=x&z=1", `${SITE}/c?z=1&a=2`],
    [LONG, all[LONG]],
  ]) {
    expect(canonicalsIn((await started.worker.send(path)).text)).toEqual([to]);
  }

  await inProcess(folder, ["overrides", "export", "out.csv"]);
  expect((await inProcess(folder, ["overrides", "import", "out.csv", "--json"])).json).toMatchObject({
    written: 0,
    unchanged: 4,
  });
  expect(
    await inProcess(folder, ["overrides", "remove", "/a?z=1&b=2", LONG, "/never", "--json"]),
  ).toMatchObject({
    code: 1,
    json: { missing: ["/never"] },
  });
  expect(Object.keys(await stored(folder))).toEqual(["/b", "/self"]);
  await inProcess(folder, ["overrides", "remove", "--all"]);
  expect(await stored(folder)).toEqual({});
});

test("bad rows, conflicts and cycles are reported by line, and nothing is written", async () => {
  const folder = project({
    "a.csv":
      "url,canonical\n/ok,/fine\n/a,=1+1\n/admin,/b\n/c,/d\n\n/c?gclid=1,/e\n/x,/y\n/y,/x?gclid=1\n/lone\nrelative/a,/b\n",
  });
  const { code, json } = await inProcess(folder, ["overrides", "import", "a.csv", "--json"]);
  expect(code).toBe(1);
  expect(json.problems.map(({ line, message }) => `${line} ${message}`)).toEqual(
    [
      /^3 "=1\+1" is not a valid canonical/,
      /^4 .*route-off/,
      /^7 .*same page as line 5/,
      /^8 .*cycle.*line 9/,
      /^10 .*has no canonical/,
      /^11 .*is not a path or a URL/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(await stored(folder)).toEqual({});
});

test("chains and cycles are found across what is stored already", async () => {
  const folder = project({ "1.csv": "/a,/b", "2.csv": "/b,/c", "3.csv": "/c,/a" });
  for (const file of ["1.csv", "2.csv"]) await inProcess(folder, ["overrides", "import", file]);
  expect(await stored(folder)).toEqual({ "/a": "/c", "/b": "/c" });
  expect(await inProcess(folder, ["overrides", "import", "3.csv"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("(stored)"),
  });
});

const planned = (csv, settings = toml) =>
  inProcess(scratch({ "wrangler.toml": settings, "a.csv": csv }), [
    "overrides",
    "import",
    "a.csv",
    "--dry-run",
    "--json",
  ]);

test("an exported URL of a second site stays on that site", async () => {
  const hosts = 'hosts = { "example.de" = { site = "https://www.example.de" } }';
  const { json } = await planned("https://www.example.de/a,/b", toml + hosts);
  expect(json.overrides).toEqual([{ from: "https://www.example.de/a", to: "https://www.example.de/b" }]);
});

test("columns that the header does not tell apart are refused, and a doubtful header is named", async () => {
  expect(await planned("A,B,C\n/a,/b,/c")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("URLs in 3 columns"),
  });
  expect((await planned("summer-sale,sale\n/c,/d")).stderr).toContain("line 1 is taken as the header");
});

test("100,000 rows in one chain are planned in one go", async () => {
  const folder = project({
    "a.csv": Array.from({ length: 100_000 }, (_, n) => `/p/${n},/p/${n + 1}\n`).join(""),
  });
  const { json } = await inProcess(folder, ["overrides", "import", "a.csv", "--dry-run", "--json"]);
  expect([json.overrides.length, [...new Set(json.overrides.map(({ to }) => to))]]).toEqual([
    100_000,
    [`${SITE}/p/100000`],
  ]);
});

test("without the binding, it says what to add", async () => {
  const result = await inProcess(scratch({ "wrangler.toml": wranglerToml() }), ["overrides", "export"]);
  expect(result).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('binding = "CANONICAL_OVERRIDES"'),
  });
});

test("cells that look like formulas stay text", () => {
  expect(toCsv([["=1+1", "@a", "+1", "-1", "/a;=b"]])).toBe("\ufeff'=1+1,'@a,'+1,'-1,\"/a;=b\"\r\n");
});

test("a direction character does not reach a CSV raw, and an export still names the same URL", async () => {
  expect(toCsv([["a\u202eb"]])).toBe("\ufeffa\\u202eb\r\n");
  const folder = project({ "a.csv": "/a,/b\u202ec" });
  await inProcess(folder, ["overrides", "import", "a.csv"]);
  expect((await inProcess(folder, ["overrides", "export"])).stdout).toContain(`${SITE}/b%E2%80%AEc`);
});

test("a canonical with a note or a second URL is refused by line, unless --literal", async () => {
  const refused = [
    "/f (to be checked)",
    "/f TODO",
    "/f - ask Ann",
    "/f (or maybe g/h)",
    "/f n/a",
    "/f checked 12/01",
    "/f this one?",
    "/f example.com/g",
    "/f /g",
    "/f,/g",
    "/f;/g",
    "/f or www.example.com/g",
    `${SITE}/f ${SITE}/g`,
    `${SITE}/f${SITE}/g`,
    `https://${SITE}/x`,
    "https://https//example.com/x",
  ];
  const accepted = [
    "/Tea_(drink)",
    "/report (1).pdf",
    "/my docs/a",
    "/green tea",
    "/Tom & Jerry",
    "/find?q=green tea&page=2",
    `/out?to=${SITE}/a`,
    "/a,b",
    "https://http.example/",
  ];
  const rows = [...refused, ...accepted].map((cell, n) => `/${n}\t${cell}`);
  const folder = project({ "a.csv": rows.join("\n") });
  const overrides = async (...args) => (await inProcess(folder, ["overrides", ...args, "--json"])).json;
  const { problems, warnings } = await overrides("import", "a.csv");
  expect(problems.map(({ line }) => line)).toEqual(refused.map((_, n) => n + 1));
  expect(warnings.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/green tea" has a space/),
  );
  expect(
    (await overrides("import", "a.csv", "--literal")).problems.filter(({ message }) =>
      /--literal/.test(message),
    ),
  ).toEqual([]);
});

test("a stored canonical with a space can be exported and imported again", async () => {
  const folder = project({ "a.csv": "/a,/Tea (drink)" });
  await inProcess(folder, ["overrides", "import", "a.csv", "--literal"]);
  await inProcess(folder, ["overrides", "export", "a.csv"]);
  expect((await inProcess(folder, ["overrides", "import", "a.csv", "--json"])).json).toMatchObject({
    unchanged: 1,
    problems: [],
  });
});

test("--prune removes what the file lacks, and collapses no chain through that", async () => {
  const folder = project({ "1.csv": "/a,/b\n/x,/y", "2.csv": "/n,/x\n/a,/b", "3.csv": "url,canonical\n/a," });
  await inProcess(folder, ["overrides", "import", "1.csv"]);
  const dry = await inProcess(folder, ["overrides", "import", "2.csv", "--prune", "--dry-run"]);
  expect(dry.stdout).toContain(`remove ${SITE}/x`);
  expect(await inProcess(folder, ["overrides", "import", "3.csv", "--prune"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("would remove every override"),
  });
  expect((await inProcess(folder, ["overrides", "import", "2.csv", "--prune", "--json"])).json).toMatchObject(
    {
      written: 1,
      unchanged: 1,
      removed: [`${SITE}/x`],
    },
  );
  expect(await stored(folder)).toEqual({ "/a": "/b", "/n": "/x" });
});

test("a file with an error prunes nothing, and a fragment removes no other page's row", async () => {
  const folder = project({ "1.csv": "/,/home", "2.csv": "/a,/b\n/#!/shop/7,/shop/7" });
  await inProcess(folder, ["overrides", "import", "1.csv"]);
  expect(await inProcess(folder, ["overrides", "import", "2.csv", "--prune"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line 2: .*has a fragment/),
  });
  expect((await inProcess(folder, ["overrides", "remove", "/#!/shop/7"])).code).toBe(1);
  expect(await stored(folder)).toEqual({ "/": "/home" });
});

test("wildcards and regular expressions are refused by line, unless --literal", async () => {
  const patterns =
    String.raw`/blog/* /*.pdf /a?colour=* /old/(.*) ^/old/a /old/a$ /p/.+ /p/(.+)/x /p/\d+ /p/[0-9]+
    /p/[a-z] /p/[^/]+ /(en|de)/a /a(/)? /(?:x) /p/x{2} /blog/:slug /:lang/a /p/{id} /book/$id /a\.html
    /p/[slug] /p/[...all] /p/<int:id> /p/{id:int} /%postname%/ /p/... /a|/b /p/.? /p/.+.html /a-.+-b`.split(
      /\s+/,
    );
  const pages =
    `/wiki/C++ /wiki/Tea_(drink) /wiki/Tea_(drink)?action=raw /wiki/Help:Tea /wiki/Ke$ha /a?f[0]=b&g[]=c
    /a?q=Mr.+Smith /a?price=[1-9] /a?$top=5 /a%23b /%C3%A9 /a?x=b|c /a%2Ab /a?at=10:30 /@me/~a`.split(/\s+/);
  const csv = [...patterns, ...pages].map((url) => `${url}\t/to`).join("\n");
  const { code, json } = await planned(csv);
  expect([code, json.problems.map(({ line, message }) => [line, /wildcard/.test(message)])]).toEqual([
    1,
    patterns.map((_, index) => [index + 1, true]),
  ]);
  const folder = project({ "a.csv": "/wiki/M*A*S*H,/to" });
  await inProcess(folder, ["overrides", "import", "a.csv", "--literal"]);
  expect(await stored(folder)).toEqual({ "/wiki/M*A*S*H": "/to" });
});

test.each([
  "path,query,canonical\n/a,,/b\n/list,page=2,/right",
  "url,canonical,Query string\n/a,/b,\n/list,/right,print",
  "Pfad;Abfrage;Canonical\n/a;;/b\n/list;page=2&next=a.html;/right",
  "# no header\n/a,,/b\n/list,?page=2,/right",
])("a query in a column of its own is refused: %j", async (csv) => {
  const { code, json } = await planned(csv);
  expect([code, json.problems.at(-1)]).toEqual([
    1,
    { line: 3, message: expect.stringContaining("a query in a column of its own") },
  ]);
});

test.each([
  ["url,canonical\n/a,/right\n/b,", 1],
  ["Query,URL,Canonical\ngreen tea,/a,/right\ntea,/b,", 1],
  ["Address,Canonical Link Element 1,HTTP Canonical,Canonical status\n/a,/right,,ok\n/b,,,", 1],
  ["URL,Redirects to,Canonical\n/a,/wrong,\n/b,/wrong,", 0],
  ["URL,Destination,Canonical\n/a,/wrong,\n/b,/wrong,", 0],
  ["URL,Canonical,Found on\n/a,,/wrong\n/b,,/wrong", 0],
  ["URL,Canonical,New canonical\n/a,/wrong,\n/b,/wrong,", 0],
  ["Canonical,URL\n,/a\n,/b", 0],
])("rows with the named canonical blank are skipped and counted: %j", async (csv, filled) => {
  const { code, json } = await planned(csv);
  expect([code, json.skipped, json.overrides]).toEqual([
    0,
    2 - filled,
    [{ from: `${SITE}/a`, to: `${SITE}/right` }].slice(0, filled),
  ]);
});

test("a named canonical column without URLs is an error, and no other is taken", async () => {
  const { json } = await planned("URL,Redirects to,Canonical\n/a,/wrong,n/a");
  expect([json.overrides, json.problems]).toEqual([
    [],
    [{ line: 2, message: expect.stringContaining('"n/a" is not a valid canonical') }],
  ]);
});
