/** Rules of the resolver that cases/urls.json does not show. */
import { expect, test } from "vitest";
import { createResolver } from "../src/resolver.ts";

const site = "https://example.com";
const to = (path, canonical, more) => ({ path, canonical, ...more });
const grails = { path: "/:controller/:action?/:id?" };

test.each([
  {
    name: "the query names a controller's action only where the matched route has that variable",
    routes: [
      grails,
      { path: "/", params: { controller: "home" } },
      { path: "/start/:action", params: { controller: "home" } },
    ],
    urls: { "/?action=about": "/?action=about", "/home?action=about": "/start/about" },
  },
  {
    name: "without a controller, action is a name like any other",
    routes: [
      { path: "/wiki.php", params: { app: "wiki" } },
      { path: "/wiki/:action", params: { app: "wiki" } },
    ],
    urls: { "/wiki.php?action=history": "/wiki/history" },
  },
  {
    name: "literal, then part literal, then variable, then rest",
    routes: [
      to("/**", "/rest"),
      to("/a/:x", "/variable"),
      to("/a/p:x", "/part"),
      to("/a/p1", "/literal"),
      { path: "/:one" },
    ],
    urls: { "/a/p1": "/literal", "/a/p2": "/part", "/a/b": "/variable", "/a/b/c": "/rest" },
  },
  {
    name: "equally specific segments are decided by the next",
    routes: [to("/a:x/:y", "/first"), to("/:x-b/c", "/second")],
    urls: { "/a1-b/c": "/second", "/a1-b/d": "/first" },
  },
  {
    name: "the earlier route wins a tie",
    routes: [to("/a/:x", "/first"), to("/a/:y", "/second")],
    urls: { "/a/1": "/first" },
  },
  {
    name: "the last occurrence splits two variables",
    routes: [to("/:slug-p:id", "/x/:slug/:id")],
    urls: { "/a-pen-p7": "/x/a-pen/7", "/-p7": "/-p7" },
  },
  {
    name: "text never matches inside an escape",
    routes: [to("/:x\\0", "/x/:x")],
    urls: { "/a%20": "/a%20", "/a20": "/x/a2" },
  },
  {
    name: "where tests the whole decoded value",
    routes: [to("/:x", "/ok/:x", { where: { x: "\\p{L}+|a b" } })],
    urls: { "/th%C3%A9": "/ok/th%C3%A9", "/a%20b": "/ok/a%20b", "/a1": "/a1" },
  },
  {
    name: "a backslash makes a colon literal",
    routes: [to("/Special\\:Search", "/find")],
    urls: { "/Special:Search": "/find", "/SpecialX": "/SpecialX" },
  },
  {
    name: "a rest may be empty",
    routes: [to("/old/:rest*", "/docs/:rest")],
    urls: { "/old": "/docs", "/old/": "/docs/" },
  },
  {
    name: "values without a place go into the query",
    routes: [grails, { path: "/all", params: { controller: "list", action: "all" } }],
    urls: { "/list/all/a+b&c": "/all?id=a%2Bb%26c", "/list/all/a?id=b": "/list/all/a?id=b" },
  },
  {
    name: "a candidate needs a place for controller, action and namespace",
    routes: [
      grails,
      { path: "/in/:namespace/:controller" },
      { path: "/", params: { controller: "home" } },
      { path: "/h/:action", params: { controller: "home" } },
      { path: "/lists", params: { action: "list" } },
    ],
    urls: { "/home/about": "/h/about", "/in/admin/home": "/in/admin/home", "/book/list": "/book/list" },
  },
  {
    name: "only .html is dropped, only on its route, and only where the page stays the same",
    routes: [
      { path: "/$controller/$action?/$id?(.$format)?" },
      { path: "/b/$id", params: { controller: "book", action: "show" } },
      { path: "/contact", params: { controller: "page", action: "contact" } },
    ],
    urls: {
      "/book/show/7.html": "/b/7",
      "/book/show.html?id=7": "/b/7",
      "/book/show/7.xml?gclid=1": "/book/show/7.xml",
      "/book/list.xml?id=7": "/book/list.xml?id=7",
      "/b/7.html": "/b/7.html",
      "/doc/show/v1.2.html": "/doc/show/v1.2.html",
      "/doc/show?id=1.5": "/doc/show?id=1.5",
      "/doc.html/show": "/doc.html/show",
      "/contact.html": "/contact.html",
      "/a/b/c/d.html": "/a/b/c/d.html",
    },
  },
  {
    name: "text and where are matched without the ending",
    resolve_from_request: false,
    routes: [
      { path: "/n/$id(.$format)?", where: { id: "\\d+" }, exclude: ["x"] },
      to("/old(.:format)?", "/new"),
      to("/map.xml(.$format)?", "/map"),
      { path: "/f/$path**(.$format)?", where: { path: "[a-z/]+" } },
    ],
    urls: {
      "/n/7.html?x=1": "/n/7",
      "/n/7.json?x=1": "/n/7.json",
      "/n/a.html": null,
      "/old.html": "/new",
      "/old.pdf": "/old.pdf",
      "/map.xml": "/map",
      "/f/a/b.html": "/f/a/b",
    },
  },
  {
    name: "a literal ending, or one of another name, merges nothing",
    resolve_from_request: false,
    routes: [to("/a(.json)?", "/b"), { path: "/h(.html)?" }, { path: "/m/$id(.$revision)?" }],
    urls: {
      "/a": "/b",
      "/a.json": "/a.json",
      "/a.html": null,
      "/h.html": "/h.html",
      "/m/7.html": "/m/7.html",
    },
  },
  {
    name: "an optional rest may be absent, whatever its where, and may come from the query",
    routes: [
      { path: "/manual/$topic**?", where: { topic: "[a-z/]+" }, params: { controller: "manual" } },
      grails,
      { path: "/help", params: { controller: "manual" } },
    ],
    urls: { "/manual?topic=a/b": "/manual/a/b", "/help": "/manual", "/manual?topic=7": "/manual?topic=7" },
  },
  {
    name: "a tracker among semicolons goes alone",
    urls: {
      "/?a=1;PHPSESSID=x;b=2": "/?a=1;b=2",
      "/?z=1&phpsessid=x;b=2;a=1;all": "/?b=2;a=1;all&z=1",
      "/?CFID=1;CFTOKEN=2;a=1;utm_source=x": "/?a=1",
      "/?PHPSESSID=x;wap2": "/?wap2",
      "/?PHPSESSID=x;": "/",
      "/?;PHPSESSID=x": "/",
      "/?next=/a;jsessionid=x?id=7": "/?next=/a;jsessionid=x?id=7",
      "/?next=%2Fa;jsessionid=x%3Fid%3D7": "/?next=%2Fa;jsessionid=x%3Fid%3D7",
      "/?PHPSESSID=x;utm_id;a=1": "/?a=1",
      "/?threads/5/;PHPSESSID=x&a=1": "/?threads/5/&a=1",
    },
  },
  {
    name: "a semicolon in a value stays in it",
    urls: {
      "/?z=b;a=1;;c": "/?z=b;a=1;;c",
      "/?q=tea;_ga": "/?q=tea;_ga",
      "/?q=a%3BPHPSESSID=x": "/?q=a%3BPHPSESSID=x",
      "/?utm_term=tea;cups": "/",
      "/?utm_term=tea%3Bsize=2": "/",
    },
  },
  {
    name: "a tracker behind what is left of &amp; goes, and no other name",
    urls: {
      "/?a=1&amp%3Bgclid=x&amp;amp;fbclid=y&AMP%3bamp;utm_id=z&amp%253B_ga=1": "/?a=1",
      "/?a=1&%23038;gclid=2&%26amp;fbclid=3&amp;%23x26;_ga=4": "/?a=1",
      "/?a=1%26amp;gclid=2&%23038;page=2": "/?%23038;page=2&a=1%26amp;gclid=2",
      "/?a=1&amp;PHPSESSID=x;b=2": "/?a=1&b=2",
      "/?amp&amp;page=2&camp;gclid": "/?amp&amp;page=2&camp;gclid",
    },
  },
  {
    name: "without tracking, semicolons stay as they are, but for what exclude names",
    tracking: false,
    exclude: ["jsessionid"],
    urls: {
      "/?z=1;PHPSESSID=x;a=2&amp;gclid=1": "/?amp;gclid=1&z=1;PHPSESSID=x;a=2",
      "/?jsessionid=x;a=2": "/?a=2",
    },
  },
  {
    name: "include and routes see what stands beside a session id",
    include: ["topic", "utm_id"],
    routes: [to("/p.php", "/p/:id")],
    urls: {
      "/?PHPSESSID=x;topic=1&b=2": "/?topic=1",
      "/?utm_id=x;topic=1": "/?utm_id=x;topic=1",
      "/p.php?id=7;PHPSESSID=x": "/p/7",
      "/p.php?PHPSESSID=x;id=7": "/p/7",
    },
  },
  {
    name: "what a wildcard matched is not lost",
    routes: [{ path: "/:controller/**" }, { path: "/all", params: { controller: "list" } }],
    urls: { "/list/a": "/list/a" },
  },
  {
    name: "an alias may point at a route with its params",
    routes: [to("/old", "/new", { params: { p: 1 } }), { path: "/new", params: { p: 1 } }],
    urls: { "/old": "/new", "/new": "/new" },
  },
  {
    name: "a value that the path would change stays",
    lowercase: true,
    extensions: ["html"],
    routes: [grails, to("/get", "/files/x/:f")],
    urls: { "/a/b?id=X": "/a/b?id=X", "/a/b?id=x.html": "/a/b?id=x.html", "/get?f=a.html": "/get?f=a.html" },
  },
  {
    name: "include does not hide a variable",
    include: [],
    routes: [{ path: "/products/:id?" }],
    urls: { "/products?id=7&x=1": "/products/7" },
  },
  {
    name: "the last route's include replaces the site's",
    include: [],
    routes: [to("/p.php", "/p/:id"), { path: "/p/:id", include: ["v"] }],
    urls: { "/p.php?id=7&v=2&x=1": "/p/7?v=2" },
  },
  {
    name: "a default goes only if it is the only value",
    defaults: { page: 1 },
    routes: [{ path: "/zero", defaults: { page: 0 } }],
    urls: { "/a?PAGE=1": "/a", "/a?page=1&page=2": "/a?page=1&page=2", "/zero?page=1": "/zero?page=1" },
  },
  {
    name: "a canonical may have a query",
    routes: [to("/p/:id", "/product.php?id=:id")],
    urls: { "/p/a&b?z=1": "/product.php?id=a%26b&z=1" },
  },
  {
    name: "no dot segment is ever built",
    extensions: ["html"],
    routes: [to("/x-:a", "/b/:a")],
    urls: { "/x-..": "/x-..", "/a/...html": "/a/...html", "/a/..;jsessionid=1": "/a/..;jsessionid=1" },
  },
  {
    name: "endings come off until nothing changes",
    extensions: ["html"],
    index_files: ["index.html"],
    urls: { "/a.html.html": "/a", "/a/index.html.html": "/a/", "/index.html": "/" },
  },
  {
    name: "kept escapes survive a move",
    escapes: "keep",
    routes: [to("/thé/p:x", "/caf%c3%a9/:x")],
    urls: { "/th%c3%a9/%70%7e%c3%a9?q=%c3": "/caf%c3%a9/%7e%c3%a9?q=%c3" },
  },
  {
    name: "a cycle that only some URLs meet",
    routes: [to("/a/:x", "/b/:x", { where: { x: "z" } }), to("/b/:x", "/a/:x")],
    urls: { "/a/z": null, "/b/y": "/a/y" },
  },
  {
    name: "a dropped parameter can let a route match",
    include: [],
    index_files: ["index"],
    routes: [to("/docs", "/d/:id?")],
    urls: { "/docs?id=index": "/d" },
  },
  {
    name: "slashes merge before matching, and in the base",
    site: `${site}/docs`,
    merge_slashes: true,
    routes: [to("/a/:x", "/b/:x")],
    urls: { "//docs//a///1": "/docs/b/1", "/docs/c//": "/docs/c/", "/docs/c/%2F/d": "/docs/c/%2F/d" },
  },
  {
    name: "a route's existing only marks where it applies",
    routes: [
      { path: "/blog/:slug", existing: "keep" },
      { path: "/shop/", existing: "replace" },
    ],
    urls: { "/blog/a/": "/blog/a/", "/blog/a": "/blog/a", "/shop": "/shop" },
  },
  {
    name: "the www twin is the site's own host",
    site: `${site}/docs`,
    urls: { "https://www.example.com/pricing": null },
  },
])("$name", ({ name, urls, ...settings }) => {
  const resolve = createResolver({ site, ...settings });
  const found = Object.keys(urls).map((url) => [url, resolve(url).canonical?.slice(site.length) ?? null]);
  expect(Object.fromEntries(found)).toEqual(urls);
});

