/** `explain` and `test`, and with the latter the reading of two-column files. */
import { expect, test } from "vitest";
import { zip } from "../support/archives.js";
import { cli, scratch, wranglerToml } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";

const toml = `${wranglerToml('exclude = ["sort"]\nroutes = [{ path = "/p.php", canonical = "/p/:id" }, { path = "/p/:id" }, { path = "/admin/**", canonical = false }]')}
[env.other.vars.CANONICAL]
site = "https://example.org"`;
const project = (files) => scratch({ "wrangler.toml": toml, ...files });

test("explain gives the canonical, the routes and what happened to each parameter", async () => {
  const { code, stdout } = await inProcess(project(), ["explain", "/p.php?id=7&sort=up&gclid=1"]);
  expect(code).toBe(0);
  expect(stdout.split("\n").map((line) => line.trim().replace(/ +/g, " "))).toEqual([
    "/p.php?id=7&sort=up&gclid=1",
    "canonical https://example.com/p/7",
    "reason route: a route matches the URL",
    "matched /p.php",
    "won /p/:id",
    "parameter id: moved-to-path, because the route has a variable of this name",
    "parameter gclid: dropped, because it is a known tracking parameter or session id",
    "parameter sort: dropped, because it is listed in exclude",
    "",
  ]);
});

test("explain reads a list, goes on past a bad line, and takes an environment", async () => {
  const { code, json } = await cli(project(), ["explain", "--json", "--env", "other"], {
    input: "\ufeff/a\r\n\r\nb\r\nhttp://x.example/c?b&a\r\n",
  });
  expect([code, json.results.map((result) => result.canonical ?? result.error)]).toEqual([
    2,
    ["https://example.org/a", expect.stringContaining('"b" is not a path'), "https://example.org/c?a&b"],
  ]);
});

test.each([
  {
    format: "an export",
    input: 'URL,Last crawled\n"https://example.com/a,b",2026-01-31\n/c?code=1,2026-01-31\n',
  },
  {
    format: "an export without its header",
    input: '"https://example.com/a,b",2026-01-31\n/c?code=1,2026-01-31\n',
  },
  { format: "a zip archive", input: zip({ "Table.csv": "URL\n/a,b\n/c?code=1" }) },
])("explain reads $format", async ({ input }) => {
  const { code, json } = await inProcess(project(), ["explain", "--json"], { input });
  expect([code, json.results.map(({ canonical }) => canonical)]).toEqual([
    0,
    ["https://example.com/a,b", "https://example.com/c?code=1"],
  ]);
});

test("explain shows each page of a log once, and no private one", async () => {
  const input = ["/a", "/confirm?token=hunter2", "/a"]
    .map((path) => `192.0.2.1 - - [31/Jan/2026:10:00:00 +0000] "GET ${path} HTTP/1.1" 200 512\n`)
    .join("");
  const { json, stderr } = await inProcess(project(), ["explain", "--json"], { input });
  expect(json.results.map(({ url }) => url)).toEqual(["/a"]);
  expect(stderr).toContain("1 line whose URL looks private");
});

test("explain refuses input without URLs", async () => {
  expect(await inProcess(project(), ["explain"], { input: "Date,Pages\n2026-01-31,3" })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Standard input has no URLs"),
  });
});

test("text from outside cannot control the terminal", async () => {
  const { stdout } = await inProcess(project(), ["explain", "/a?utm_%1B[2J%0A=1"]);
  expect(stdout).toContain("utm_\\u001b[2J\\u000a: dropped");
});

test("test reports each failure with its line", async () => {
  const files = {
    "urls.csv": "url,canonical\n/p.php?id=7,/p/7\n/admin,\n\n/a?sort=1,/a?sort=1\nnonsense/a,/a\n",
  };
  const { code, json } = await inProcess(project(files), ["test", "urls.csv", "--json"]);
  expect([code, json]).toMatchObject([
    1,
    {
      passed: 2,
      failed: 2,
      failures: [{ line: 5, canonical: "https://example.com/a" }],
      problems: [{ line: 6 }],
    },
  ]);
});

const ROWS = ["/thé?sort=1|/thé", "https://example.com/a;b?x=1,2|https://example.com/a;b?x=1,2"];
const saved = (delimiter, end = "\n", quote = '"') =>
  ROWS.map(
    (row) =>
      row
        .split("|")
        .map((cell) => quote + cell + quote)
        .join(delimiter) + end,
  ).join("");

test.each([
  ["commas", saved(",")],
  ["tabs without quotes", saved("\t", "\n", "")],
  ["a BOM, semicolons and CRLF", `\ufeff${saved(";", "\r\n")}`],
  ["old Mac line ends", saved(",", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${saved("\t")}`, "utf16le")],
  ["UTF-16, big end first and no BOM", Buffer.from(saved("\t"), "utf16le").swap16()],
  [
    "a title, a header and blank rows",
    `Canonicals of example.com, 21/12/2026\n,\nAddress,Canonical URL\n\n${saved(",", "\n,\n")}`,
  ],
  ["a sep= line", `sep=;\n${saved(";")}`],
  ["empty columns around", saved(",").replace(/^.+$/gm, ",$&,,")],
  ["a column of notes", `url,canonical,note\n${saved(",", ",see /x\n")}`],
  ["swapped columns", "canonical,url\n/thé,/thé?sort=1\n/a,/a?sort=1"],
  ["spaces around cells", ' /thé?sort=1 , /thé\u00a0\n/a , "/a"'],
])("a file with %s", async (_, content) => {
  expect(await inProcess(project({ "urls.csv": content }), ["test", "urls.csv"])).toMatchObject({
    code: 0,
    stdout: "2 passed, 0 failed\n",
  });
});

test("a legacy code page is not guessed at", async () => {
  const folder = project({ "urls.csv": Buffer.from("/a,/a\n/\x80\xe9,/%E2%82%AC%C3%A9\n", "latin1") });
  expect(await inProcess(folder, ["test", "urls.csv"])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/line 2: .* --encoding windows-1252/),
  });
  expect((await inProcess(folder, ["test", "urls.csv", "--encoding", "windows-1252"])).code).toBe(0);
});

test.each([
  ["", 2, "has no row with a URL"],
  ["PK\x03\x04", 2, "Save it as CSV"],
  ['/a,/a\n"/b,/b\n/c,/c\n', 2, "line 2: a quote is not closed"],
  ["/a,/a\n/b?x=1,2,/b\n", 1, 'line 2: "/b" is in a column without a heading'],
])("the file %j is refused", async (content, code, message) => {
  const result = await inProcess(project({ "urls.csv": content }), ["test", "urls.csv"]);
  expect([result.code, result.stdout + result.stderr]).toEqual([code, expect.stringContaining(message)]);
});
