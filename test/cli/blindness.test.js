/** A run that did not see the site says so, and one that did is never called blind. */
import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { coverageOf } from "../../src/cli/analyse/coverage.ts";
import { buildReport } from "../../src/cli/audit/report.ts";
import { previewVerdict } from "../../src/cli/report/wording.ts";
import { audit, NOINDEX, SHELL } from "../support/audits.js";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages, startSite } from "../support/sites.js";
import { about, HOST, redirect, sitemapOf, snapshot } from "../support/snapshots.js";

const PATHS = ["/tea", "/cups", "/about", "/blog/first", "/blog/second", "/contact"];
const each = (answer, paths = PATHS) => Object.fromEntries(paths.map((path) => [path, answer(path)]));
const SLUGS = [
  "/how-to-brew",
  "/why-we-love-tea",
  "/this-week",
  "/what-is-a-whisk",
  "/you-asked",
  "/your-cup",
];
const inEnglish = (quote) =>
  `<title>Wait</title>${NOINDEX}<p>We need to check your browser before it gets ${quote}. This is a test that you pass once.`;
const real = (path) => about(path, path);
const checkPage = (head = "", more = "") =>
  `<!doctype html><html><head><title>Einen Moment</title>${head}</head><body><h1>Einen Moment</h1><p>Wir prüfen kurz, ob Sie ein Mensch sind. Danach geht es von selbst weiter. ${more}</p></body></html>`;

test.for([
  { name: "400", pages: each(() => ({ status: 400 })), why: "Most links answer 400" },
  { name: "405", pages: each(() => ({ status: 405 })), why: "Most links answer 405" },
  {
    name: "406",
    pages: { ...each(() => ({ status: 406 })), "/a": real("/a") },
    why: "Most links answer 406",
  },
  {
    name: "a redirect to one page",
    pages: { ...each(() => redirect("/check")), "/check": checkPage() },
    why: "redirect to one page, https://example.com/check",
  },
  {
    name: "a redirect to one page, with the way back in its query",
    pages: {
      ...each((path) => redirect(`/check?back=${path}`)),
      ...each(
        () => checkPage(NOINDEX),
        PATHS.map((path) => `/check?back=${path}`),
      ),
    },
    why: "redirect to one page",
  },
  { name: "a redirect to the home page", pages: each(() => redirect("/")), why: "redirect to one page" },
  {
    name: "a redirect to another host",
    pages: each((path) => redirect(`https://check.example.org/?from=${path}`)),
    why: "redirect to one page",
  },
  { name: "one page", pages: each(() => checkPage()), why: 'the same page, titled "Einen Moment"' },
  { name: "one noindex page", pages: each(() => checkPage(NOINDEX)), why: "one and the same page" },
  {
    name: "one page that quotes the URL and has a request id",
    pages: each((path) => checkPage("", `${path} 1a${randomBytes(8).toString("hex")}`)),
    why: "one and the same page",
  },
  { name: "a firewall's own status", pages: each(() => ({ status: 468 })), why: "Most links answer 468" },
  {
    name: "one page that has words of their paths",
    pages: each(() => inEnglish("there"), SLUGS),
    why: "one and the same page",
  },
  { name: "one page that quotes such paths", pages: each(inEnglish, SLUGS), why: "one and the same page" },
  {
    name: "one page that quotes such URLs",
    pages: each((path) => inEnglish(HOST + path), SLUGS),
    why: "one and the same page",
  },
  {
    name: "one noindex page that has only a script",
    pages: each(() => `<html><head>${NOINDEX}<script src="/check.js"></script></head><body></body></html>`),
    why: "one and the same page",
  },
  ...["/", "/check"].map((path) => ({
    name: `one page whose canonical is ${path}`,
    pages: each(() => checkPage(canonical(HOST + path))),
    why: "one and the same page",
  })),
  {
    name: "one page whose canonical is the URL asked for",
    pages: each((path) => checkPage(canonical(HOST + path))),
    why: "one and the same page",
  },
  {
    name: "a login form that is a page of the site",
    pages: each(() => checkPage(canonical(`${HOST}/login`), '<input type="password">'), [...PATHS, "/login"]),
    why: "one and the same page",
  },
  {
    name: "a challenge",
    pages: each(() => ({ status: 403, headers: { "cf-mitigated": "challenge" } })),
    why: /Cloudflare.*cf-mitigated.*WAF custom rule/,
  },
])("blind: most links give $name", ({ pages, why }) => {
  expect(coverageOf(snapshot(pages))).toMatchObject({ complete: false, blind: [expect.stringMatching(why)] });
});

