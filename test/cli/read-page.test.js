/** What the crawler reads in one answer. */
import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { backOffMs } from "../../src/cli/fetch/response.ts";
import { headOf, namedTargets } from "../../src/cli/page/page.ts";
import { readPage } from "../../src/cli/page/read-page.ts";
import { Comparison } from "../../src/cli/similarity/compare.ts";
import { VolatileWords } from "../../src/cli/similarity/volatile.ts";
import { gatewayError } from "../../src/proxy/gateway-error.ts";
import { crawled } from "../support/crawled.js";
import { HTML, page } from "../support/http.js";
import { article, canonical, framed, links, startPages } from "../support/sites.js";

const SITE = "https://example.com";

function read(html, headers = {}, path = "/a.html") {
  const fetched = {
    status: 200,
    headers: new Headers({ ...HTML, ...headers }),
    body: Buffer.from(html),
    cut: false,
  };
  return readPage(SITE + path, fetched).page;
}

test.each(['hreflang="de"', "lang=de", 'media="print"', 'type=""'])(
  "a link with %s is kept, and does not count",
  (attribute) => {
    const spoiled = `<link rel="canonical" ${attribute} href="/b">`;
    expect(read(page(spoiled))).toMatchObject({
      canonical: undefined,
      links: [{ href: "/b" }],
      signals: { headCanonicals: [] },
    });
    expect(read(page(spoiled + canonical("/c"))).canonical).toBe(`${SITE}/c`);
  },
);

test("a canonical that is no web URL is among the targets", () => {
  expect(namedTargets(read(page(canonical("file:///a.html") + canonical("/b"))))).toEqual([
    `${SITE}/b`,
    "file:///a.html",
  ]);
});

const refresh = (content) => `<meta http-equiv="Refresh" content="${content}">`;

test.each([
  { name: "a meta tag", html: page(refresh("0; URL='/new'")), to: "/new" },
  {
    name: "one in the body, under a base",
    html: page('<base href="/x/">', `<p>Moved</p>${refresh("0;new")}`),
    to: "/x/new",
  },
  { name: "a header", html: page(), headers: { refresh: "0;url=/new" }, to: "/new" },
  { name: "a repeated header", html: page(), headers: { refresh: "0;url=/new, 0;url=/new" }, to: "/new" },
  { name: "a delay", html: page(refresh("5;url=/new")) },
  { name: "noscript", html: page(`<noscript>${refresh("0;url=/new")}</noscript>`) },
  { name: "the page itself", html: page(refresh("0;url=/a.html#top")) },
])("a refresh: $name", ({ html, headers, to }) => {
  const found = read(html.replace("<head>", `<head>${canonical(`${SITE}/own`)}`), headers);
  expect([found.redirect, "content" in found, found.canonical]).toEqual([
    to && SITE + to,
    !to,
    `${SITE}/own`,
  ]);
});

test.each([
  ["nofollow", false, true],
  ["NOINDEX,FOLLOW", true, false],
  ["None", true, true],
  ["bingbot: nofollow", false, false],
  ["bingbot: noarchive, nofollow", false, true],
  ["max-image-preview: none", false, false],
])("X-Robots-Tag: %s", (rules, noindex, nofollow) => {
  expect(read(page(), { "x-robots-tag": rules })).toMatchObject({ noindex, nofollow });
});

test("the language, the title, AMP and the Worker's signals are read", () => {
  const head =
    '<title> A\n b </title><base href="/x/"><canonical:set uri="/s"/><canonical:exclude params="p, q"/>';
  expect(
    read(`<!doctype html><html ⚡ lang="de-CH"><head>${head}</head>`, { "canonical-original": "ON" }),
  ).toMatchObject({
    mediaType: "text/html",
    title: "A b",
    lang: "de-CH",
    isAmp: true,
    original: "on",
    signals: { sets: ["/s"], excludes: ["p", "q"], base: "/x/", isAmp: true },
  });
});

test("behind output before the doctype, the charset, title and robots still count", () => {
  const head = `<meta charset="windows-1251"><title>\xf7\xe0\xe9</title><meta name="robots" content="noindex">${canonical("/b")}`;
  const html = Buffer.from(
    `<br><b>Notice</b>: ${"undefined index ".repeat(400)}<!doctype html><html lang="ru"><head>${head}</head>`,
    "latin1",
  );
  expect(read(html, { "content-type": "text/html" })).toMatchObject({
    title: "чай",
    lang: "ru",
    noindex: true,
    links: [{ place: "body", href: "/b" }],
  });
});

