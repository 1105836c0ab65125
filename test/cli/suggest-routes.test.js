import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, wranglerToml } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { evidenceOn, judgeByWorker, redirect, startKnownSite, suggestFor } from "../support/known-sites.js";
import { article, links } from "../support/sites.js";

const RIGHT = { wrong: [], left: [] };
const TEAS = ["assam", "sencha", "earl-grey", "oolong"];
const IDS = [1, 2, 3, 4];
const NOINDEX = '<meta name="robots" content="noindex">';
const sitemap = (origin, paths) => ({
  headers: { "content-type": "application/xml" },
  body: `<urlset>${paths.map((path) => `<url><loc>${origin}${path}</loc></url>`).join("")}</urlset>`,
});
/** The page that the first matching pattern names, as `kind` and the pattern's first group. */
const byPattern = (patterns) => (url) => {
  const address = decodeURIComponent(url.pathname + url.search);
  const [kind, pattern] = patterns.find(([, one]) => one.test(address)) ?? [];
  return kind && `${kind} ${pattern.exec(address)[1] ?? ""}`;
};

test.each([
  {
    kind: "a dropped prefix, under a breadcrumb",
    linked: TEAS.flatMap((tea) =>
      ["/collections/sale", "/collections/new", ""].map((at) => `${at}/products/${tea}`),
    ),
    pageAt: ({ pathname }) => {
      const [, collection, tea] = /^(?:\/collections\/(\w+))?\/products\/([\w-]+)$/.exec(pathname) ?? [];
      return tea && { name: tea, more: collection ? `<div class="crumbs">Back to ${collection}</div>` : "" };
    },
    unseen: ["/products/matcha", "/collections/gifts/products/matcha"],
    routes: [{ path: "/collections/:section/products/:name", canonical: "/products/:name" }],
  },
  {
    kind: "a prefix that every link has",
    linked: TEAS.flatMap((tea) => ["sale", "new"].map((at) => `/collections/${at}/products/${tea}`)),
    pageAt: byPattern([["tea", /^(?:\/collections\/\w+)?\/products\/([\w-]+)$/]]),
    routes: [{ path: "/collections/:section/products/:name", canonical: "/products/:name" }],
  },
  {
    kind: "another name, seen once and tried further",
    linked: ["/p/1", ...IDS.map((id) => `/products/${id}`)],
    pageAt: (url) =>
      url.pathname === "/sitemap.xml"
        ? sitemap(url.origin, ["/products/1"])
        : byPattern([["tea", /^\/(?:p|products)\/(\d)$/]])(url),
    unseen: ["/products/9", "/p/9"],
    routes: [{ path: "/p/:id", canonical: "/products/:id", where: { id: "\\d+" } }],
  },
  {
    kind: "a parameter that moves into the path",
    linked: [...IDS.flatMap((id) => [`/view.asp?item=${id}`, `/items/${id}.html`]), "/view.asp?list=all"],
    pageAt: byPattern([
      ["item", /^\/view\.asp\?item=(\d)$/],
      ["item", /^\/items\/(\d)\.html$/],
      ["list", /^\/view\.asp\?list=all$/],
    ]),
    unseen: ["/items/9.html", "/view.asp?item=9"],
    routes: [{ path: "/view.asp", canonical: "/items/:item.html", where: { item: "\\d+" } }],
  },
  {
    kind: "a parameter that moves, beside one that does not",
    linked: [
      ...IDS.flatMap((id) => [`/view.php?cat=${(id % 2) + 1}&id=${id}`, `/item/${id}`]),
      "/view.php?cat=1",
    ],
    pageAt: ({ pathname, searchParams }) => {
      const id = pathname === "/view.php" ? searchParams.get("id") : /^\/item\/(\d)$/.exec(pathname)?.[1];
      return id ? `item ${id}` : pathname === "/view.php" ? `list ${searchParams.get("cat")}` : undefined;
    },
    unseen: ["/item/9", "/view.php?cat=3&id=9", "/view.php?cat=3"],
    routes: [{ path: "/view.php", canonical: "/item/:id", where: { id: "\\d+" }, exclude: ["cat"] }],
  },
  {
    kind: "a title with slashes, that only noindex pages link to",
    linked: ["Tea", "Tea/Brewing", "C%2B%2B", "Th%C3%A9", "Salt_%26_pepper"].flatMap((title) => [
      `/wiki/${title}`,
      `/w/index.php?title=${title}&action=history&curid=${title.length}`,
    ]),
    pageAt: ({ pathname, searchParams }) => {
      if (pathname.startsWith("/wiki/"))
        return /^\/wiki\/[A-Z][^.]*[^/]$/.test(pathname) ? decodeURIComponent(pathname.slice(6)) : undefined;
      if (pathname !== "/w/index.php" && pathname !== "/w/") return undefined;
      if (searchParams.has("action")) return { name: `history ${searchParams.get("title")}`, head: NOINDEX };
      return (
        searchParams.get("title") ??
        (searchParams.has("curid") ? `id ${searchParams.get("curid")}` : redirect("/"))
      );
    },
    unseen: ["/wiki/A/B/C", "/w/index.php?title=A/B/C", "/w/index.php?curid=3"],
    routes: [{ path: "/w/index.php", canonical: "/wiki/:title*" }],
  },
  {
    kind: "one program that serves two kinds of page",
    linked: IDS.flatMap((id) => [
      `/index.php?view=item&id=${id}`,
      `/item/${id}`,
      `/index.php?view=news&id=${id}`,
    ]),
    pageAt: ({ pathname, searchParams: query }) =>
      pathname === "/index.php" && query.size === 2
        ? `${query.get("view")} ${query.get("id")}`
        : /^\/item\/\d$/.test(pathname)
          ? `item ${pathname.at(-1)}`
          : undefined,
    unseen: ["/item/9", "/index.php?view=item&id=9", "/index.php?view=faq&id=1"],
  },
  {
    kind: "a parameter under another name",
    linked: IDS.flatMap((id) => [`/showthread.php?thread=${id}`, `/topic.php?t=${id}`]),
    pageAt: byPattern([["topic", /^\/(?:showthread\.php\?thread|topic\.php\?t)=(\d)$/]]),
    unseen: ["/topic.php?t=9", "/showthread.php?thread=9"],
  },
  {
    kind: "a folder that moved, at any depth",
    linked: ["a", "b", "b/c", "b/c/d"].flatMap((page) => [`/manual/${page}`, `/docs/${page}`]),
    pageAt: byPattern([["doc", /^\/(?:manual|docs)\/([a-z](?:\/[a-z])*)$/]]),
    unseen: ["/docs/x/y", "/manual/x/y"],
    routes: [{ path: "/manual/:rest*", canonical: "/docs/:rest*" }],
  },
  {
    kind: "a number at the end of a title",
    linked: TEAS.flatMap((tea, id) => [`/shop/${tea}-p${id}.html`, `/product/${id}`]),
    pageAt: byPattern([["tea", /^\/(?:shop\/[a-z-]+-p|product\/)(\d)(?:\.html)?$/]]),
    unseen: ["/product/9", "/shop/matcha-latte-p9.html"],
  },
  {
    kind: "a date before the name",
    linked: TEAS.flatMap((tea, at) => [`/202${at}/0${at + 1}/${tea}/`, `/${tea}/`]),
    pageAt: byPattern([["post", /^(?:\/\d+\/\d+)?\/([a-z-]+)\/$/]]),
    unseen: ["/matcha/", "/2019/12/matcha/"],
  },
  {
    kind: "a first page that no link names",
    linked: TEAS.flatMap((tea) => [`/tag/${tea}/`, `/tag/${tea}/page/2/`]),
    pageAt: byPattern([["tag", /^\/tag\/([a-z-]+\/page\/2|[a-z-]+)(?:\/page\/1)?\/$/]]),
    unseen: ["/tag/assam/page/1/"],
    routes: [{ path: "/tag/:name/page/1", canonical: "/tag/:name/" }],
  },
  {
    kind: "the first page of the only list",
    linked: ["/news/", "/news/page/2/"],
    pageAt: byPattern([["news", /^\/news\/(page\/2\/)?(?:page\/1\/)?$/]]),
    unseen: ["/news/page/1/"],
    routes: [{ path: "/news/page/1", canonical: "/news/" }],
  },
  {
    kind: "any title behind the number",
    linked: TEAS.flatMap((tea, id) => [`/video/${id}/${tea}-${id + 10}`, `/watch.php?v=${id}`]),
    pageAt: byPattern([["video", /^\/(?:video\/|watch\.php\?v=)(\d)(?:\/[^/]+)?$/]]),
    unseen: ["/video/9/matcha", "/watch.php?v=9"],
  },
  {
    kind: "a title before the number",
    linked: TEAS.flatMap((tea, id) => [`/threads/${tea}.${id}/`, `/threads/${id}/`]),
    pageAt: byPattern([["thread", /^\/threads\/(?:[a-z-]+\.)?(\d)\/$/]]),
    unseen: ["/threads/9/", "/threads/matcha.9/"],
  },
  {
    kind: "the words behind a name, one by one",
    linked: TEAS.flatMap((tea) =>
      ["/news/#", "/news/#/print", "/news/#/amp"].map((at) => at.replace("#", tea)),
    ),
    pageAt: byPattern([
      ["story", /^\/news\/([a-z-]+)(?:\/print|\/amp)?$/],
      ["comments", /^\/news\/(matcha)\/comments$/],
    ]),
    unseen: ["/news/matcha", "/news/matcha/print", "/news/matcha/comments"],
    routes: ["print", "amp"].map((word) => ({ path: `/news/:name/${word}`, canonical: "/news/:name" })),
  },
  {
    kind: "a printed copy, although its URL is the shorter",
    linked: IDS.flatMap((id) => [`/product.aspx?id=${id}`, `/print.aspx?id=${id}`]),
    pageAt: byPattern([["tea", /^\/(?:product|print)\.aspx\?id=(\d)$/]]),
    routes: [{ path: "/print.aspx", canonical: "/product.aspx?id=:id", where: { id: "\\d+" } }],
  },
  {
    kind: "the folder of the site's own language",
    linked: TEAS.flatMap((tea) => [`/teas/${tea}`, `/en/teas/${tea}`]),
    pageAt: byPattern([["tea", /^(?:\/en)?\/teas\/([a-z-]+)$/]]),
    routes: [{ path: "/en/teas/:name", canonical: "/teas/:name" }],
  },
  {
    kind: "the version that is current",
    isForReview: true,
    linked: TEAS.flatMap((tea) => [`/docs/3.0/${tea}`, `/docs/stable/${tea}`]),
    pageAt: byPattern([["doc", /^\/docs\/(?:3\.0|stable)\/([a-z-]+)$/]]),
    routes: [{ path: "/docs/3.0/:name", canonical: "/docs/stable/:name" }],
  },
  {
    kind: "a lone pair, with characters that patterns use",
    isForReview: true,
    linked: ["/about", "/help:about(us)*"],
    pageAt: byPattern([["about", /^\/(?:about|help:about\(us\)\*)$/]]),
    routes: [{ path: "/help\\:about\\(us\\)\\*", canonical: "/about" }],
  },
  {
    kind: "a lone pair, by one value of a parameter",
    isForReview: true,
    linked: ["/contact", ...IDS.map((id) => `/page.php?id=${id}`)],
    pageAt: byPattern([
      ["contact", /^\/(?:contact|page\.php\?id=2)$/],
      ["page", /^\/page\.php\?id=(\d)$/],
    ]),
    unseen: ["/page.php?id=9"],
  },
])("it routes $kind", async ({ linked, pageAt, unseen, routes, isForReview }) => {
  const site = await startKnownSite(linked, pageAt);
  const { settings, score, review } = await suggestFor(site, "--include-review");
  expect(review).toHaveLength(isForReview ? 1 : 0);
  expect(settings).toEqual({ site: site.url, exclude: [], routes: routes ?? [expect.anything()] });
  expect(await judgeByWorker(site, settings, unseen)).toEqual(RIGHT);
  expect(score.after).toEqual({ folded: score.duplicates, left: 0, wrong: 0, unverified: 0 });
  expect(score.before).toMatchObject({ folded: 0, left: score.duplicates });
});