const QUERIES = PATHS.map((_, n) => `/tea?ref=${n}`);

test.for([
  { name: "most links answer 404", pages: each(() => ({ status: 404 })) },
  { name: "most links answer 410", pages: each(() => ({ status: 410 })) },
  { name: "one link answers 405", pages: { ...each(real), "/api": { status: 405 } } },
  { name: "most links are duplicates by parameter", pages: each(() => real("/tea"), ["/tea", ...QUERIES]) },
  {
    name: "most links redirect by parameter",
    pages: { "/tea": real("/tea"), ...each(() => redirect("/tea"), QUERIES) },
  },
  {
    name: "most links are spellings of one path",
    pages: each(() => real("/tea"), ["/tea", "/tea/", "/Tea", "/tea.html", "/shop/tea"]),
  },
  {
    name: "links redirect to different pages of one script",
    pages: {
      ...each((path) => redirect(`/index.php?p=${path}`)),
      ...each(
        real,
        PATHS.map((path) => `/index.php?p=${path}`),
      ),
    },
  },
  { name: "the site has one page", pages: {} },
  { name: "most links are aliases that name their original", pages: each(() => real("/tea")) },
  {
    name: "the home page is not translated",
    pages: each((path) => about("tea", path), ["/de/", "/fr/", "/it/"]),
  },
  ...["/", "/shop"].map((target) => ({
    name: `the sitemap has many old URLs that redirect to ${target}`,
    pages: {
      "/": about("home", "/", "", links(["/shop"])),
      "/shop": real("/shop"),
      ...each(() => redirect(target)),
    },
    fields: { sitemaps: sitemapOf(PATHS) },
  })),
])("not blind: $name", ({ pages, fields }) => {
  expect(coverageOf(snapshot(pages, fields))).toMatchObject({ complete: true, blind: [] });
});

test.for([
  { name: "shells", pages: each(() => SHELL) },
  {
    name: "several refusals among many pages",
    pages: { ...each(real), ...each(() => ({ status: 406 }), ["/a", "/b", "/c"]) },
  },
])("incomplete, but not blind: $name", ({ pages }) => {
  expect(coverageOf(snapshot(pages))).toMatchObject({ complete: false, blind: [] });
});

test("a firewall that steps in late makes the run incomplete, and fixes nothing", () => {
  const site = snapshot({ ...each(real), ...each(() => checkPage(NOINDEX), ["/a", "/b", "/c"]) });
  expect(buildReport(site, { baseline: [{ code: "missing", url: `${HOST}/a` }] })).toMatchObject({
    coverage: { complete: false, blind: [] },
    notes: [expect.stringMatching(/3 URLs.*one and the same noindex page/)],
    fixed: [],
  });
});

test("a blind run does not advise links to the check page, and counts no changes", () => {
  const report = buildReport(
    snapshot({ ...each(() => redirect("/check")), "/check": checkPage() }, { worker: "preview" }),
  );
  expect([report.notices, previewVerdict(report)]).toEqual([[], ""]);
});