const HEAD = page(canonical(`${SITE}/b`));

test("codings and URLs in headers are read in any spelling", async () => {
  const coded = (coding, body) => ({ headers: { "Content-Encoding": coding }, body });
  const bytes = Buffer.from("/thé").toString("latin1");
  const pages = {
    "/1": coded("Identity", HEAD),
    "/2": coded("GZIP", gzipSync(HEAD)),
    "/3": coded(["identity", "gzip"], gzipSync(HEAD)),
    "/4": coded("gzip, BR", brotliCompressSync(gzipSync(HEAD))),
    "/5": { headers: { "content-type": ["Text/HTML", "text/html"] }, body: HEAD },
    "/no-checksum": coded("gzip", gzipSync(HEAD).subarray(0, -8)),
    "/stray-bytes": coded("gzip", Buffer.concat([gzipSync(HEAD), Buffer.from("\n<!-- cached -->")])),
  };
  const site = await startPages(() => ({
    ...pages,
    "/link": { headers: { link: `<${bytes}>; REL=Canonical` }, body: Buffer.from(page()) },
    "/moved": { status: 301, headers: { location: [bytes, bytes] }, body: Buffer.alloc(0) },
  }));
  const crawl = await crawled(site);
  const at = (path) => crawl.pageAt(site.url + path);
  expect(Object.keys(pages).map((path) => at(path).canonical)).toEqual(Array(7).fill(`${SITE}/b`));
  expect([at("/link").canonical, at("/moved").redirect]).toEqual(Array(2).fill(`${site.url}/th%C3%A9`));
});

test("a repeated Retry-After is heeded", () => {
  const waitOf = (value) => backOffMs({ status: 429, headers: new Headers({ "retry-after": value }) }, 1);
  const date = new Date(Date.now() + 60_000).toUTCString();
  expect([waitOf("7, 7"), waitOf(`${date}, ${date}`) > 50_000]).toEqual([7000, true]);
});

test("a server error is tried three times, and the Worker's explanation is kept", async () => {
  const made = gatewayError("redirect-loop", new Request(SITE, { signal: AbortSignal.abort() }));
  const loop = { status: made.status, headers: Object.fromEntries(made.headers), body: await made.text() };
  let tries = 0;
  const site = await startPages(() => ({
    "/loop": loop,
    "/down": { status: 500, headers: { "content-type": "text/plain" }, body: "Error: down\n" },
    "/flaky": site.asked().at(-1) === "/flaky" && ++tries < 3 ? { status: 503 } : HEAD,
  }));
  const crawl = await crawled(site);
  expect(["/loop", "/down", "/flaky"].map((path) => crawl.pageAt(site.url + path))).toMatchObject([
    { status: 502, explanation: loop.body.trim() },
    { status: 500, explanation: undefined },
    { status: 200 },
  ]);
  expect(site.asked().filter((path) => path === "/down")).toHaveLength(3);
  await expect(crawled(site, { start: "/loop" })).rejects.toThrow("The origin redirects this URL to itself");
});

const FILE = '<script src="/js/main.js"></script>';
const READER = `<script>document.querySelector("#box").textContent = names[new URLSearchParams(location.search).get("id")]</script>`;
const TEXT = `<h1>Our range</h1>${article("range", 100)}`;

