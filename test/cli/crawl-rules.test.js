/** Which URLs the crawler follows, and which it leaves alone. */
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { RobotsTxt } from "../../src/cli/fetch/robots-txt.ts";
import { SkipPatterns } from "../../src/cli/url/skip-patterns.ts";
import { sideEffectOf } from "../../src/cli/url/unsafe.ts";
import { cli, scratch } from "../support/cli.js";
import { crawled, served, skips } from "../support/crawled.js";
import { page } from "../support/http.js";
import { article, canonical, links, startPages, startSite } from "../support/sites.js";

const urlOf = (path) => new URL(`https://example.com${path}`);
const robots = (rules) => `<meta name="robots" content="${rules}">`;
const nofollow = (paths) => links(paths).replaceAll("<a ", '<a rel="ugc NoFollow" ');

/** Every other path is a page without links. */
const startOpen = (pages) =>
  startSite(
    ({ origin, pathname, search }) =>
      pages(origin)[pathname + search] ?? (/\.(txt|xml)$/.test(pathname) ? undefined : page()),
  );

test("nofollow is heeded, unless a plain link, a sitemap, a canonical or the user calls for the URL", async () => {
  const site = await startOpen((origin) => ({
    "/": page("", nofollow(["/marked", "/listed", "/named", "/linked"]) + links(["/closed", "/open"])),
    "/closed": page(robots("nofollow") + canonical("/named"), links(["/behind"])),
    "/open": page('<link rel="amphtml" href="/amp">', links(["/linked", "/linked", "/open"])),
    "/sitemap.xml": `${origin}/listed`,
  }));
  const crawl = await crawled(site);
  expect(served(crawl)).toEqual(["/", "/amp", "/closed", "/linked", "/listed", "/named", "/open"]);
  expect(skips(crawl)).toEqual({ "/marked": "rule nofollow", "/behind": "rule nofollow" });
  const linksTo = (path) => crawl.inbound.get(site.url + path);
  expect(["/linked", "/open", "/"].map((path) => linksTo(path)?.count ?? 0)).toEqual([2, 1, 0]);
  expect(linksTo("/behind").from).toEqual([`${site.url}/closed`]);
  expect(served(await crawled(site, { followNofollow: true }))).toHaveLength(9);
});

test("a first page that is nofollow gets a note", async () => {
  const site = await startOpen(() => ({ "/": page(robots("none"), links(["/a"])) }));
  expect((await crawled(site)).notes).toEqual([expect.stringContaining("--follow-nofollow")]);
});

test("the links of noindex pages come last", async () => {
  const chain = Object.fromEntries([1, 2, 3, 4].map((n) => [`/p${n}`, page("", links([`/p${n + 1}`]))]));
  const site = await startOpen(() => ({
    "/": page("", links(["/search", "/p1"])),
    "/search": page(robots("noindex"), links(["/x", "/y", "/p4"])),
    ...chain,
  }));
  const crawl = await crawled(site, { maxPages: 8 });
  expect([site.asked().at(-1), skips(crawl)]).toEqual(["/x", { "/y": "limit max-pages" }]);
});

test("a stub that refreshes at once is followed, at the start too", async () => {
  const stub = (to) => page(`<meta http-equiv="refresh" content="0; url=${to}">`);
  const site = await startOpen(() => ({
    "/": stub("/en/"),
    "/en/": page("", links(["/old"])),
    "/old": stub("/new"),
  }));
  expect(served(await crawled(site))).toEqual(["/", "/en/", "/new", "/old"]);
});

test.each([
  "/logout",
  "/users/sign_out",
  "/Account/LogOff",
  "/signout.asp",
  "/wp-login.php?action=logout&_wpnonce=1a",
  "/w/index.php?title=Special:UserLogout",
  "/wiki/Special:UserLogout",
  "/index.php?route=account/logout",
  "/?mylogout=",
  "/shop/?add-to-cart=12",
  "/cart/add?id=3",
  "/checkout/cart/add/uenc/abc/product/4/",
  "/basket.php?action=add&id=3",
  "/posts/12/delete",
  "/delete.php?id=3",
  "/account/delete",
  "/index.php?title=A&action=delete",
  "/newsletter/unsubscribe",
  "/a?unsubscribe=me",
  "/email/opt-out?id=3",
  "/mail.php?action=optout",
  "/like?post=3&_wpnonce=1a",
  "/doku.php?do=revert&sectok=1a",
  "/index.php?action=watch&token=1a",
  "/support/logout",
  "/session/destroy",
  "/cerrar-sesion",
  "/?q=user/logout",
  "/empty-cart",
  "/buy-now?product=3",
  "/delete_product.php?id=3",
  "/admin/delete-page/about",
  "/notes/shopping/delete",
  "/blog/12/delete",
  "/blog/delete/12",
  "/list.php?action=del&n=3",
  "/news/unsubscribe?user=3",
  "/wp-admin/post-new.php",
  "/doku.php?id=start&do=edit",
])("%s is unsafe", (path) => {
  expect(sideEffectOf(urlOf(path))).toBeDefined();
});