describe("on a live site", () => {
  const verdict = ({ code, json }) => [code, ...json.coverage.blind];

  test.for([
    { name: "answers every URL", answer: () => checkPage("", `Anfrage ${randomBytes(3).toString("hex")}`) },
    { name: "has a word of the first URL", answer: () => checkPage("", "Danke, Ihr Shop"), path: "/shop" },
    {
      name: "every URL redirects to",
      answer: ({ pathname }) => (pathname === "/check" ? checkPage() : redirect("/check")),
    },
  ])("one page that $name is blind, whatever else is found or ignored", async ({ answer, path = "" }) => {
    const site = await startSite(answer);
    for (const args of [[], ["--fail-on", "error", "--ignore", "missing"]])
      expect(verdict(await audit({ url: site.url + path }, args))).toEqual([
        2,
        expect.stringContaining("made-up path"),
      ]);
  });

  test.for([
    { paths: ["/tea"], answer: checkPage(NOINDEX) },
    { paths: ["/tea", "/cups"], answer: checkPage() },
    { paths: ["/?p=1", "/?p=2", "/?p=3"], answer: checkPage(NOINDEX) },
  ])("a check page behind the few links $paths is blind", async ({ paths, answer }) => {
    const site = await startSite(({ origin, pathname, search }) => {
      if (pathname === "/robots.txt") return undefined;
      return pathname + search === "/"
        ? framed(article("home") + links(paths), canonical(`${origin}/`))
        : answer;
    });
    expect(verdict(await audit(site))).toEqual([2, expect.stringContaining("one and the same page")]);
  });

  test("a real site of one page is seen, at no further request", async () => {
    const site = await startPages(() => ({}));
    expect(verdict(await audit(site))).toEqual([0]);
    expect(site.asked().filter((path) => !path.includes("utm_"))).toEqual([
      "/robots.txt",
      "/",
      "/sitemap.xml",
    ]);
  });

  test("a shell at every URL needs rendering, and is not blind", async () => {
    expect(verdict(await audit(await startSite(() => SHELL)))).toEqual([1]);
  });

  test("a nofollow first page is blind, unless its links are followed", async () => {
    const nofollow = '<meta name="robots" content="index, nofollow">';
    const site = await startPages((origin) => ({
      "/": framed(article("home") + links(["/a"]), canonical(`${origin}/`) + nofollow),
      "/a": framed(article("a"), canonical(`${origin}/a`) + nofollow),
    }));
    expect(verdict(await audit(site))).toEqual([2, expect.stringContaining("--follow-nofollow")]);
    const { stdout } = await inProcess(scratch(), ["audit", site.url]);
    expect(stdout.match(/use --follow-nofollow/g)).toHaveLength(1);
    expect(verdict(await audit(site, ["--follow-nofollow"]))).toEqual([0]);
  });

  test.for(["audit", "inspect"])("%s names a challenge on the first page, and no login", async (command) => {
    const site = await startSite(() => ({ status: 403, headers: { "cf-mitigated": "challenge" } }));
    const { code, stderr } = await inProcess(scratch(), [command, site.url]);
    expect([code, /bot challenge.*WAF/.test(stderr), /login/.test(stderr)]).toEqual([2, true, false]);
  });

  test("a server that asks for an hour's wait after the first page leaves no verdict", async () => {
    const site = await startPages(() => ({ "/a": { status: 429, headers: { "retry-after": "3600" } } }));
    const result = await audit(site);
    expect([result.json.stopped, ...verdict(result)]).toEqual([
      "retry-after",
      2,
      expect.stringMatching(/429.*3600/),
    ]);
  });

  test("a page whose compressed body is cut short makes the run incomplete", async () => {
    const site = await startPages((origin) => ({
      "/cut": {
        headers: { "content-encoding": "gzip" },
        body: gzipSync(framed(article("cut"), canonical(`${origin}/cut`))).subarray(0, -200),
      },
    }));
    const { code, json } = await audit(site);
    expect([code, json.coverage]).toMatchObject([0, { complete: false, partlyJudged: 1 }]);
  });
});
