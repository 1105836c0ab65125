import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CODES } from "../../src/cli/checks/registry.ts";
import { alternate, audit, NOINDEX, SHELL, xml } from "../support/audits.js";
import { scratch, wranglerToml } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages, startSite, summary } from "../support/sites.js";

function soundPages(origin) {
  const own = (path, more = "") => framed(article(path), canonical(origin + path) + more);
  const regions = alternate("en-US", `${origin}/us`) + alternate("en-GB", `${origin}/gb`);
  return {
    "/sound": {
      headers: { link: `<${origin}/sound>; rel="canonical"` },
      body: own("/sound", `<meta property="og:url" content="${origin}/sound">`),
    },
    "/sound?ref=a": own("/sound"),
    "/sound?ref=b": own("/sound"),
    "/caf%C3%A9": framed(article("café"), canonical(`${origin}/caf%c3%a9`)),
    "/private": framed(article("private"), NOINDEX),
    "/us": framed(article("english"), canonical(`${origin}/us`) + regions),
    "/gb": framed(article("english"), canonical(`${origin}/gb`) + regions),
    "/all": framed(article("part 1") + article("part 2"), canonical(`${origin}/all`)),
    "/all?part=2": framed(article("part 2"), canonical(`${origin}/all`)),
    "/client": framed(article("client"), canonical("https://partner.example.org/client")),
    "/manual.pdf": { headers: { "content-type": "application/pdf" }, body: "%PDF" },
    "/moved": { status: 301, headers: { location: "/sound" } },
    "/gone": { status: 404 },
  };
}

test("a correct site has no finding", async () => {
  const site = await startPages(soundPages);
  const { code, json } = await audit(site);
  expect([code, summary(json, site), json.pages]).toEqual([0, [], 14]);
  expect(json.unchecked).toEqual([
    {
      url: `${site.url}/client`,
      canonical: "https://partner.example.org/client",
      why: "it is on another host",
    },
  ]);
  expect(json.canonicals[0]).toEqual({
    canonical: `${site.url}/sound`,
    urls: ["", "?ref=a", "?ref=b"].map((query) => `${site.url}/sound${query}`),
  });
});

test("every code that needs no browser is planted once, and exactly those are found", async () => {
  const unlinked = /\.(txt|xml|gz)$|^\/(listed|chain\/|target)|utm_/;
  const site = await startPages(
    (origin) => {
      const to = (topic, path, more = "") => framed(article(topic), canonical(origin + path) + more);
      return {
        ...soundPages(origin),
        "/missing": framed(article("missing")),
        "/multiple": to("multiple", "/multiple", canonical(`${origin}/multiple`)),
        "/conflicting": {
          headers: { link: `<${origin}/sound>; rel=canonical` },
          body: to("conflicting", "/conflicting"),
        },
        "/outside-head": framed(article("outside"), `<img src="/px">${canonical(`${origin}/outside-head`)}`),
        "/relative": framed(article("relative"), canonical("/relative")),
        "/fragment": to("fragment", "/fragment#top"),
        "/invalid-attribute": framed(
          article("invalid"),
          `<link rel="canonical" media="print" href="${origin}/invalid-attribute">`,
        ),
        "/to-error": to("error", "/target-gone"),
        "/to-redirect": to("/sound", "/moved"),
        "/to-noindex": to("private", "/private"),
        "/chain": to("chain", "/chain/2"),
        "/chain/2": to("chain", "/chain/3"),
        "/chain/3": to("chain", "/chain/3"),
        "/og": to("og", "/og", `<meta property="og:url" content="${origin}/og?x=1">`),
        "/de": to("de", "/de", alternate("de", `${origin}/de`) + alternate("en", `${origin}/sound?ref=a`)),
        "/fr": to("fr", "/fr", alternate("fr", `${origin}/fr?x=1`)),
        "/es": to("es", "/es", alternate("es", `${origin}/es`) + alternate("en", `${origin}/sound`)),
        "/whisk": to("whisk", "/whisk?junk=1"),
        "/whisk?junk=1": to("whisk", "/whisk?junk=1"),
        "/list": to("page 1", "/list"),
        "/list?page=2": to("page 2", "/list"),
        "/copy-a": to("copy", "/copy-a"),
        "/copy-b": to("copy", "/copy-b"),
        "/listed?a=1&b=2": to("/sound", "/sound"),
        "/leak": framed(article("leak"), canonical("http://localhost:3000/leak")),
        "/broken": { status: 500 },
        "/to-blocked": to("blocked", "/target-blocked"),
        "/app": SHELL.replace("</head>", `${canonical(`${origin}/app`)}</head>`),
        "/echo?id=1": to("echo", "/echo?id=1"),
        "/echo?id=1&utm_source=edge-canonical": to("echo", "/echo?id=1&amp;utm_source=edge-canonical"),
        "/robots.txt": `User-agent: *\nDisallow: /target-blocked\nSitemap: ${origin}/index.xml`,
        "/index.xml": xml("sitemapindex", "sitemap", [`${origin}/pages.xml.gz`, `${origin}/lost.xml`]),
        "/pages.xml.gz": {
          headers: { "content-type": "application/gzip" },
          body: gzipSync(xml("urlset", "url", [`${origin}/listed?a=1&b=2`, `${origin}/sound`]).body),
        },
      };
    },
    (path) => !unlinked.test(path),
  );
  const { code, json } = await audit(site);
  expect(summary(json, site)).toEqual([
    "chain /chain",
    "conflicting /conflicting",
    "different-content /list?page=2",
    "duplicate-content /copy-a",
    "duplicate-content /copy-b",
    "extra-parameter /whisk",
    "fragment /fragment",
    "hreflang-broken /es",
    "hreflang-mismatch /de",
    "hreflang-mismatch /fr",
    "invalid-attribute /invalid-attribute",
    "missing /missing",
    "multiple /multiple",
    "needs-rendering /app",
    "og-url-mismatch /og",
    "outside-head /outside-head",
    "relative /relative",
    "server-error /broken",
    "sitemap-mismatch /listed?a=1&b=2",
    "sitemap-unreadable /lost.xml",
    "target-blocked /to-blocked",
    "target-error /to-error",
    "target-noindex /to-noindex",
    "target-redirects /to-redirect",
    "tracking-kept /echo?id=1",
    "wrong-site /leak",
  ]);
  expect([code, new Set(json.findings.map((finding) => finding.code))]).toEqual([
    1,
    new Set(Object.keys(CODES).filter((name) => !["breaks-page", "changed-by-script"].includes(name))),
  ]);
});

