/** Single checks on literal snapshots: where each is given, and where it must not be. */
import { describe, expect, test } from "vitest";
import { likelyOriginal } from "../../src/cli/analyse/original.ts";
import { findingsIn, noticesIn } from "../../src/cli/checks/finding.ts";
import { alternate, NOINDEX, SHELL } from "../support/audits.js";
import { canonical, links } from "../support/sites.js";
import { about, found, HOST, redirect, sitemapOf, snapshot } from "../support/snapshots.js";

describe("wrong-site", () => {
  const STAGING = "http://127.0.0.1:8080";
  test.for([
    { named: "http://localhost:3000", isWrong: true },
    { named: "http://10.0.0.7", isWrong: true },
    { named: "http://[::1]", isWrong: true },
    { named: "http://example.com", isWrong: false },
    { named: STAGING, isWrong: false },
    { site: HOST, named: "http://localhost:3000", isWrong: true },
    { site: HOST, named: "http://example.com", isWrong: true },
    { site: HOST, named: "https://www.example.com", isWrong: true },
    { site: HOST, named: "https://example.com:8443", isWrong: true },
    { site: HOST, named: HOST, isWrong: false },
    { site: HOST, named: STAGING, isWrong: false },
    { site: HOST, named: "https://shop.example.com", isWrong: false },
    { site: HOST, named: "https://example.org", isWrong: false },
    { host: HOST, named: "http://example.com", isWrong: true },
    { host: "http://example.com", named: HOST, isWrong: false },
    { host: HOST, named: "https://www.example.com", isWrong: false },
  ])("%j", ({ host = STAGING, site, named, isWrong }) => {
    const pages = { "/a": about("a", undefined, canonical(`${named}/a`)) };
    expect(found(snapshot(pages, { host, site }))).toEqual(isWrong ? ["wrong-site /a"] : []);
  });
});

describe("server-error", () => {
  const home = (...paths) => about("home", "/", "", links(paths));

  test("is not given for a URL that only a canonical names", () => {
    const pages = { "/": home("/a"), "/a": about("a", "/down"), "/down": { status: 500 } };
    expect(found(snapshot(pages))).toEqual(["target-error /a"]);
  });

  test("is given behind a redirect, where a canonical names the URL too", () => {
    const pages = {
      "/": home("/old", "/a"),
      "/old": redirect("/new"),
      "/new": { status: 500 },
      "/a": about("a", "/new"),
    };
    expect(findingsIn(snapshot(pages))).toMatchObject([
      { code: "target-error" },
      { code: "server-error", message: expect.stringContaining("/old redirects to it") },
    ]);
  });
});

test("a challenge to the crawler is no fault of the page, its canonical or the sitemap", () => {
  const challenge = { status: 503, headers: { "cf-mitigated": "challenge" } };
  const pages = { "/a": about("a", "/b"), "/b": challenge, "/c": about("c", "/c") };
  expect(found(snapshot(pages, { sitemaps: sitemapOf(["/b"]) }))).toEqual([]);
});

test("hreflang-mismatch: a listed page that names another language's, but not a duplicate that names its own", () => {
  const all = alternate("en", "/en") + alternate("de", "/de") + alternate("x-default", "/any");
  const page = about("same", "/en", all);
  expect(findingsIn(snapshot({ "/en": page, "/en?ref=a": page, "/any": page, "/de": page }))).toMatchObject([
    {
      code: "hreflang-mismatch",
      url: `${HOST}/de`,
      message: expect.stringContaining('lists this page for "de"'),
    },
    {
      code: "hreflang-mismatch",
      url: `${HOST}/en`,
      message: expect.stringContaining("Make it its own canonical"),
    },
  ]);
});

describe("hreflang-broken", () => {
  const both = alternate("en", "/en") + alternate("de", "/de");
  const faults = (de, fields) =>
    findingsIn(snapshot({ "/en": about("en", "/en", both), ...(de && { "/de": de }) }, fields))
      .filter(({ code }) => code === "hreflang-broken")
      .map(({ url, detail }) => `${url.replace(HOST, "")} ${detail.replace(/.*which /, "")}`);

  test.for([
    { de: about("de", "/de"), fault: "does not link back" },
    { de: about("de", "/de", alternate("de", "/de")), fault: "does not link back" },
    { de: { status: 404 }, fault: "answers 404" },
    { de: { status: 500 }, fault: "answers 500" },
    { de: about("de", "/de", both + NOINDEX), fault: "is noindex" },
  ])("an alternate that $fault", ({ de, fault }) => expect(faults(de)).toEqual([`/en ${fault}`]));

  test.for([
    { name: "links back", de: about("de", "/de", both) },
    {
      name: "links back in its Link header",
      de: { headers: { link: `<${HOST}/en>; rel="alternate"; hreflang="en"` }, body: about("de", "/de") },
    },
    {
      name: "has its hreflang in the sitemap",
      de: about("de", "/de"),
      fields: { sitemaps: sitemapOf(["/de"], { withHreflang: new Set([`${HOST}/de`]) }) },
    },
    { name: "was not fetched" },
    { name: "refused the crawler", de: { status: 403 } },
    { name: "is a shell whose head was not seen", de: SHELL },
  ])("not for an alternate that $name", ({ de, fields }) => expect(faults(de, fields)).toEqual([]));
});

