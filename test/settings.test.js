import { expect, test } from "vitest";
import { createResolver, SettingsError } from "../src/resolver.ts";
import { compileSettings } from "../src/settings/compile.ts";
import { describeProblem } from "../src/settings/problem.ts";

const site = "https://example.com";
const route = (fields) => ({ site, routes: [fields] });

test.each([
  [{}, "site is missing. Add site ="],
  ["{site:", 'CANONICAL = "{site:" is not JSON'],
  [[], "CANONICAL = [] is not a table"],
  [
    { site: "example.com" },
    'site = "example.com" does not start with http:// or https://. Write "https://example.com".',
  ],
  [{ site: `${site}/a?b` }, 'Write "https://example.com/a".'],
  [{ site, origin: "http://o.example/app" }, 'Write "http://o.example".'],
  [{ site, exlude: ["a"] }, 'exlude = ["a"] is an unknown key: did you mean `exclude`?'],
  [{ site, trailingSlash: "add" }, "did you mean `trailing_slash`?"],
  [{ site, exclude: "a" }, 'exclude = "a" is not a list'],
  [{ site, exclude: ["a", "b,c"] }, 'exclude[1] = "b,c" is not one parameter name'],
  [{ site, tracking: "false" }, "without quotes"],
  [{ site, existing: "normalise" }, 'Write one of "replace", "keep", "normalize".'],
  [{ site, restore: "page" }, 'restore = "page" is not a list'],
  [route({ path: "/a", existing: true }), "routes[0].existing = true is not allowed"],
  [{ site, defaults: { page: { a: 1 } } }, 'defaults.page = {"a":1} is not a value or a list of values'],
  [{ site, defaults: { page: [1, [2]] } }, "is not a value or a list of values"],
  [route({ path: "/a", drop_empty: "yes" }), 'routes[0].drop_empty = "yes" is not true or false'],
  [{ site, no_transform: true }, 'Write one of "header", "rewrite".'],
  [
    { site, hosts: { "https://a.example": {} } },
    'hosts."https://a.example" = {} is not a table under a bare host',
  ],
  [
    { site, hosts: { "a.example": { routes: [{ path: "a" }] } } },
    'hosts."a.example".routes[0].path = "a" does not start with "/"',
  ],
  [{ site, routes: Array(20_001).fill({ path: "/" }) }, "has over 20000 routes"],
  [route("/a"), 'routes[0] = "/a" has no path'],
  [route({ path: "/a?b=1" }), "has a query"],
  [route({ path: "/:a?/b" }), "Put optional variables last"],
  [route({ path: "/**/b" }), "Put the rest last"],
  [route({ path: "/:a:b" }), "nothing between them"],
  [route({ path: "/:a/:a" }), "uses :a twice"],
  [route({ path: "/{id}" }), "Write a variable as :name"],
  [route({ path: "/:id(\\d+)" }), "Move it to where"],
  [route({ path: "/$controller/$id(.$format)" }), "has a format suffix that is required or not last"],
  [route({ path: "/$id(.$format)?/edit" }), "has a format suffix that is required or not last"],
  [route({ path: "/$lang?/$controller(.$format)?" }), "has an optional variable before a required segment"],
  [route({ path: "/$path**?/edit" }), "has a segment after ** or :name*"],
  [route({ path: "/$a?$b?" }), "has two variables side by side"],
  [route({ path: "/$a**?$b" }), "has two variables side by side"],
  [route({ path: "/home?" }), "has a ? after text or a wildcard"],
  [route({ path: "/a/?" }), "has a ? after text or a wildcard"],
  [route({ path: "/$id+?(.$format)?" }), "has a greedy variable"],
  [route({ path: "/a(/b)?" }), "has an optional group"],
  [route({ path: "/a", canonical: "/b(.$format)?" }), "has an optional ending"],
  [route({ path: "/:id", where: { id: "a)(b" } }), 'routes[0].where.id = "a)(b" is not a regular expression'],
  [route({ path: "/:id", where: { di: "a" } }), "is for a variable that this route does not have"],
  [route({ path: "/:id", params: { id: 1 } }), "is also a variable of path"],
  [route({ path: "/a", canonical: true }), "routes[0].canonical = true is not allowed"],
  [route({ path: "/a", canonical: "b" }), "is not a path or a URL"],
  [route({ path: "/a/**", canonical: "/b/**" }), "has a wildcard"],
  [route({ path: "/a", canonical: "/b?:y?" }), "has an optional variable in its query"],
  [route({ path: "/a/:r*", canonical: "/a/b/:r" }), "starts a cycle"],
  [
    {
      site,
      routes: [
        { path: "/a/:x", canonical: "/b/:x" },
        { path: "/b/:x", canonical: "/a/:x" },
      ],
    },
    "starts a cycle (/a/:x -> /b/:x -> …)",
  ],
])("bad settings %#: one problem, which says $1", (settings, message) => {
  expect(compileSettings(settings).problems.map(describeProblem)).toEqual([expect.stringContaining(message)]);
});