test.each([
  ["that is linked", [...IDS, 5], []],
  ["that only a further URL finds", IDS, []],
  ["that the crawl had no room for", [...IDS, 5], ["--max-pages", "8"]],
])("one page against a pattern, %s, withdraws it", async (_, ids, flags) => {
  const linked = [...ids.flatMap((id) => [`/a/${id}`, `/old/${id}`]), "/a/5"];
  const site = await startKnownSite(
    linked,
    byPattern([
      ["other", /^\/old\/5$/],
      ["page", /^\/(?:a|old)\/(\d)$/],
    ]),
  );
  const result = await suggestFor(site, ...flags);
  expect((await judgeByWorker(site, result.settings, ["/old/5"])).wrong).toEqual([]);
  expect(evidenceOn(result, "/old/:id")).toMatchObject({
    verdict: "kept",
    reason: expect.stringContaining("other content"),
  });
});

test.each([
  ["two versions", "/docs/v9", "/docs/v10"],
  ["two versions that are bare numbers", "/docs/15", "/docs/9"],
  ["a language and the site's own", "/de/teas", "/teas"],
])("copies in %s get rows, and no route", async (_, copy, original) => {
  const linked = TEAS.flatMap((tea) => [`${copy}/${tea}`, `${original}/${tea}`]);
  const site = await startKnownSite(linked, ({ pathname }) =>
    linked.includes(pathname) ? pathname.split("/").at(-1) : undefined,
  );
  const { settings, overrides, evidence } = await suggestFor(site);
  expect([settings.routes, overrides.rows]).toEqual([undefined, TEAS.length]);
  expect(evidence.find(({ kind }) => kind === "duplicate").reason).toContain(`same as ${original}/`);
});