test.each([
  "/blog/how-to-log-out-of-everything",
  "/catalog-outlet",
  "/design-office",
  "/blog/how-to-delete-a-file",
  "/docs/sql/delete",
  "/wiki/Deleted_scenes",
  "/why-readers-unsubscribe-from-us",
  "/?annonce=12",
  "/search?q=logout",
  "/list?token=page2",
  "/cart",
  "/login",
  "/100%",
  "/how-to-delete-files",
  "/how-to-logout",
  "/project-sign-off",
  "/help/delete-account",
  "/help/unsubscribe",
  "/privacy/opt-out",
  "/docs/delete/overview",
  "/sql/delete?utm_source=a",
  "/trash/pickup-days",
  "/tag/trash/page/2",
  "/2024/05/remove-stains",
  "/remove-background?lang=de",
  "/buy-now",
  "/a?utm_campaign=logout",
])("%s is a page", (path) => {
  expect(sideEffectOf(urlOf(path))).toBeUndefined();
});

test.each([
  ["/admin/*", "/admin/users?page=2", true],
  ["/admin/*", "/shop/admin/users", false],
  ["/admin", "/administration", false],
  ["*.pdf", "/a.pdf?v=2", true],
  ["*?*sort=*", "/shop?page=2&sort=price", true],
  ["/a.b", "/axb", false],
  ["/a*a", "/a", false],
  ["/thé/*", "/th%C3%A9/vert", true],
  ["https://example.com/a/*", "/a/b", true],
])("--skip %s on %s: %s", (pattern, path, matches) => {
  expect(new SkipPatterns([pattern]).match(urlOf(path)) !== undefined).toBe(matches);
});

test("an unsafe or skipped URL is never fetched, whatever names it", async () => {
  const site = await startOpen((origin) => ({
    "/": page(canonical("/private/a"), links(["/logout", "/go", "/private/b"])),
    "/go": { status: 302, headers: { location: "/?add-to-cart=1" } },
    "/sitemap.xml": `${origin}/private/c`,
  }));
  const crawl = await crawled(site, { skip: ["/private/*", "/typo"] });
  expect(await crawl.fetch(`${site.url}/logout`)).toBeUndefined();
  expect(site.asked().sort()).toEqual(["/", "/go", "/robots.txt", "/sitemap.xml"]);
  expect(skips(crawl)).toEqual({
    "/logout": "rule unsafe",
    "/?add-to-cart=1": "rule unsafe",
    "/private/a": "rule skip",
    "/private/b": "rule skip",
    "/private/c": "rule skip",
  });
  expect(crawl.notes).toEqual(['--skip "/typo" matched no URL.']);
});

test("a sitemap's URL that looks like an action gets a note", async () => {
  const site = await startOpen((origin) => ({ "/sitemap.xml": `${origin}/unsubscribe` }));
  expect((await crawled(site)).notes).toEqual([
    expect.stringContaining(`1 URL of the sitemap, such as ${site.url}/unsubscribe`),
  ]);
});

test("pages are found behind frames, noscript, a slow refresh, and names that look like files", async () => {
  const site = await startOpen(() => ({
    "/": page(
      '<meta http-equiv="refresh" content="5; url=/frames">',
      `<noscript>${links(["/page/2"]) + nofollow(["/trap"])}</noscript>${links(["/tags/node.js", "/wiki/File:Cup.png", "/cup.png"])}`,
    ),
    "/frames": '<frameset><frame src="/menu"></frameset>',
  }));
  expect(served(await crawled(site))).toEqual([
    "/",
    "/frames",
    "/menu",
    "/page/2",
    "/tags/node.js",
    "/wiki/File:Cup.png",
  ]);
});