test.each([
  {
    name: "an app's root",
    body: `<noscript>Please enable JavaScript to run this app.</noscript><div id="root"></div>${FILE}`,
    shell: true,
  },
  { name: "a custom element", body: `<app-root>Loading…</app-root>${FILE}`, shell: true },
  {
    name: "a plea to wait",
    body: `<div id="root"><div class="spinner"><p>Loading, please wait…</p></div></div>${FILE}`,
    shell: true,
  },
  { name: "a spinner with a word", body: `<div id="root"><svg></svg> Loading…</div>${FILE}`, shell: true },
  { name: "a logo in the app's root", body: `<div id="app"><img src="/logo.png"></div>${FILE}`, shell: true },
  {
    name: "a photo in a frame",
    body: `<div id="app"><nav>${links(["/a"])}</nav><main><img src="/1.jpg"></main></div>${FILE}`,
  },
  { name: "a script alone", body: FILE, shell: true },
  {
    name: "an empty main in a frame",
    body: `<nav>${links(["/a", "/b", "/c"])}</nav><main></main><footer>${TEXT}</footer>${FILE}`,
    shell: true,
  },
  {
    name: "a slot that an inline script names",
    body: framed(`${TEXT}<div id="box"></div>${READER}`),
    fills: true,
  },
  {
    name: "a slot for content, and a file",
    body: framed(`${TEXT}<div id="product"></div>${FILE}`),
    fills: true,
  },
  {
    name: "a placeholder, and a file",
    body: `<main>${TEXT}<p id="x">Loading…</p></main>${FILE}`,
    fills: true,
  },
  {
    name: "any slot, and the page's own file",
    body: `<main>${TEXT}<div id="x"></div></main><script src="a.js"></script>`,
    fills: true,
  },
  {
    name: "any slot in a thin page",
    body: `<main><h1>Product</h1>${article("p", 12)}<div class="x"></div></main>${FILE}`,
    fills: true,
  },
  {
    name: "a slot and no script",
    body: '<div id="root"></div><script type="application/ld+json">{}</script>',
  },
  { name: "a slot outside the main content", body: `<main>${TEXT}</main><div id="box"></div>${READER}` },
  {
    name: "an article with a theme's empty boxes",
    body: `<main><div id="notice"></div>${TEXT}<div class="clear"></div></main>${FILE}`,
  },
  { name: "a picture", body: `<main><img src="/1.jpg"></main>${FILE}` },
  {
    name: "a list of links",
    body: `<main><div id="notice"></div>${links(["/a", "/b", "/c"])}</main>${FILE}`,
  },
])("scripts and $name", ({ body, shell = false, fills = shell }) => {
  expect(read(page("", body))).toMatchObject({ shell, fillsFromQuery: fills });
});

test.each([
  ["Next.js", "<script>self.__next_f.push([1])</script>"],
  ["Next.js", '<script id="__NEXT_DATA__" type="application/json">{}</script>'],
  ["Nuxt", `<div id="__nuxt">a</div>${FILE}`],
  ["Angular", `<app-root ng-server-context="ssr">a</app-root>${FILE}`],
  ["a framework", `<div><!--$-->a<!--/$--></div>${FILE}`],
  ["a framework", "<script>window.__INITIAL_STATE__ = {}</script>"],
  [undefined, `<p>Call hydrateRoot() in /_next/static/.</p>${FILE}`],
  [undefined, '<div id="__nuxt">saved without its scripts</div>'],
])("%s hydrates %s", (name, body) => {
  expect(read(page("", body)).hydrates).toBe(name);
});

test("pages that were not seen whole are not held to be copies", () => {
  const copies = (body, changes = () => ({})) => {
    const pages = ["/p?id=1", "/p?id=2"].map((path) => read(page("", body), {}, path));
    return new Comparison(
      pages.map((one) => ({ ...one, ...changes(one) })),
      new VolatileWords(),
    ).duplicates().length;
  };
  const filled = `<main>${TEXT}<div id="box"></div></main>${READER}`;
  expect([
    copies(TEXT),
    copies(TEXT, () => ({ partlyRendered: "a request was blocked" })),
    copies(`<div id="root">Loading…</div>${FILE}`),
    copies(filled),
    copies(filled, (one) => ({ sent: headOf(one) })),
  ]).toEqual([1, 0, 0, 0, 1]);
});

test("a challenge and no-transform are noted at any status, and equal bodies have one hash", () => {
  const headers = new Headers({ "cf-mitigated": "challenge", "cache-control": "private, no-transform" });
  const refused = readPage(SITE, { status: 403, headers, body: Buffer.alloc(0), cut: false }).page;
  expect(refused).toMatchObject({ challenge: true, noTransform: true });
  expect(Object.keys(read(page()))).not.toContain("challenge");
  const hashes = ["a", "a", "b", ""].map((body) => read(body, { "content-type": "text/plain" }).bodyHash);
  expect(hashes.map((hash) => hash && hashes.indexOf(hash))).toEqual([0, 0, 2, undefined]);
});

test("hreflang alternates are read in a Link header too", () => {
  const link =
    '</de>; rel="alternate"; hreflang="de-CH", </feed>; rel=alternate, </fr>; rel=next; hreflang=fr';
  expect(read(page('<link rel="alternate" hreflang="en" href="/en">'), { link }).alternates).toEqual([
    { language: "de-CH", url: `${SITE}/de` },
    { language: "en", url: `${SITE}/en` },
  ]);
});

test("a page whose compressed body was cut short is not compared", () => {
  const fetched = { status: 200, headers: new Headers(HTML), body: Buffer.from(HEAD), cutShort: true };
  const found = readPage(SITE, fetched).page;
  expect([found.canonical, found.content, found.unread]).toEqual([
    `${SITE}/b`,
    undefined,
    "its compressed body was cut short, so only its start was read",
  ]);
});