test.each([
  ["a later page of a short list", (id) => `/v.php?t=${id}&page=${(id % 2) + 1}`, "/v.php?t=9&page=2"],
  ["a language in the query", (id) => `/v.php?t=${id}&lang=de`, "/v.php?t=9&lang=de"],
])("no route drops %s", async (_, copyOf, later) => {
  const linked = IDS.flatMap((id) => [copyOf(id), `/topic/${id}`]);
  const site = await startKnownSite(linked, ({ pathname, searchParams }) => {
    if (pathname !== "/v.php") return /^\/topic\/(\d)$/.exec(pathname)?.[1].concat(" topic");
    const id = searchParams.get("t");
    return id && searchParams.size === 2 ? `${id} ${id === "9" ? "later" : "topic"}` : undefined;
  });
  const { settings } = await suggestFor(site, "--prefer", "/topic/");
  expect((await judgeByWorker(site, settings, [later])).wrong).toEqual([]);
});

test("no pattern names the date that all posts have so far", async () => {
  const site = await startKnownSite(
    TEAS.flatMap((tea) => [`/post/${tea}`, `/2026/12/${tea}`]),
    ({ pathname }) => TEAS.find((tea) => [`/post/${tea}`, `/2026/12/${tea}`].includes(pathname)),
  );
  const { settings, overrides } = await suggestFor(site, "--prefer", "/2026/");
  expect([settings.routes, overrides.rows]).toEqual([undefined, TEAS.length]);
});