test("a manual's untranslated copies are crawled whole", async () => {
  const names = [..."abcdefghijklmnopqrstuvwxyz"];
  const site = await startSite(({ pathname }) => {
    if (pathname === "/")
      return page("", links(["en", "de", "fr"].map((lang) => `/manual/${lang}/mod/a.html`)));
    const name = /(\w)\.html$/.exec(pathname)?.[1];
    return name && page("", article(name) + links([`${names[names.indexOf(name) + 1] ?? "a"}.html`]));
  });
  const crawl = await crawled(site, { concurrency: 1 });
  expect([served(crawl).length, skips(crawl)]).toEqual([1 + 3 * 26, {}]);
});

test("a link from a page with new text counts, although a page with none had it first", async () => {
  const linked = await startOpen(() => ({
    "/": page("", article("home") + links(["/a?copy", "/b?new"])),
    "/a?copy": page("", article("home") + links(["/a?real", "/a?other"])),
    "/b?new": page("", article("new") + links(["/a?real"])),
  }));
  expect(skips(await crawled(linked, { maxVariants: 1, concurrency: 1 }))).toEqual({
    "/a?other": "limit max-variants",
  });
});

test("a sitemap's URL is fetched at any depth, although the first page links to it", async () => {
  const site = await startOpen((origin) => ({
    "/": page("", links(["/a", "/b"])),
    "/sitemap.xml": `${origin}/a`,
  }));
  expect(skips(await crawled(site, { maxDepth: 0 }))).toEqual({ "/b": "limit max-depth" });
});

test.each(["audit", "suggest"])("%s takes --skip and --follow-nofollow", async (command) => {
  const site = await startOpen(() => ({ "/": page("", links(["/a", "/b"]) + nofollow(["/c"])) }));
  await cli(scratch(), [command, site.url, "--skip", "/a*", "--skip", "/b*", "--follow-nofollow"]);
  expect(["/a", "/b", "/c"].filter((path) => site.asked().includes(path))).toEqual(["/c"]);
  expect(await cli(scratch(), [command, site.url, "--skip", "admin"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('write it as "*admin*"'),
  });
});

test.each([
  ["a misspelt rule", "User-agent: *\nDissallow: /a", true],
  ["no colons", "User-agent *\nDisallow /a", true],
  ["a misspelt agent line", "User agent: *\nDisallow: /a", true],
  ["words behind the star", "User-agent: * everyone\nDisallow: /a", true],
  ["a delay between two agents", "User-agent: *\nCrawl-delay: 1\nUser-agent: other\nDisallow: /a", true],
  ["a lenient Allow", "User-agent: *\nDisallow: /a\nAllow /a", true],
  ["another agent's rule", "User-agent: *\nDisallow:\n\nUser-agent: other\nDisalow: /a", false],
  ["a comment", "User-agent: *\n# Disallow /a", false],
])("robots.txt with %s", (_, rules, forbids) => {
  expect(new RobotsTxt(rules).forbids(urlOf("/a"))).toBe(forbids);
});

test("it says when robots.txt redirects to another host", async () => {
  const other = await startSite(() => "User-agent: *\nDisallow: /");
  const site = await startPages(() => ({
    "/robots.txt": { status: 301, headers: { location: `${other.url}/robots.txt` } },
  }));
  expect((await crawled(site)).notes).toEqual([
    expect.stringContaining(`redirects to ${other.url}/robots.txt, on a host that is not visited`),
  ]);
  expect(other.requests).toEqual([]);
});

test("what still waited when the crawl was stopped is listed", async () => {
  const stop = new AbortController();
  const site = await startSite(({ pathname }) => {
    if (pathname === "/a") stop.abort("interrupted");
    return pathname === "/" ? page("", links(["/a", "/b"])) : undefined;
  });
  const crawl = await crawled(site, { concurrency: 1, signal: stop.signal });
  expect(skips(crawl)).toEqual({ "/a": "limit stopped", "/b": "limit stopped" });
});

test("a script's request gets its answer as it is, and a POST is sent once", async () => {
  const site = await startSite(async (url, request) =>
    url.pathname === "/api" ? { status: 500, body: `${request.method} ${await text(request)}` } : page(),
  );
  const { client } = await crawled(site, { header: ["Cookie: a=1"] });
  const headers = { accept: "application/json", cookie: "b=2" };
  const ask = async (more) =>
    `${(await client.get(`${site.url}/api`, { anyStatus: true, headers, ...more })).body}`;
  expect([await ask({}), await ask({ method: "POST", body: Buffer.from("q") })]).toEqual(["GET ", "POST q"]);
  expect(site.requests.filter(({ url }) => url === "/api")).toMatchObject(
    Array(2).fill({ headers: { accept: "application/json", cookie: "a=1; b=2" } }),
  );
});
