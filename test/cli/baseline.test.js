/** An audit that runs every week: --baseline, --fail-on and --ignore. */
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exitCodeOf } from "../../src/cli/audit/exit-code.ts";
import { buildReport } from "../../src/cli/audit/report.ts";
import { audit, SHELL } from "../support/audits.js";
import { cli, scratch } from "../support/cli.js";
import { article, canonical, framed, startPages } from "../support/sites.js";
import { about, HOST, snapshot } from "../support/snapshots.js";

const STAGING = "http://localhost:3000";
const earlier = (code, path) => ({ code, severity: "warning", url: STAGING + path, message: "" });
const paths = (findings) => findings.map(({ url }) => url.replace(/^\w+:\/\/[^/]+/, ""));

test("findings match by code, path and query, on any host and in any spelling", () => {
  const pages = { "/caf%C3%A9": about("café"), "/a?x=1": about("1"), "/a?x=2": about("2"), "/b": about("b") };
  const baseline = [
    earlier("missing", "/caf%c3%a9"),
    earlier("missing", "/a?x=1"),
    earlier("relative", "/b"),
  ];
  const { findings, fixed } = buildReport(snapshot(pages), { baseline });
  expect(paths(findings.filter((finding) => finding.new))).toEqual(["/a?x=2", "/b"]);
  expect(fixed).toEqual([earlier("relative", "/b")]);
});

test.for([
  { name: "the page is right now", code: "missing", page: about("a", "/a"), isFixed: true },
  { name: "the page is gone", code: "missing", page: { status: 410 }, isFixed: true },
  { name: "the page was not fetched", code: "missing", isFixed: false },
  { name: "the page was refused", code: "missing", page: { status: 403 }, isFixed: false },
  { name: "its canonical was not fetched", code: "target-error", page: about("a", "/b"), isFixed: false },
  { name: "only --render would show it", code: "changed-by-script", page: about("a", "/a"), isFixed: false },
  {
    name: "its duplicate may lie past a limit",
    code: "duplicate-content",
    page: about("a", "/a"),
    fields: { stopped: "max-pages" },
    isFixed: false,
  },
  { name: "it is only ignored", code: "missing", page: about("a"), ignore: ["missing"], isFixed: false },
])("where $name, fixed is $isFixed", ({ code, page, fields, ignore, isFixed }) => {
  const site = snapshot({ "/other": about("other", "/other"), ...(page && { "/a": page }) }, fields);
  expect(paths(buildReport(site, { baseline: [earlier(code, "/a")], ignore }).fixed)).toEqual(
    isFixed ? ["/a"] : [],
  );
});

test("a finding that stands for several pages is neither new nor fixed when another page comes first", () => {
  const shell = (path) => [path, SHELL.replace("</head>", `${canonical(HOST + path)}</head>`)];
  const site = snapshot(Object.fromEntries(["/app/1", "/app/2"].map(shell)));
  expect(buildReport(site, { baseline: [earlier("needs-rendering", "/app/2")] })).toMatchObject({
    findings: [{ url: `${HOST}/app/1`, new: false }],
    fixed: [],
  });
});

test.for([
  { options: {}, code: 1 },
  { options: {}, failOn: "error", code: 1 },
  { options: { ignore: ["target-error"] }, code: 1 },
  { options: { ignore: ["target-error"] }, failOn: "error", code: 0 },
  { options: { baseline: [earlier("target-error", "/a")] }, code: 1 },
  { options: { baseline: [earlier("target-error", "/a")] }, failOn: "error", code: 0 },
  { options: { baseline: [earlier("target-error", "/a")], ignore: ["missing"] }, code: 0 },
])("with an error and a warning: %j", ({ options, failOn = "warning", code }) => {
  const site = snapshot({ "/a": about("a", "/gone"), "/gone": { status: 404 }, "/b": about("b") });
  expect(exitCodeOf(buildReport(site, options), failOn)).toBe(code);
});

test("last week's JSON, as PowerShell saves it, passes on another port until something new comes", async () => {
  const start = (...missing) =>
    startPages(() => Object.fromEntries(missing.map((path) => [path, framed(article(path))])));
  const { stdout } = await audit(await start("/a", "/b"));
  const folder = scratch({ "old.json": Buffer.from(`\ufeff${stdout}`, "utf16le") });
  const same = await audit(await start("/a", "/b"), ["--baseline", "old.json"], folder);
  expect([same.code, same.json.findings.map((finding) => finding.new), same.json.fixed]).toEqual([
    0,
    [false, false],
    [],
  ]);
  const worse = await start("/a", "/c");
  expect((await audit(worse, ["--baseline", "old.json"], folder)).code).toBe(1);
  const { code, json } = await audit(worse, ["--ignore", "missing"]);
  expect([code, json.findings, json.ignored]).toEqual([0, [], { missing: 2 }]);
});

test.for([
  { args: ["--ignore", "mising"], message: /--ignore "mising".*missing/ },
  { args: ["--baseline", "none.json"], message: /Cannot read none\.json/ },
  { args: ["--baseline", "empty.json"], message: /empty\.json.*it is empty/ },
  { args: ["--baseline", "failed.json"], message: /failed\.json.*no valid "pages"/ },
  { args: ["--baseline", "report.csv"], message: /report\.csv.*not JSON/ },
])("$args is refused before any request", async ({ args, message }) => {
  const site = await startPages(() => ({}));
  const folder = scratch({ "empty.json": "", "failed.json": '{"error":"x"}', "report.csv": "code,url" });
  const { code, stderr } = await audit(site, args, folder);
  expect([code, stderr, site.asked()]).toEqual([2, expect.stringMatching(message), []]);
});

test("an output that cannot be written after the crawl does not cost the others", async () => {
  const folder = scratch();
  mkdirSync(join(folder, "out"));
  const site = await startPages(() => {
    rmSync(join(folder, "out"), { recursive: true, force: true });
    return {};
  });
  const args = ["audit", site.url, "--json", "--html", "out/r.html", "--csv", "r.csv"];
  const { code, json, stderr } = await cli(folder, args);
  expect([code, json.pages, existsSync(join(folder, "r.csv"))]).toEqual([2, 1, true]);
  expect(stderr).toContain("Cannot write out/r.html");
});