test("where no route reaches the best URL, one joins the other copies, and rows do the rest", async () => {
  const site = await startKnownSite(
    TEAS.flatMap((tea, id) => [`/node/${id}`, `/teas/${tea}`, `/index.php/teas/${tea}`]),
    ({ pathname }) =>
      TEAS.find((tea, id) => [`/node/${id}`, `/teas/${tea}`].includes(pathname.replace("/index.php", ""))),
  );
  const { settings, overrides } = await suggestFor(site);
  expect([settings.routes, overrides.rows]).toEqual([
    [{ path: "/index.php/teas/:name", canonical: "/teas/:name" }],
    TEAS.length,
  ]);
});

test("a title with slashes moves from the root's query into the path", async () => {
  const site = await startKnownSite(
    ["Tea", "Tea/Green", "Cups"].flatMap((title) => [`/wiki/${title}`, `/?title=${title}`]),
    byPattern([["page", /^\/(?:wiki\/|\?title=)([A-Z][\w/]*\w)$/]]),
  );
  const { settings } = await suggestFor(site);
  expect(await judgeByWorker(site, settings, ["/wiki/A/Bb", "/?title=A/Bb"])).toEqual(RIGHT);
});

test("listed URLs that no link has give a route", async () => {
  const names = [...TEAS, "matcha"];
  const site = await startKnownSite(
    [...names, "rooibos"].map((name) => `/${name}`),
    ({ pathname }) =>
      [...names, "rooibos"].find((name) => [`/${name}`, `/Legacy/${name}.aspx`].includes(pathname)),
  );
  const folder = scratch({ "old.txt": names.map((name) => `/Legacy/${name}.aspx`).join("\r\n") });
  const { settings, score } = await suggestFor(site, "--urls", join(folder, "old.txt"));
  expect(settings.routes).toEqual([{ path: "/Legacy/:name.aspx", canonical: "/:name" }]);
  expect([score.duplicates, score.after.left]).toEqual([names.length, 0]);
  expect(await judgeByWorker(site, settings, ["/Legacy/rooibos.aspx"])).toEqual(RIGHT);
});

