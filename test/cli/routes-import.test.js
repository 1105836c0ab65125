/** `routes import`: what each form of mapping becomes. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { importRoutes } from "../../src/cli/grails/import-routes.ts";
import { createResolver } from "../../src/resolver.ts";
import { cli, scratch, wranglerToml } from "../support/cli.js";

const site = "https://example.com";
const file = (body) => `class UrlMappings { static mappings = {\n${body}\n} }\n`;
const to = (path, controller, action, more) => ({ path, params: { controller, action, ...more } });
const books = to("/books", "book", "list");
const USUAL = '"/$controller/$action?/$id?(.$format)?" {}';

test.each([
  `"/books"(controller: "book", action: "list")`,
  `'/books' (controller:'book', action:'list');`,
  `"/books" controller: 'book', action: 'list'`,
  `"/books"(\n controller: "book", // why\n /* "/x"(view: "x") */ "action": """list""",\n)`,
  `"/books"\n{\n controller = "book"; action =\n "list"\n constraints {}\n}`,
  `"/books"(controller: "book", parseRequest: true) { action = [GET: "list", POST: "save"] }`,
  `name all: "/books" { controller = "book"\n action = "list" }`,
  `name("all": "/books"(controller: "book", action: "list"))`,
  `get "/books"(controller: "book", action: "list")`,
  `get("/books", controller: "book", action: "list")`,
  `"/books"(controller: "book", action: "list", method: HttpMethod.GET)`,
  `group "/books", { "/"(controller: "book", action: "list", method: "get") }`,
  `group("/books") { "/"(controller: "book", action: "list") }`,
  `def root = "/books"\nfinal String BOOK = 'book'\n"$root"(controller: BOOK, action: "list")`,
  `context ->\n"/books"(controller: "book", action: "list")`,
  `def half = 4 / 2\ndef twice = x -> x * 2\n"/books"(controller: "book", action: "list")`,
])("one mapping, written as %j", (body) => {
  expect(importRoutes(file(body))).toEqual({ routes: [books], skipped: [], taken: 1 });
});

test.each([
  {
    name: "groups nest, and hand down their constraints",
    body: `group "/$lang", { group "/shop/", { "/$id"(controller: "item", action: "show", namespace: "shop") }
      constraints { lang inList: ["en", "pt.br"] } }`,
    routes: [
      { ...to("/$lang/shop/$id", "item", "show", { namespace: "shop" }), where: { lang: "en|pt\\.br" } },
    ],
  },
  {
    name: "resources have four pages",
    body: `"/books"(resources: "book")`,
    routes: [
      to("/books(.$format)?", "book", "index"),
      to("/books/create", "book", "create"),
      to("/books/$id(.$format)?", "book", "show"),
      to("/books/$id/edit", "book", "edit"),
    ],
  },
  {
    name: "resources nest",
    body: `"/books"(resources: "book", includes: "show") {
      "/cover"(resource: "cover", excludes: ["create", "delete"])
      "/buy"(action: "buy")
      collection { "/top"(controller: "chart", action: "books") }
    }`,
    routes: [
      to("/books/$id(.$format)?", "book", "show"),
      to("/books/$bookId/cover(.$format)?", "cover", "show"),
      to("/books/$bookId/cover/edit", "cover", "edit"),
      to("/books/$bookId/buy", "book", "buy"),
      to("/books/top", "chart", "books"),
    ],
  },
  {
    name: "a resource of old",
    body: `"/book/$id?"(resource: "book")`,
    routes: [to("/book/$id?", "book", "show")],
  },
  {
    name: "views and wildcards name no page",
    body: `"/"(view: "/index")\n"/help"(controller: "site", view: "help")\n"/app/**"(controller: "app")
      "/start/$id"(view: "/index", canonical: "/home/$id")`,
    routes: [
      { path: "/" },
      { path: "/help" },
      { path: "/app/**" },
      { path: "/start/$id", canonical: "/home/$id" },
    ],
  },
  {
    name: "fixed values tell pages apart",
    body: `"/win" { controller = "trip"; action = "show"; id = "Oslo"; year = 2007 }`,
    routes: [to("/win", "trip", "show", { id: "Oslo", year: "2007" })],
  },
  {
    name: "the plugin's canonical stays beside an argument that Grails ignores",
    body: `"/featured"(controller: "book", action: "show", id: "7", canonical: "/books")`,
    routes: [{ path: "/featured", canonical: "/books" }],
  },
  {
    name: "a group hands down the arguments that Grails reads",
    body: `group "/a", controller: "a", namespace: "n", { "/b"(action: "b", plugin: "p", version: "1") }`,
    routes: [to("/a/b", "a", "b", { namespace: "n", plugin: "p" })],
  },
  {
    name: "a required rest is not empty",
    body: `"/a/$path**"(view: "a")\n"/b/$path**?"(view: "b")`,
    routes: [{ path: "/a/$path**", where: { path: ".+" } }, { path: "/b/$path**?" }],
  },
  {
    name: "spellings that differ",
    body: `"/Special:All"(view: "a")\n"/f/$id+(.$format)?"(view: "b")\n"/g/$id(.$type)"(view: "c")`,
    routes: [{ path: "/Special\\:All" }, { path: "/f/$id(.$format)?" }, { path: "/g/$id.$type" }],
  },
  {
    name: "an ending keeps two URLs of one action apart",
    body: `"/map.xml"(controller: "map", action: "show")\n"/map"(controller: "map", action: "show")`,
    routes: [to("/map.xml", "map", "show", { format: "xml" }), to("/map", "map", "show")],
  },
  {
    name: "the shorter of two tied mappings comes first",
    body: `"/$controller/$action?/$id?"()\n"/$user/$tab?"(view: "user")`,
    routes: [{ path: "/$user/$tab?" }, { path: "/$controller/$action?/$id?" }],
  },
])("$name", ({ body, routes }) => {
  const imported = importRoutes(file(body));
  expect(imported.routes).toEqual(routes);
  expect(imported.skipped).toEqual([]);
});

test.each([
  { constraint: String.raw`matches: /\d{2}\/?/`, passes: ["12"], fails: ["123", "a"] },
  { constraint: String.raw`matches: "^\\p{L}+\$"`, passes: ["thé"], fails: ["p{L}", "1"] },
  { constraint: String.raw`matches: $/[\w-.]+/$`, passes: ["a-b.c"], fails: ["a b"] },
  {
    constraint: String.raw`matches: /[\s-]\s\S/`,
    passes: ["  a", "-\t\u3000"],
    fails: ["\u3000 a", " \u00a0a", "a a"],
  },
  { constraint: "", passes: ["a"], fails: [] },
  { constraint: `notEqual: "a.b"`, passes: ["axb", "a.bc"], fails: ["a.b"] },
  { constraint: `matches: /a|b|c/, notEqual: "b", nullable: false`, passes: ["a", "c"], fails: ["b", "ab"] },
  { constraint: `inList: ["a+", "b"], blank: false`, passes: ["a+", "b"], fails: ["aa", "ab"] },
])("the constraint $constraint", ({ constraint, passes, fails }) => {
  const { routes } = importRoutes(file(`"/x/$v"(view: "x") { constraints { v(${constraint}) } }`));
  const resolve = createResolver({ site, routes });
  const matches = (value) => resolve(`/x/${encodeURIComponent(value)}`).reason === "route";
  expect([...passes, ...fails].filter(matches)).toEqual(passes);
});

const constrained = (rule) => `"/a/$id"(controller: "a") { constraints { id(${rule}) } }`;

test.each([
  { body: `"404"(controller: "error")`, reason: "status code" },
  { body: `"/a"(redirect: [controller: "b"])`, reason: "redirect" },
  { body: `post "/a"(controller: "a")`, reason: "POST" },
  { body: `"/a"(controller: "a", method: org.springframework.http.HttpMethod.PUT)`, reason: "PUT" },
  { body: `"/a"(controller: "a") { action = [POST: "save"] }`, reason: "no action for the method GET" },
  { body: `"/a"(resources: "a", includes: ["save"])`, reason: "no action for the method GET" },
  { body: "addMappings(delegate)", reason: "it is code" },
  { body: `group prefix, { "/a"(controller: "a") }`, reason: "computed" },
  { body: `"/a" { controller = "a"; action = { params.go } }`, reason: "action is computed", path: "/a" },
  { body: `"/a/$x"(controller: "a", action: "show$x")`, reason: "action is computed", path: "/a/$x" },
  { body: `"/a"(controller: "a", shared)`, reason: "arguments are computed", path: "/a" },
  { body: `"/a"(controller: "a") { if (x) action = "b" }`, reason: "runs code", path: "/a" },
  { body: `"/\${config.root}/a"(controller: "a")`, reason: "path is computed", path: "/*/a" },
  {
    body: `def x = "a"; x += "b"; "/$x/a"(controller: "a")`,
    reason: "path is computed",
    path: "/*/a",
    others: 1,
  },
  { body: `if (on) { "/a"(controller: "a") }`, reason: "depends on code", path: "/a" },
  { body: `if (on) "/a"(controller: "a")`, reason: "depends on code", path: "/a" },
  { body: `["a"].each { x -> "/$x/b"(controller: x) }`, reason: "depends on code", path: "/a/b" },
  { body: `pages.each { "/$it.name/b"(controller: "a") }`, reason: "depends on code", path: "/*/b" },
  { body: `if (on) "/a/$id?"(controller: "a")`, reason: "depends on code", path: "/a/$_id?" },
  { body: `"/a"(controller: "a", method: ["POST", "put"])`, reason: "POST, PUT, not GET" },
  { body: `"/a"(controller: "a", method: ["GET", "POST"])`, reason: "method is not one value", path: "/a" },
  { body: `"/a"(controller: "a", method: [HttpMethod.POST])`, reason: "method is not one value", path: "/a" },
  {
    body: `"/a/$id"(controller: "a") { constraints { idRules() } }`,
    reason: "constraint code",
    path: "/a/$id",
  },
  {
    body: `"/a/$id?"(controller: "a") { constraints { importFrom Book } }`,
    reason: "constraint code",
    path: "/a/$_id?",
  },
  {
    body: `"/a/$id?"(controller: "a") { constraints { id nullable: false } }`,
    reason: "nullable on $id",
    path: "/a/$_id?",
  },
  { body: `'/a/$id'(controller: "a")`, reason: "single quotes", path: "/a/$id" },
  { body: `group "/v" + n, { "/a"(controller: "a") }`, reason: "computed", path: "/v*/a" },
  { body: `"/a/$año"(controller: "a")`, reason: "computed", path: "/a/*" },
  { body: `"/a/[0-9]"(controller: "a")`, reason: "regular expression", path: "/a/**" },
  { body: `"/a"(uri: "/b.html")`, reason: "forwards", path: "/a" },
  { body: `"/a/$x?/b"(controller: "a")`, reason: "optional variable before a required", path: "/a/$x/b" },
  { body: `"/a/$x$y"(controller: "a")`, reason: "side by side", path: "/a/**" },
  { body: `"/a"(controller: "a", id: "7")`, reason: "ignores its argument id", path: "/a" },
  { body: `get "/a"(controller: "a", id: "7") { id = "8" }`, reason: "ignores its argument id", path: "/a" },
  {
    body: `"/a"(resources: "a", includes: "create", x: 1)`,
    reason: "ignores its argument x",
    path: "/a/create",
  },
  { body: `group "/a", id: "7", { "/b"(controller: "a") }`, reason: "ignores its argument id", path: "/a/b" },
  {
    body: `group "/a", uri: "/c", { "/b"(controller: "a") }`,
    reason: "ignores its argument uri",
    path: "/a/b",
  },
  { body: `"/a/$id"(controller: "a") { id = "7" }`, reason: "both fixed and a variable", path: "/a/$id" },
  { body: `"/a"(view: "a", canonical: "b")`, reason: "its canonical is not a path", path: "/a" },
  { body: `"/a/$x**"(view: "a", canonical: "/a/b/$x")`, reason: "cycle", path: "/a/$x**" },
  ...[
    "validator: { it != 'x' }",
    "size: 1..3",
    "inList: Kind.values()",
    "matches: /(?i)a/",
    "matches: /a++/",
    String.raw`matches: /[^\S]/`,
    String.raw`matches: /.\b/`,
    "matches: /[a-z&&[^b]]/",
    String.raw`matches: /\p{Alpha}/`,
    String.raw`matches: /\Qa\E/`,
    String.raw`matches: /\p{L}\-/`,
  ].map((rule) => ({ body: constrained(rule), reason: "cannot be translated", path: "/a/$id" })),
  {
    body: `"/$controller/$id?" { constraints { id(size: 1..3) } }`,
    reason: "size on $id",
    path: "/$_controller/$_id?",
  },
])("skipped: $body", ({ body, reason, path, others = 0 }) => {
  const { routes, skipped, taken } = importRoutes(file(body));
  const paths = path ? [path] : [];
  expect(skipped.slice(others)).toMatchObject([
    { line: 2, reason: expect.stringContaining(reason), routes: paths },
  ]);
  expect(routes.map((route) => route.path)).toEqual(paths);
  expect(routes.filter((route) => route.params || route.canonical)).toEqual([]);
  expect(taken).toBe(0);
});

const canonicalsOf = (source, urls) => {
  const resolve = createResolver({ site, routes: importRoutes(source).routes });
  return Object.fromEntries(urls.map((url) => [url, resolve(url).canonical.slice(site.length)]));
};

test.each([
  {
    name: "a page is never sent to another format",
    body: `"/books.json"(controller: "book", action: "list")
      "/information.xml"(controller: "site", action: "info")
      "/$controller/feed.rss/$id?"(action: "latest")
      "/export"(controller: "book", action: "all", format: "csv")
      "/help.html"(controller: "site", action: "help")
      "/v1.0"(controller: "site", action: "old")`,
    urls: {
      "/book/list": "/book/list",
      "/books.json": "/books.json",
      "/site/info": "/site/info",
      "/book/latest": "/book/latest",
      "/book/all": "/book/all",
      "/site/help": "/help.html",
      "/site/old": "/v1.0",
    },
  },
  {
    name: "only the closure gives a value of the mapping's own",
    body: `"/featured"(controller: "book", action: "show", id: "7")
      "/best"(controller: "book", action: "show") { id = "8" }`,
    urls: {
      "/book/show/7": "/book/show/7",
      "/book/show": "/book/show",
      "/featured": "/featured",
      "/book/show/8": "/best",
    },
  },
  {
    name: "the home page is its own canonical, wherever it stands",
    body: `"/login"(controller: "auth", action: "login")\n"/"(action: "login", controller: "auth")`,
    urls: { "/": "/", "/login": "/", "/auth/login": "/" },
  },
])("$name", ({ body, urls }) => {
  expect(canonicalsOf(file(`${USUAL}\n${body}`), Object.keys(urls))).toEqual(urls);
});

test("no mapping matches what excludes lists", () => {
  const source = `class UrlMappings {\nstatic excludes = ["/static/*", MORE]\nstatic mappings = { ${USUAL} } }`;
  const urls = { "/static/a/help.html": "/static/a/help.html", "/book/list.html": "/book/list" };
  expect(canonicalsOf(source, Object.keys(urls))).toEqual(urls);
  expect(importRoutes(source).skipped).toMatchObject([
    { line: 2, mapping: "/static/*", routes: ["/static/**"] },
    { line: 2, reason: expect.stringContaining("computes excludes"), routes: [] },
  ]);
});

test.each([
  { loop: `["a", "b"].each { "/$it/$action?/$id?"(controller: it) }`, starts: ["a", "b"] },
  { loop: `["a", "b"].each { String x -> if (on) "/$x/$action?/$id?"(controller: x) }`, starts: ["a", "b"] },
  { loop: `for (x in ["a", "b/c"]) "/$x/$action?/$id?"(controller: x)`, starts: ["a", "b/c"] },
  {
    loop: `for (String x : ["a", "b"]) { ["c"].each { def y = "$x-$it"; "/$y/$action?/$id?"() } }`,
    starts: ["a-c", "b-c"],
  },
  { loop: `["a"].each { x -> x += "s"; "/$x/$action?/$id?"() }`, starts: [] },
  { loop: `names.each { "/$it/$action?/$id?"(controller: it) }`, starts: [] },
  { loop: `names.each { key, value -> "/$key/$value"(controller: value) }`, starts: [] },
  { loop: `for (x in names()) { "/$x/$id"(controller: x) }`, starts: [] },
  { loop: `[${Array.from({ length: 101 }, (_, at) => `"${at}"`)}].each { "/$it/$id"() }`, starts: [] },
])("loop %# leaves the default mapping at work", ({ loop, starts }) => {
  const source = file(`${USUAL}\n"/books/$id"(controller: "book", action: "show")\n${loop}`);
  const reason = expect.stringContaining(starts.length > 0 ? "depends on code" : "Add a route");
  const routes = starts.map((start) => `/${start}/$_action?/$_id?`);
  expect(importRoutes(source)).toMatchObject({ taken: 2, skipped: [{ line: 4, reason, routes }] });
  const urls = { "/book/show/7": "/books/7", "/book/show?id=7": "/books/7" };
  expect(canonicalsOf(source, Object.keys(urls))).toEqual(urls);
});

test.each([
  `group "/$lang", { if (on) { constraints { lang inList: ["en"] } }\n"/a"(controller: "a") }`,
  `group "/$lang", { constraints(rules)\n"/a"(controller: "a") }`,
  `"/$lang/a"(resources: "a") { if (on) constraints { lang inList: ["en"] } }`,
])("constraints behind code are not overlooked: %s", (body) => {
  const { routes, taken } = importRoutes(file(body));
  expect({ taken, named: routes.filter(({ params }) => params) }).toEqual({ taken: 0, named: [] });
});

test("a mapping on the line below its condition depends on it", () => {
  const { routes } = importRoutes(file(`if (on)\n"/a"(controller: "a")\nelse\n"/b"(controller: "b")`));
  expect(routes).toEqual([{ path: "/a" }, { path: "/b" }]);
});

test("of two mappings with the same URLs, neither wins, unless they lead to the same page", () => {
  const body = `"/a/$id"(controller: "a")\n"/a/$name"(controller: "b")\n"/c"(controller: "c")\n"/c"(controller: "c")`;
  const { routes, skipped } = importRoutes(file(body));
  expect(routes).toEqual([{ path: "/a/$id" }, { path: "/c", params: { controller: "c" } }]);
  expect(skipped.map(({ line }) => line)).toEqual([2, 3, 5]);
});

test("the default mapping does not claim a skipped mapping's URLs", () => {
  const body = `${USUAL}\n"/books"(controller: "book", action: "list")\n"/book/$slug" { controller = { pick() } }`;
  const resolve = createResolver({ site, routes: importRoutes(file(body)).routes });
  expect(resolve("/book/list").canonical).toBe(`${site}/book/list`);
  expect(resolve("/book/list/7").canonical).toBe(`${site}/books?id=7`);
});

describe("the command", () => {
  const run = (content, ...flags) =>
    cli(scratch({ "U.groovy": content }), ["routes", "import", "U.groovy", ...flags]);
  const app = `package shop\n\n${file(`${USUAL}\n${constrained(String.raw`matches: /\d+"/`)}\n"500"(view: "/error")`)}`;

  test("prints routes that pass check, and lists the rest beside them", async () => {
    const { code, stdout, stderr } = await run(
      Buffer.from(`\ufeff${app.replaceAll("\n", "\r\n")}`, "utf16le"),
    );
    expect(code).toBe(0);
    expect(stderr).toContain('line 6: skipped "500": it is for a status code.\n2 mappings taken, 1 skipped.');
    const folder = scratch({ "wrangler.toml": wranglerToml(stdout) });
    expect((await cli(folder, ["check", "--json"])).json.problems).toEqual([]);
    expect((await cli(folder, ["explain", '/a/7"'])).stdout).toMatch(/matched +\/a\/\$id/);
  });

  test("prints what the manual shows", async () => {
    const manual = readFileSync(new URL("../../docs/grails.md", import.meta.url), "utf8");
    const [, source, shown] = /```groovy\n(.*?)```.*?```console\n.*?\n(.*?)```/s.exec(manual);
    const { stdout, stderr } = await run(source);
    expect(stdout + stderr).toBe(shown);
  });

  test("gives JSON, and says how to deploy over 5 KB", async () => {
    const many = Array.from({ length: 100 }, (_, at) => `"/page${at}"(controller: "page", action: "p${at}")`);
    const { json, stderr } = await run(file(`"500"(view: "e")\n${many.join("\n")}`), "--json");
    expect(json.routes).toHaveLength(100);
    expect(json.skipped).toEqual([
      { line: 2, mapping: "500", reason: "it is for a status code", routes: [] },
    ]);
    expect(stderr).toMatch(/over Cloudflare's 5 KB[\s\S]*createWorker\(settings\)/);
  });

  test("names the file and the line of a fault", async () => {
    const { code, stdout, stderr } = await run(file('"/a(view: "a")'));
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toContain('U.groovy, line 2: the text that starts with " never ends');
  });
});

test.each([
  { name: "an empty file", source: "", says: 'has no "static mappings' },
  { name: "prose", source: "It's a (broken note", says: 'has no "static mappings' },
  { name: "a domain class", source: "class Book { static mapping = {} } // mappings", says: "has no" },
  { name: "a missing brace", source: file('"/a" {'), says: "is never closed" },
  { name: "a wrong bracket", source: file('"/a"(view: "a"]'), says: "closes nothing" },
  { name: "an open comment", source: file("/* a"), says: "comment never ends" },
  { name: "deep nesting", source: file("(".repeat(100_000)), says: "nest over 50 deep" },
  { name: "a large file", source: file(" ".repeat(512_000)), says: "over 500 KB" },
  { name: "a long path", source: file(`"/${"a".repeat(1_000)}"()`), says: "over 1000 characters" },
  {
    name: "a long loop",
    source: file(`[${'"a",'.repeat(100)}].each { ${"x()\n".repeat(201)} }`),
    says: "over 20000 statements",
  },
  { name: "too many mappings", source: file('"/a"()\n'.repeat(5_001)), says: "over 5000 mappings" },
])("$name is refused", ({ source, says }) => {
  expect(() => importRoutes(source)).toThrow(says);
});
