/** A message says whose canonical it is, and the settings that it gives mend the fault. */
import { expect, test } from "vitest";
import { findingsIn } from "../../src/cli/checks/finding.ts";
import { audit, deployed, preview, withSettings } from "../support/audits.js";
import { article, canonical, framed, startPages, summary } from "../support/sites.js";
import { about, snapshot } from "../support/snapshots.js";

const SITE = "https://example.com";
const page = (topic, href) => framed(article(topic), href ? canonical(href) : "");
const only = ({ json }) => {
  expect(new Set(json.findings.map(({ code }) => code)).size).toBe(1);
  return json.findings[0].message;
};

test("a section that names the home page: the route fixes it, and the site's good canonicals stay", async () => {
  const site = await startPages(() => ({
    "/products/1.html": page("1", `${SITE}/`),
    "/products/2.html": page("2", `${SITE}/`),
    "/post": page("post", `${SITE}/post`),
    "/print": page("post", `${SITE}/post`),
  }));
  const settings = 'existing = "normalize"';
  const message = only(await preview(site, settings));
  expect(message).toContain("the origin's, and the Worker keeps it");
  const [route] = /\{.*\}$/.exec(message);
  expect(route).toBe('{ path = "/products/*", existing = "replace" }');
  expect((await preview(site, `${settings}\nroutes = [${route}]`)).json.findings).toEqual([]);
});

const wrong = (...paths) => Object.fromEntries(paths.map((path) => [path, page(path, `${SITE}/`)]));
const remedies = ({ json }) => [
  ...new Set(json.findings.map(({ message }) => message.split("template, ")[1])),
];
const joined = { "/post": page("post", `${SITE}/post`), "/print": page("post", `${SITE}/post`) };

test("a few pages that share no folder get a route each, and none for the whole site", () => {
  const findings = findingsIn(snapshot({ "/a": about("a", "/"), "/b": about("b", "/") }));
  expect(findings.map(({ setting }) => setting.split('"')[1])).toEqual(["/a", "/b"]);
});

test("a route leaves out the pages that only the origin's canonical consolidates", async () => {
  const site = await startPages(() => ({ ...joined, ...wrong("/a", "/b", "/de/x", "/de/y") }));
  const routes = remedies(await audit(site, ["--site", SITE])).map((remedy) => /\{.*\}$/.exec(remedy)[0]);
  expect(routes.map((route) => route.split('"')[1])).toEqual(["/a", "/b", "/de/*"]);
  expect((await preview(site, `existing = "keep"\nroutes = [${routes}]`)).json.findings).toEqual([]);
});

test.for([
  ["many pages lie among them", { ...joined, ...wrong("/a", "/b", "/c", "/d", "/e", "/f") }],
  ["the query names the page", { "/w.php?id=1": page("1", `${SITE}/w.php?id=1`), ...wrong("/w.php?id=2") }],
])("overrides are the fix where %s", async ([, pages]) => {
  const result = await audit(await startPages(() => pages), ["--site", SITE]);
  expect(remedies(result)).toEqual([expect.stringContaining("overrides")]);
});

test("pages that have a route get no second one", async () => {
  const site = await startPages(() => wrong("/p/1", "/p/2"));
  const settings = (more) => `existing = "keep"\nroutes = [{ path = "/p/:id", exclude = ["x"]${more} }]`;
  expect(only(await preview(site, settings("")))).toContain(
    'add `existing = "replace"` to the route "/p/:id"',
  );
  expect((await preview(site, settings(', existing = "replace"'))).json.findings).toEqual([]);
});

test("normalize is not advised for duplicates whose own canonicals name a third page", async () => {
  const site = await startPages(() => ({
    "/list": page("1", `${SITE}/list`),
    "/list?page=2": page("2", `${SITE}/list`),
    "/list?cst&page=2": page("2", `${SITE}/list`),
  }));
  const result = await preview(site, "");
  expect(only(result)).toContain("differ only in their parameters");
  expect(result.json.duplicates[0].original).toBe(`${site.url}/list?page=2`);
});

test("a list whose pages name the first: restore fixes it", async () => {
  const site = await startPages(() => ({
    "/latest/": page("1", `${SITE}/latest/`),
    "/latest/?query-1-page=2": page("2", `${SITE}/latest/`),
    "/latest/?query-1-page=2&cst&utm_source=a": page("2", `${SITE}/latest/`),
  }));
  const message = (await audit(site, ["--site", SITE])).json.findings[1].message;
  expect(message).toMatch(/This canonical is the origin's\. .*existing = "normalize"/);
  const [restore] = /restore = .*$/.exec(message);
  expect(restore).toBe('restore = ["query-*-page"]');
  const { json } = await preview(site, `existing = "normalize"\n${restore}`);
  expect(json.findings).toEqual([]);
  expect(json.changes).toContainEqual(expect.objectContaining({ to: `${SITE}/latest/?query-1-page=2` }));
});

test.for([
  ["http://localhost:3000", 'existing = "normalize"'],
  ["http://www.example.com", 'existing = "normalize"'],
  ["https://example.com:8443", undefined],
  ["http://10.0.0.7", '{ path = "/p/1", existing = "replace" }'],
])("a canonical on %s: the setting given fixes it", async ([host, expected]) => {
  const site = await startPages(() => ({ "/p/1": page("1", `${host}/p/1`) }));
  const [setting] = /(?:\{.*\}|existing = "\w+")$/.exec(only(await preview(site, 'existing = "keep"')));
  expect(setting).toBe(expected ?? setting);
  const mended = setting.startsWith("{") ? `existing = "keep"\nroutes = [${setting}]` : setting;
  expect((await preview(site, mended)).json.findings).toEqual([]);
});

test.for([
  [
    'exclude = ["page"]',
    "is the Worker's. Make the page its own canonical. The settings drop `page`. Take it out of `exclude`",
  ],
  [
    'exclude = ["page"]\nexisting = "normalize"',
    "is the Worker's. Make the page its own canonical. The settings drop `page`.",
  ],
  ["include = []", "Add it to `include`"],
  ['routes = [{ path = "/list", canonical = "/", include = [] }]', 'The route "/list" makes it'],
])("under %s the Worker is named, and the setting", async ([settings, expected]) => {
  const site = await startPages(() => ({
    "/list": page("1", `${SITE}/list`),
    "/list?page=2": page("2", `${SITE}/list?page=2`),
  }));
  expect(only(await preview(site, settings))).toContain(expected);
});

test("duplicates that the Worker separates are consolidated by letting the origin's canonical win", async () => {
  const site = await startPages(() => ({
    "/tea": page("tea", `${SITE}/tea`),
    "/sencha": page("tea", `${SITE}/tea`),
  }));
  const [, setting] = /`(existing = .*?)`/.exec(only(await preview(site, "")));
  expect((await preview(site, setting)).json.findings).toEqual([]);
});

test("behind a deployed Worker, the origin is not blamed", async () => {
  const origin = await startPages(() => ({ "/list": page("1"), "/list?page=2": page("2") }));
  const site = await deployed(origin, { exclude: ["page"] });
  const result = await audit(site, ["--site", SITE]);
  expect(summary(result.json, site)).toEqual(["different-content /list?page=2"]);
  expect(only(result)).toContain("may be the origin's or the Worker's");
  expect(only(await audit(site, [], withSettings('exclude = ["page"]')))).toContain(
    "Take it out of `exclude`",
  );
  const debugged = await deployed(origin, { exclude: ["page"], debug: true });
  expect(only(await audit(debugged, ["--site", SITE]))).toContain("This canonical is the Worker's.");
});