test("two sets make no pattern", async () => {
  const site = await startKnownSite(
    ["/a/1", "/old/1", "/a/2", "/old/2"],
    byPattern([["page", /^\/(?:a|old)\/([12])$/]]),
  );
  expect((await suggestFor(site, "--include-review")).settings.routes).toEqual([
    { path: "/old/1", canonical: "/a/1" },
    { path: "/old/2", canonical: "/a/2" },
  ]);
});

test.each([
  ["a price", (at, tea) => `<p class="price">${at ? 14 : 12} for ${tea}</p>`],
  [
    "a sentence",
    (at) =>
      `<p>${"Brew it in a warm pot, and pour it out when the leaves have opened. ".repeat(2)}${at ? "Add milk" : "Serve"}</p>`,
  ],
])("pages of one name that differ in %s stay apart", async (_, more) => {
  const site = await startKnownSite(
    TEAS.flatMap((tea) => [`/teas/${tea}`, `/trade/teas/${tea}`]),
    ({ pathname }) => {
      const [, at = "", tea] = /^(\/trade)?\/teas\/([\w-]+)$/.exec(pathname) ?? [];
      return tea && { name: at + tea, text: `<h1>${tea}</h1>${article(tea, 300)}`, more: more(at, tea) };
    },
  );
  const { settings, overrides } = await suggestFor(site);
  expect([settings.routes, overrides.rows]).toEqual([undefined, 0]);
});

test("pages that hreflang lists as two versions stay apart", async () => {
  const site = await startKnownSite(
    TEAS.flatMap((tea) => [`/${tea}`, `/canada/${tea}`]),
    ({ pathname }) => {
      const tea = TEAS.find((one) => pathname === `/${one}` || pathname === `/canada/${one}`);
      const head = `<link rel="alternate" hreflang="en-us" href="/${tea}"><link rel="alternate" hreflang="en-ca" href="/canada/${tea}">`;
      return tea && { name: tea, head };
    },
  );
  const { settings, overrides } = await suggestFor(site);
  expect([settings.routes, overrides.rows]).toEqual([undefined, 0]);
});

test("pages that answer to any name with one text are no copies", async () => {
  const site = await startKnownSite(
    ["/item/1", "/item/2", "/item/3", ...TEAS.map((tea) => `/${tea}`)],
    ({ pathname }) =>
      TEAS.includes(pathname.slice(1))
        ? pathname
        : /^\/item\/\d+$/.test(pathname)
          ? { name: pathname, text: article("soon", 60) }
          : undefined,
  );
  const { settings, overrides } = await suggestFor(site);
  expect([settings.routes, overrides.rows]).toEqual([undefined, 0]);
});

