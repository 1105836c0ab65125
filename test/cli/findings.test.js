/** The edges of single findings: where each is given, and where it must not be. */
import { expect, test } from "vitest";
import { offSite } from "../../src/cli/audit/page-checks.ts";
import { Scope } from "../../src/cli/url/scope.ts";
import { alternate, audit, NOINDEX, preview, SHELL, xml } from "../support/audits.js";
import { cli, scratch } from "../support/cli.js";
import { article, canonical, framed, links, startPages, startSite, summary } from "../support/sites.js";

test("wrong-site: private hosts and the site's other names, but no other site", async () => {
  const wrong = [
    "http://localhost:3000",
    "http://10.0.0.7",
    "http://[::1]",
    "http://example.com",
    "https://www.example.com",
    "https://example.com:8443",
  ];
  const hosts = [...wrong, "https://example.com", "https://shop.example.com", "https://example.org"];
  const site = await startPages((origin) =>
    Object.fromEntries(
      [...hosts, origin].map((host, n) => [`/${n}`, framed(article(`${n}`), canonical(`${host}/${n}`))]),
    ),
  );
  const expected = wrong.map((_, n) => `wrong-site /${n}`);
  expect(summary((await audit(site, ["--site", "https://example.com"])).json, site)).toEqual(expected);
  expect(summary((await audit(site)).json, site)).toEqual(expected.slice(0, 3));
});

test.for([
  ["https://example.com", "http://example.com/", true],
  ["http://example.com", "https://example.com/", false],
  ["https://example.com", "https://www.example.com/", false],
])("wrong-site without a known site: on %s, %s is wrong: %s", ([given, named, isWrong]) => {
  expect(offSite(named, new Scope(new URL(given), undefined)) !== undefined).toBe(isWrong);
});

test.for([
  ["https://example.com", true],
  ["http://localhost:3000", false],
  ["http://192.168.1.20", false],
])("where all canonicals are on %s, --site is offered: %s", async ([host, isOffered]) => {
  const site = await startPages((origin) => ({
    "/": framed(article("home"), canonical(`${host}/`)),
    "/robots.txt": `Sitemap: ${origin}/sitemap.xml`,
    "/sitemap.xml": xml("urlset", "url", [`${host}/`]),
  }));
  const { stdout } = await cli(scratch(), ["audit", site.url]);
  expect([stdout.includes(`--site ${host}`), stdout.includes("--site")]).toEqual([isOffered, isOffered]);
});

test("sitemap-mismatch: a listed URL that is noindex, an error or forbidden", async () => {
  const site = await startPages(
    (origin) => ({
      "/robots.txt": "User-agent: *\nDisallow: /secret",
      "/sitemap.xml": xml(
        "urlset",
        "url",
        ["/", "/hidden", "/gone", "/down", "/secret"].map((path) => origin + path),
      ),
      "/hidden": framed(article("hidden"), NOINDEX),
      "/down": { status: 502 },
    }),
    () => false,
  );
  expect(summary((await audit(site)).json, site)).toEqual([
    "server-error /down",
    ...["/down", "/gone", "/hidden", "/secret"].map((path) => `sitemap-mismatch ${path}`),
  ]);
});

test("target-blocked: also a canonical that is forbidden to Google alone", async () => {
  const site = await startPages((origin) => ({
    "/robots.txt": "User-agent: Googlebot\nDisallow: /original",
    "/copy": framed(article("one"), canonical(`${origin}/original`)),
    "/original": framed(article("one"), canonical(`${origin}/original`)),
  }));
  expect(summary((await audit(site)).json, site)).toEqual(["target-blocked /copy"]);
});

test("server-error: not for a URL that only a canonical names", async () => {
  const site = await startPages(
    (origin) => ({ "/a": framed(article("a"), canonical(`${origin}/down`)), "/down": { status: 500 } }),
    (path) => path === "/a",
  );
  expect(summary((await audit(site)).json, site)).toEqual(["target-error /a"]);
});

