/** An audit that runs every week: --baseline, --fail-on and --ignore. */
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exitCodeOf } from "../../src/cli/audit/exit-code.ts";
import { buildReport } from "../../src/cli/audit/report.ts";
import { skipOf } from "../../src/cli/fetch/skip.ts";
import { jsonReport } from "../../src/cli/report/json.ts";
import { NO_PROBES } from "../../src/cli/snapshot/snapshot.ts";
import { alternate, audit, SHELL } from "../support/audits.js";
import { cli, scratch } from "../support/cli.js";
import { article, canonical, framed, startPages } from "../support/sites.js";
import { about, HOST, readAnswer, sitemapOf, snapshot } from "../support/snapshots.js";

const STAGING = "http://localhost:3000";
const earlier = (code, path) => ({ code, severity: "warning", url: STAGING + path, message: "" });
const tracked = (answer) => readAnswer(`${HOST}/a?utm_source=x`, answer).page;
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
  {
    name: "its canonical was challenged",
    code: "target-error",
    page: about("a", "/b"),
    more: { "/b": { status: 403, headers: { "cf-mitigated": "challenge" } } },
    isFixed: false,
  },
  {
    name: "scripts fill its canonical",
    code: "different-content",
    page: about("a", "/b"),
    more: { "/b": SHELL },
    isFixed: false,
  },
  { name: "it names itself now", code: "different-content", page: about("a", "/a"), isFixed: true },
  { name: "it has no duplicate now", code: "duplicate-content", page: about("a", "/a"), isFixed: true },
  {
    name: "its alternate was refused",
    code: "hreflang-broken",
    page: about("a", "/a", alternate("de", `${HOST}/b`)),
    more: { "/b": { status: 403 } },
    isFixed: false,
  },
  { name: "it has no alternate now", code: "hreflang-broken", page: about("a", "/a"), isFixed: true },
  { name: "no tracking parameter was tried", code: "tracking-kept", page: about("a", "/a"), isFixed: false },
  ...[
    ["it drops the tracking parameter", about("a", "/a"), true],
    ["the tracking parameter was refused", { status: 403 }, false],
  ].map(([name, answer, isFixed]) => ({
    name,
    code: "tracking-kept",
    page: about("a", "/a"),
    fields: {
      probes: { ...NO_PROBES, tracked: [{ page: { url: `${HOST}/a` }, withTracker: tracked(answer) }] },
    },
    isFixed,
  })),
  {
    name: "the sitemap has lost it",
    code: "sitemap-mismatch",
    page: { status: 404 },
    fields: { sitemaps: sitemapOf(["/other"]) },
    isFixed: true,
  },
  {
    name: "one of two sitemaps failed",
    code: "sitemap-mismatch",
    page: { status: 404 },
    fields: {
      sitemaps: sitemapOf(["/other"]),
      skipped: new Map([["2", skipOf(`${HOST}/2.xml`, "sitemap")]]),
    },
    isFixed: false,
  },
  { name: "it is only ignored", code: "missing", page: about("a"), ignore: ["missing"], isFixed: false },
])("where $name, fixed is $isFixed", ({ code, page, more, fields, ignore, isFixed }) => {
  const site = snapshot({ "/other": about("other", "/other"), ...(page && { "/a": page }), ...more }, fields);
  expect(paths(buildReport(site, { baseline: [earlier(code, "/a")], ignore }).fixed)).toEqual(
    isFixed ? ["/a"] : [],
  );
});

test("a duplicate does not count as fixed when the other page was refused", () => {
  const baseline = ["/a", "/b"].map((path) => earlier("duplicate-content", path));
  const site = snapshot({ "/a": about("a", "/a"), "/b": { status: 403 } });
  expect(buildReport(site, { baseline }).fixed).toEqual([]);
});

test.for([
  { before: ["/app/2"], after: ["/app/1", "/app/2"] },
  { before: ["/app/1", "/app/2"], after: ["/app/2"] },
])("a finding for the pages $before is neither new nor fixed on $after", ({ before, after }) => {
  const shell = (path) => [path, SHELL.replace("</head>", `${canonical(HOST + path)}</head>`)];
  const site = (shells) =>
    snapshot({ "/app/1": about("1", "/app/1"), ...Object.fromEntries(shells.map(shell)) });
  const baseline = jsonReport(buildReport(site(before))).findings;
  expect(buildReport(site(after), { baseline })).toMatchObject({
    findings: [{ url: HOST + after[0], new: false }],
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