test("merge_slashes and lowercase consolidate what the site links to twice", async () => {
  const site = await startKnownSite(
    ["/shop/tea", "/shop//tea", "/About.asp", "/about.asp", "/Shop/Cups", "/shop/CUPS"],
    ({ pathname }) =>
      ["/shop/tea", "/about.asp", "/shop/cups"].find(
        (path) => path === pathname.toLowerCase().replace("//", "/"),
      ),
  );
  const { settings } = await suggestFor(site);
  expect(settings).toEqual({ site: site.url, exclude: [], merge_slashes: true, lowercase: true });
  expect(await judgeByWorker(site, settings)).toEqual(RIGHT);
});

test("no setting takes the canonical from the sitemap's URL", async () => {
  const listed = TEAS.map((tea) => `/${tea}.html`);
  const site = await startKnownSite([...listed, ...TEAS.map((tea) => `/${tea}`)], (url) =>
    url.pathname === "/sitemap.xml"
      ? sitemap(url.origin, listed)
      : TEAS.find((tea) => url.pathname.replace(/\.html$/, "") === `/${tea}`),
  );
  const { settings } = await suggestFor(site);
  expect(settings.extensions).toBeUndefined();
  expect(settings.routes).toEqual([
    { path: "/:name", canonical: "/:name.html", where: { name: "assam|earl-grey|oolong|sencha" } },
  ]);
});

test("routes are written below the site's base path", async () => {
  const linked = IDS.flatMap((id) => [`/docs/a/${id}`, `/docs/old/${id}`, `/docs/a/${id}?from=x${id}`]);
  const site = await startKnownSite(linked, byPattern([["page", /^\/docs\/(?:a|old)\/(\d)(?:\?.*)?$/]]));
  const { settings } = await suggestFor(site, "--site", "https://example.com/docs");
  expect(settings.routes).toMatchObject([{ path: "/old/:id", canonical: "/a/:id" }]);
  expect(await judgeByWorker(site, settings)).toEqual(RIGHT);
});

test("untranslated copies become rows that overrides import takes, towards the preferred copy", async () => {
  const pages = ["a", "b", "c", "d"];
  const site = await startKnownSite(
    ["de", "en", "fr"].flatMap((language) => pages.map((page) => `/${language}/${page}.html`)),
    ({ pathname }) => {
      const [, language, page] = /^\/(de|en|fr)\/(\w)\.html$/.exec(pathname) ?? [];
      return (
        page && { name: language === "fr" && page !== "d" ? `fr ${page}` : page, more: links(["/de/a.html"]) }
      );
    },
  );
  const folder = scratch({
    "wrangler.toml": wranglerToml("", '[[kv_namespaces]]\nbinding = "CANONICAL_OVERRIDES"\nid = "local"'),
  });
  const without = (await inProcess(folder, ["suggest", site.url, "--json"])).json;
  expect([without.overrides, without.score.after.left]).toEqual([{ rows: 5, file: null }, 5]);

  const flags = ["--overrides", "rows.csv", "--prefer", "/en/", "--prefer", "/xx/", "--json"];
  const { settings, score, notes } = (await inProcess(folder, ["suggest", site.url, ...flags])).json;
  expect([settings.routes, score.after.left, notes]).toEqual([
    undefined,
    0,
    ['--prefer "/xx/" matched no page.'],
  ]);
  expect(readFileSync(join(folder, "rows.csv"), "utf8").trim().split("\r\n")).toEqual([
    "url,canonical",
    ...pages.map((page) => `/de/${page}.html,/en/${page}.html`),
    "/fr/d.html,/en/d.html",
  ]);
  const imported = await inProcess(folder, ["overrides", "import", "rows.csv", "--dry-run"]);
  expect([imported.code, imported.stdout]).toEqual([0, expect.stringContaining("5")]);
});

test.each([
  [["--prefer", "en"], "Write it as /en/"],
  [["--overrides", "-"], "Name a file of its own"],
  [["--overrides", "nowhere/rows.csv"], "Cannot write nowhere/rows.csv"],
])("%j is refused before the crawl", async (flags, fix) => {
  const site = await startKnownSite([], () => undefined);
  const { code, stderr } = await inProcess(scratch(), ["suggest", site.url, ...flags]);
  expect([code, stderr, site.asked()]).toEqual([2, expect.stringContaining(fix), []]);
});