test("server-error: the Worker's own answer comes with its explanation, in inspect too", async () => {
  const site = await startPages(() => ({
    "/loop": { status: 301, headers: { location: "https://example.com/loop" } },
  }));
  const { json } = await preview(site, "");
  expect(json.findings).toMatchObject([
    { code: "server-error", message: expect.stringContaining("redirect-loop: The origin redirects") },
  ]);

  const deployed = await startSite(() => ({
    status: 502,
    headers: { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" },
    body: "redirect-loop: The origin redirects this URL to itself.\n",
  }));
  expect(await cli(scratch(), ["inspect", deployed.url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("redirects this URL to itself"),
  });
});

test("hreflang-mismatch: a listed page that names another language's, but not a copy that names its own", async () => {
  const site = await startPages((origin) => {
    const both =
      alternate("en", `${origin}/en`) +
      alternate("de", `${origin}/de`) +
      alternate("x-default", `${origin}/any`);
    const to = (path, head = both) => framed(article("same"), canonical(origin + path) + head);
    return { "/en": to("/en"), "/en?ref=a": to("/en"), "/any": to("/en"), "/de": to("/en") };
  });
  const { findings } = (await audit(site)).json;
  expect(summary({ findings }, site)).toEqual(["hreflang-mismatch /de", "hreflang-mismatch /en"]);
  expect(findings[0].message).toContain('lists this page for "de"');
  expect(findings[1].message).toContain("Make it its own canonical");
});

test("tracking-kept: one page of each kind is tried, and a few dozen at most", async () => {
  const paths = Array.from(
    { length: 150 },
    (_, n) => `/list?k${"abcdefghij"[n % 10]}${"abcde"[Math.floor(n / 30)]}=${n}`,
  );
  const site = await startSite(({ href, pathname, searchParams }) => {
    if (pathname === "/")
      return framed(
        article("home") + links([...paths, "/p/1", "/p/2", "/p/3", "/p/4"]),
        canonical(`${site.url}/`),
      );
    const [id] = searchParams.values();
    return /^\/(?:list|p\/)/.test(pathname)
      ? framed(article(pathname + id), canonical(href.replaceAll("&", "&amp;")))
      : undefined;
  });
  const { json } = await audit(site, ["--max-variants", "1000"]);
  expect(summary(json, site).filter((line) => line.includes("/p/"))).toEqual(["tracking-kept /p/1"]);
  expect(new Set(site.asked().filter((path) => path.includes("utm_"))).size).toBe(30);
  expect(json.pages).toBe(155);
});

test("tracking-kept: also a page that only a tracked link leads to", async () => {
  const site = await startPages((origin) => ({
    "/sale?utm_medium=menu": framed(article("sale"), canonical(`${origin}/sale?utm_medium=menu`)),
  }));
  expect(summary((await audit(site)).json, site)).toEqual(["tracking-kept /sale?utm_medium=menu"]);
});

test("sitemap-mismatch: a listed URL that gives no answer", async () => {
  const site = await startSite(({ origin, pathname }, _request, response) => {
    if (pathname === "/dead") return void response.destroy();
    if (pathname === "/sitemap.xml") return xml("urlset", "url", [`${origin}/dead`]);
    return pathname === "/" ? framed(article("home"), canonical(`${origin}/`)) : undefined;
  });
  expect(summary((await audit(site)).json, site)).toEqual(["sitemap-mismatch /dead"]);
});

test("server-error: also behind a redirect, where a canonical names it too", async () => {
  const site = await startPages(
    (origin) => ({
      "/old": { status: 301, headers: { location: "/new" } },
      "/new": { status: 500 },
      "/copy": framed(article("copy"), canonical(`${origin}/new`)),
    }),
    (path) => path !== "/new",
  );
  const { json } = await audit(site);
  expect(summary(json, site)).toEqual(["server-error /new", "target-error /copy"]);
  expect(json.findings[1].message).toContain("/old redirects to it");
});

test("needs-rendering: also under sync_rendered, where a policy keeps its script out", async () => {
  const body = framed(`${article("app")}<script src="/_next/static/a.js"></script>`);
  const site = await startPages(() => ({
    "/open/1": body.replace("<p>", "<p>Another page. "),
    "/strict/1": { headers: { "content-security-policy": "script-src 'self'" }, body },
  }));
  const found = (await preview(site, "sync_rendered = true")).json.findings.filter(
    ({ code }) => code === "needs-rendering",
  );
  expect(found).toMatchObject([
    { url: `${site.url}/strict/1`, message: expect.stringContaining("left out the script") },
  ]);
});

test("a stub that refreshes at once is a redirect", async () => {
  const stub =
    '<!doctype html><meta http-equiv="refresh" content="0; url=/new"><p>This page has moved to another place.</p>';
  const site = await startPages(
    (origin) => ({
      "/old": stub,
      "/older": stub,
      "/new": framed(article("new"), canonical(`${origin}/new`)),
      "/a": framed(article("a"), canonical(`${origin}/old`)),
    }),
    (path) => path !== "/new",
  );
  expect(summary((await audit(site)).json, site)).toEqual(["target-redirects /a"]);
  expect((await preview(site, "")).json.changes.filter(({ to }) => to.endsWith("/new"))).toHaveLength(1);
  expect((await cli(scratch(), ["inspect", `${site.url}/old`, "--json"])).json.url).toBe(`${site.url}/new`);
});

test("needs-rendering: once for each kind of shell", async () => {
  const site = await startPages((origin) =>
    Object.fromEntries(
      [1, 2, 3].map((n) => [
        `/app/${n}`,
        SHELL.replace("</head>", `${canonical(`${origin}/app/${n}`)}</head>`),
      ]),
    ),
  );
  const { code, json } = await audit(site);
  expect([code, summary(json, site)]).toEqual([1, ["needs-rendering /app/1"]]);
  expect(json.coverage).toMatchObject({ complete: false, judged: 1, partlyJudged: 3 });
});

const NEXT = '<script src="/_next/static/chunks/main.js" async></script><script>self.__next_f=[]</script>';

test("needs-rendering: where the preview changes a page that hydrates, unless sync_rendered is on", async () => {
  const site = await startPages(() => ({
    "/same": framed(article("same") + NEXT, canonical("https://example.com/same")),
    "/p/1": framed(article("1") + NEXT, canonical("https://example.com/")),
    "/p/2": framed(article("2") + NEXT),
  }));
  expect(summary((await preview(site, "")).json, site)).toEqual(["needs-rendering /p/1"]);
  expect((await preview(site, "sync_rendered = true")).json.findings).toEqual([]);
});

test("outside-head names Next.js's own fix on its pages alone", async () => {
  const site = await startPages((origin) => ({
    "/next": framed(article("next") + NEXT + canonical(`${origin}/next`)),
    "/plain": framed(article("plain") + canonical(`${origin}/plain`)),
  }));
  const { findings } = (await audit(site)).json;
  expect(findings.map(({ code, message }) => [code, /htmlLimitedBots.*sync_rendered/.test(message)])).toEqual(
    [
      ["outside-head", true],
      ["outside-head", false],
    ],
  );
});