test("all problems are reported at once", () => {
  const settings = {
    site: "x",
    a: 1,
    b: 2,
    lowercase: 1,
    routes: [
      { path: "a", x: 1 },
      { path: "/b", canonical: "c" },
    ],
  };
  expect(compileSettings(settings).problems.map(({ path }) => path)).toEqual([
    "site",
    "a",
    "b",
    "lowercase",
    "routes[0].x",
    "routes[0].path",
    "routes[1].canonical",
  ]);
  expect(() => createResolver(settings)).toThrow(SettingsError);
});

test("hosts replace keys, by name or by name and port", () => {
  const hosts = {
    "Example.ORG": { site: "https://example.org", exclude: [] },
    "example.org:8080": { lowercase: true },
  };
  const resolve = createResolver({ site, exclude: ["x"], hosts });
  expect(["", ":81", ":8080"].map((port) => resolve(`http://example.org${port}/A?x=1`).canonical)).toEqual([
    "https://example.org/A?x=1",
    "https://example.org/A?x=1",
    `${site}/a`,
  ]);
});

test("hosts share the routes that they inherit", () => {
  const routes = [
    { path: "/a", canonical: "/b" },
    { path: "/de", canonical: "https://example.de/" },
  ];
  const hosts = {
    "example.org": { site: "https://example.org/docs", exclude: ["x"] },
    "example.de": { site: "https://example.de" },
  };
  const { configs } = compileSettings({ site, routes, hosts });
  const [main, org, de] = [configs.main, ...configs.hosts.values()].map((config) => config.site);
  expect([org.byPath === main.byPath, de.routes[0] === main.routes[0]]).toEqual([true, true]);
});

test("inherited routes act on each host as they would if it had them alone", () => {
  const routes = [
    { path: "/a", canonical: "https://example.de/B?x=1" },
    { path: "/b", canonical: "/docs/%7Ec" },
    { path: "/c/:id", params: { kind: "Item" } },
    { path: "/d/:id", params: { kind: "item" } },
  ];
  const own = [
    { site: "https://example.de" },
    { site: "https://example.de", lowercase: true, exclude: ["x"] },
    { site: "https://example.org/docs" },
    { site: "https://example.org", escapes: "keep" },
  ];
  const hosts = Object.fromEntries(own.map((settings, index) => [`h${index}.example`, settings]));
  const together = createResolver({ site, routes, hosts });
  for (const [host, settings] of Object.entries(hosts)) {
    const alone = createResolver({ ...settings, routes });
    for (const url of ["/a", "/b", "/c/1", "/d/1"].map((path) => `https://${host}${path}`))
      expect(together(url)).toEqual(alone(url));
  }
});

test.each([
  [[{ path: "/a", canonical: "/b?id=1" }], { include: ["page"] }, "which include drops"],
  [
    [{ path: "/a/:r*", canonical: "https://example.de/a/b/:r" }],
    { site: "https://example.de" },
    "starts a cycle",
  ],
  [[{ path: "a" }], { escapes: "keep" }, "does not start with"],
])("inherited routes %j under a host's %j have one problem", (routes, own, message) => {
  const { problems } = compileSettings({ site, routes, hosts: { "a.example": own, "b.example": own } });
  expect(problems.map(describeProblem)).toEqual([expect.stringContaining(message)]);
});
