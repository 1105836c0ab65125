import { expect, test } from "vitest";
import { createResolver } from "../src/resolver.ts";
import { loadCases } from "./support/cases.js";

test.each(["field-urls", "app-urls", "grails"].flatMap(loadCases))("$name", ({ settings, urls }) => {
  const resolve = createResolver(settings);
  expect(Object.fromEntries(Object.keys(urls).map((url) => [url, resolve(url).canonical]))).toEqual(urls);
});

const site = "https://example.com";
const RENAME = { path: "/a/:y?", canonical: "/b?x=:y" };

test.each([
  [{ defaults: { s: ["", "new"] } }, "/a?s=&s=new", "/a"],
  [{ defaults: { s: ["", "new"] } }, "/a?s=&s=old", "/a?s=&s=old"],
  [{ defaults: { s: [1, 2] }, routes: [{ path: "/a", defaults: { s: [3] } }] }, "/a?s=1", "/a?s=1"],
  [{ defaults: { s: 1 }, routes: [{ path: "/a", defaults: { s: [] } }] }, "/a?s=1", "/a?s=1"],
  [{ drop_empty: true }, "/a?q=&q=&t[]=", "/a"],
  [{ drop_empty: true }, "/a?q=&q=1", "/a?q=&q=1"],
  [{ drop_empty: true }, "/a?p&p=&q=%20&r==", "/a?p&p=&q=%20&r=="],
  [{ drop_empty: true, include: ["q"] }, "/a?q=", "/a"],
  [{ routes: [{ path: "/a", drop_empty: true }] }, "/a/?q=", "/a/"],
  [{ routes: [{ path: "/a", drop_empty: true }] }, "/b?q=", "/b?q="],
  [{ drop_empty: true, routes: [{ path: "/a", drop_empty: false }] }, "/a?q=", "/a?q="],
  [{ routes: [RENAME] }, "/a?y=1", "/b?x=1"],
  [{ routes: [RENAME] }, "/a/1?y=2", "/b?x=1&y=2"],
  [{ routes: [{ path: "/a", canonical: "/a?x=:y" }] }, "/a?y=1", "/a?x=1"],
  [{ routes: [{ path: "/a", canonical: "/b?x=:y&y=:y" }] }, "/a?y=1", "/b?x=1&y=1"],
  [{ routes: [{ path: "/a", canonical: "/b?x=:y&y=:x" }] }, "/a?x=1&y=2", "/b?x=2&y=1"],
  [{ routes: [{ path: "/a", canonical: "/b?x=:y-:z" }] }, "/a?y=1&z=2", "/b?x=1-2"],
])("under %j, %s gives %s", (settings, url, canonical) => {
  expect(createResolver({ site, ...settings })(url).canonical).toBe(site + canonical);
});

test("the decision names an empty parameter and a renamed one", () => {
  expect(createResolver({ site, drop_empty: true, routes: [RENAME] })("/a?y=1&q=").parameters).toEqual([
    { name: "y", change: "moved-to-query", why: "renamed" },
    { name: "x", change: "moved-to-query", why: "no-variable" },
    { name: "q", change: "dropped", why: "drop_empty" },
  ]);
});