test("on staging, the site's URLs are checked against the given host", async () => {
  const site = await startSite(
    ({ pathname }) =>
      ({
        "/": framed(article("home") + links(["https://example.com/a"]), canonical("https://example.com/")),
        "/a": framed(article("a"), canonical("https://example.com/gone")),
      })[pathname],
  );
  expect(summary((await audit(site, [], scratch({ "wrangler.toml": wranglerToml() }))).json, site)).toEqual([
    "target-error /a",
  ]);
  expect(summary((await audit(site, ["--site", "https://example.com"])).json, site)).toEqual([
    "target-error /a",
  ]);
  expect((await audit(site)).json).toMatchObject({
    findings: [],
    unchecked: [{ canonical: "https://example.com/" }],
  });
});

test("--preview crawls through the Worker, and lists what would change", async () => {
  const site = await startSite(
    ({ pathname, search }) =>
      ({
        "/": framed(
          article("home") + links(["/list", "/list?page=2", "/old", "/moved"]),
          canonical("https://example.com/"),
        ),
        "/list": framed(article(`list${search}`)),
        "/old": framed(article("old"), canonical("/wrong")),
        "/moved": { status: 302, headers: { location: `${site.url}/old` } },
      })[pathname],
  );
  const folder = scratch({
    "wrangler.toml": wranglerToml('exclude = ["page"]\norigin = "http://127.0.0.1:1"'),
  });
  const { json } = await audit(site, ["--preview"], folder);
  expect(summary(json, site)).toEqual(["different-content /list?page=2"]);
  expect(json.changes).toEqual([
    { url: `${site.url}/list`, from: null, to: "https://example.com/list", hostOnly: false },
    { url: `${site.url}/list?page=2`, from: null, to: "https://example.com/list", hostOnly: false },
    {
      url: `${site.url}/old`,
      from: "https://example.com/wrong",
      to: "https://example.com/old",
      hostOnly: false,
    },
  ]);
  expect(site.asked().filter((path) => path === "/old")).toHaveLength(1);
});

test("crawled text stays text in the terminal and in CSV", async () => {
  const site = await startPages(() => ({
    "/a": framed(article("a"), canonical("=1+1,&quot;\x1b[2J\u009b\u202e\n@x")),
  }));
  const folder = scratch();
  const { stdout } = await inProcess(folder, ["audit", site.url, "--csv", "out.csv"]);
  expect(stdout).toContain("\\u001b[2J\\u009b\\u202e");
  expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  const rows = readFileSync(join(folder, "out.csv"), "utf8").trim().split(/\r?\n/);
  expect(rows.map((row) => row.split(",")[0])).toEqual(["code", "target-error", "relative"]);
});

test("inspect shows the head as a browser builds it, and what ended it", async () => {
  const head = `${alternate("de", "/de")}<meta property="og:url" content="/b">\n<div id="chat"></div>${canonical("/a")}`;
  const site = await startPages((origin) => ({
    ...soundPages(origin),
    "/a": { headers: { link: "</x.css>; rel=preload", "x-robots-tag": "nofollow" }, body: framed("", head) },
  }));
  const { code, json } = await inProcess(scratch(), ["inspect", `${site.url}/a`, "--json"]);
  expect([code, site.asked()]).toEqual([1, ["/a"]]);
  expect(json).toMatchObject({
    canonical: null,
    links: [{ place: "body", href: "/a" }],
    headEnded: { line: 2, by: '<div id="chat">', withoutScripting: false },
    linkHeader: "</x.css>; rel=preload",
    robots: ["nofollow"],
    ogUrls: [`${site.url}/b`],
    hreflang: [{ language: "de", url: `${site.url}/de` }],
    findings: [{ code: "outside-head" }],
  });
  expect(await inProcess(scratch(), ["inspect", `${site.url}/moved`])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Verdict: sound: the page is its own canonical"),
  });
  expect(await inProcess(scratch(), ["inspect", `${site.url}/gone`])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("answers 404"),
  });
});