test("a decision names its routes, and what became of each parameter", () => {
  const routes = [grails, { path: "/m/:id", params: { controller: "a", action: "b" }, include: ["k"] }];
  const resolve = createResolver({ site, routes, exclude: ["e"], defaults: { d: 1 } });
  expect(resolve("/a/b?id=7&e=1&d=1&gclid=1&x=1&p=1&k=1", { exclude: ["p"] })).toEqual({
    canonical: `${site}/m/7?k=1`,
    reason: "route",
    routes: [grails.path, "/m/:id"],
    parameters: expect.toSatisfy(
      (list) =>
        list
          .map(({ name, why }) => `${name}:${why}`)
          .sort()
          .join() === "d:defaults,e:exclude,gclid:tracking,id:variable,p:page-exclude,x:include",
    ),
  });
});

test.each([
  { url: "/p/tea/7", routes: [to("/p/:slug/:id", "/p/-/:id")], name: "slug", why: "unused" },
  {
    url: "/a/b/7",
    routes: [grails, { path: "/m", params: { controller: "a", action: "b" }, include: [] }],
    name: "id",
    why: "include",
  },
])("a dropped variable is listed once: $url", ({ url, routes, name, why }) => {
  expect(createResolver({ site, routes })(url).parameters).toEqual([{ name, change: "dropped", why }]);
});

test("a URL over the limit gets no canonical, and text that is no URL an error", () => {
  const resolve = createResolver({ site });
  expect(resolve(`/${"a".repeat(16_384)}`)).toMatchObject({ canonical: null, reason: "url-too-long" });
  expect(() => resolve("example.com/a")).toThrow('Start it with "/" or "https://"');
});