describe("extra-parameter", () => {
  const frozen = about("whisk", "/whisk/?junk=true");

  test("a canonical that a page cache stored with a visitor's parameter", () => {
    const pages = { "/whisk/": frozen, "/whisk/?junk=true": frozen, "/old-whisk": frozen };
    expect(found(snapshot(pages))).toEqual(["extra-parameter /old-whisk", "extra-parameter /whisk/"]);
  });

  test.for([
    {
      name: "other values select other pages",
      pages: {
        "/wiki.php": about("start", "/wiki.php?id=start"),
        "/wiki.php?id=start": about("start", "/wiki.php?id=start"),
        "/wiki.php?id=tea": about("tea", "/wiki.php?id=tea"),
      },
    },
    {
      name: "it selects the page on another path",
      pages: { "/tea": about("tea", "/product?id=7"), "/product?id=7": about("tea", "/product?id=7") },
    },
    {
      name: "it changes the content",
      pages: {
        "/list": about("list", "/list?all=1"),
        "/list?all=1": about("list", "/list?all=1").replace(
          "</main>",
          "<p>And all the other rows of it.</p></main>",
        ),
      },
    },
  ])("not where $name", ({ pages }) => expect(found(snapshot(pages))).toEqual([]));
});

test("needs-rendering is given once for each URL template", () => {
  const shell = (path) => [path, SHELL.replace("</head>", `${canonical(HOST + path)}</head>`)];
  const findings = findingsIn(
    snapshot(Object.fromEntries(["/app/1", "/app/2", "/app/3", "/shop/1"].map(shell))),
  );
  expect(findings).toMatchObject([
    {
      code: "needs-rendering",
      url: `${HOST}/app/1`,
      message: expect.stringContaining("2 more pages like /app/*"),
    },
    { code: "needs-rendering", url: `${HOST}/shop/1`, standsFor: [] },
  ]);
});

test("outside-head names the fix for Next.js on its pages alone", () => {
  const late = (path, script) => about(path, undefined, "", script + canonical(HOST + path));
  const pages = { "/next": late("/next", "<script>self.__next_f=[]</script>"), "/plain": late("/plain", "") };
  expect(
    findingsIn(snapshot(pages)).map(({ code, message }) => [
      code,
      /htmlLimitedBots.*sync_rendered/.test(message),
    ]),
  ).toEqual([
    ["outside-head", true],
    ["outside-head", false],
  ]);
});

test("a finding names the pages that link to its URL", () => {
  const pages = { "/a": about("a", "/a", "", links(["/bare"])), "/bare": about("bare") };
  expect(findingsIn(snapshot(pages))).toMatchObject([
    { code: "missing", linkedFrom: [`${HOST}/`, `${HOST}/a`] },
  ]);
});

test("header-only offers no setting for a page that the Worker leaves alone", () => {
  const headers = {
    link: `<${HOST}/a>; rel="canonical"`,
    "cache-control": "no-transform",
    "canonical-reason": "route-off",
  };
  const [{ message }] = noticesIn(snapshot({ "/a": { headers, body: about("a") } }, { worker: "preview" }));
  expect(message).toMatch(/leaves these pages alone.*route-off/);
});

describe("link-to-duplicate", () => {
  const notices = (pages) =>
    noticesIn(snapshot(pages)).map(({ code, pattern, urls, linkedFrom }) => [
      code,
      pattern,
      urls.length,
      linkedFrom,
    ]);

  test("groups links to duplicates and redirects by pattern", () => {
    const pages = {
      "/tea/1": about("1", "/tea/1", "", links(["/tea/2?ref=a"])),
      "/tea/2": about("2", "/tea/2"),
      "/tea/1?ref=a": about("1", "/tea/1"),
      "/tea/2?ref=a": about("2", "/tea/2"),
      "/old/1": redirect("/tea/1"),
    };
    expect(notices(pages)).toEqual([
      ["link-to-duplicate", "/tea/*?ref", 2, [`${HOST}/`, `${HOST}/tea/1`]],
      ["link-to-duplicate", "/old/*", 1, [`${HOST}/`]],
    ]);
  });

  test("leaves out links that have no better URL to name", () => {
    const pages = {
      "/list": about("first", "/list"),
      "/list?page=2": about("second", "/list"),
      "/a": about("a", "/gone"),
      "/gone": { status: 404 },
      "/out": redirect("https://example.org/"),
      "/account": redirect("/login"),
    };
    expect(notices(pages)).toEqual([]);
  });
});

test.for([
  { original: "/articles/tea", other: "/print/tea", listed: ["/print/tea"] },
  { original: "/articles/tea", other: "/tea/amp" },
  { original: "/articles/tea", other: "/mobile/tea" },
  { original: "/articles/tea", other: "/embed/tea" },
  { original: "/docs/v10/tea", other: "/docs/v9/tea" },
  { original: "/de/long/tea", other: "/tea", listed: ["/tea"], preferred: ["/de/"] },
])("the original of $original and $other", ({ original, other, listed = [], preferred }) => {
  const pages = {
    "/": about("home", "/", "", links([other])),
    [original]: about("tea"),
    [other]: about("tea"),
  };
  const site = snapshot(pages, { sitemaps: sitemapOf(listed) });
  const copies = [other, original].map((path) => site.pages.get(HOST + path));
  expect(likelyOriginal(site, copies, preferred).page.url).toBe(HOST + original);
});
