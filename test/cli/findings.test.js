/** Findings that depend on what is gathered. checks.test.js has those that a literal snapshot shows. */
import { expect, test } from "vitest";
import { audit, NOINDEX, preview, xml } from "../support/audits.js";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages, startSite, summary } from "../support/sites.js";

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
  const { stdout } = await inProcess(scratch(), ["audit", site.url]);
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
  expect(await inProcess(scratch(), ["inspect", deployed.url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("redirects this URL to itself"),
  });
});

test("tracking-kept: one page of each URL template is tried, and a few dozen at most", async () => {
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
  expect((await inProcess(scratch(), ["inspect", `${site.url}/old`, "--json"])).json.url).toBe(
    `${site.url}/new`,
  );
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
