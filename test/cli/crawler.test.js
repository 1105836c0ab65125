/** The crawler is a polite client. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { NOINDEX } from "../support/audits.js";
import { cli, scratch, wranglerToml } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages, startSite, summary } from "../support/sites.js";

const audit = (site, ...args) => inProcess(scratch(), ["audit", site.url, "--json", ...args]);
const own = (url, content = article(url.href), more = []) =>
  framed(
    content + links(more),
    canonical(url.href.replace(/[?&]utm_source=edge-canonical$/, "").replaceAll("&", "&amp;")),
  );
const numbered = (count, path) => Array.from({ length: count }, (_, n) => path(n));
const endless = (url) =>
  url.pathname.includes(".")
    ? undefined
    : own(
        url,
        undefined,
        numbered(3, (n) => `/p/${(Number(url.pathname.slice(3)) || 0) * 3 + n + 1}`),
      );

test.each([[[]], [["--preview"]]])(
  "it sends GET only, names itself, takes --header, and never leaves the host %j",
  async (args) => {
    const other = await startSite(() => "elsewhere");
    const site = await startPages(() => ({
      "/a": framed(
        `<form method="post" action="/buy"></form>${links([other.url])}`,
        `${canonical(other.url)}<link rel="alternate" hreflang="de" href="${other.url}">`,
      ),
      "/out": { status: 302, headers: { location: other.url } },
      "/robots.txt": `Sitemap: ${other.url}/sitemap.xml`,
      "/sitemap.xml": { status: 301, headers: { location: `${other.url}/sitemap.xml` } },
    }));
    const { json } = await cli(scratch({ "wrangler.toml": wranglerToml('existing = "keep"') }), [
      "audit",
      site.url,
      "--json",
      "-H",
      "Authorization: Basic eDp5",
      ...args,
    ]);
    expect([other.requests, json.pages]).toEqual([[], 3]);
    const kinds = site.requests.map(
      ({ method, headers }) => `${method} ${headers["user-agent"].split("/")[0]} ${headers.authorization}`,
    );
    expect(new Set(kinds)).toEqual(new Set(["GET edge-canonical Basic eDp5"]));
  },
);

test("it obeys robots.txt, unless told not to", async () => {
  const site = await startPages(() => ({
    "/robots.txt": "User-agent: *\nDisallow: /private",
    "/private": framed(""),
    "/a": framed(article("a"), canonical("/private")),
  }));
  expect((await audit(site)).json.unchecked).toMatchObject([{ why: "robots.txt forbids it" }]);
  expect(site.asked()).not.toContain("/private");
  await audit(site, "--ignore-robots");
  expect(site.asked()).toContain("/private");
});

test.each([
  [{ "/robots.txt": "User-agent: edge-canonical\nDisallow: /" }, "--ignore-robots"],
  [{ "/robots.txt": { status: 500 } }, "answers 500, which forbids crawling"],
  [{ "/": { status: 401 } }, "Send a login with --header"],
  [
    { "/": { status: 301, headers: { location: "https://www.example.org/" } } },
    "redirects to https://www.example.org/, which is on another host",
  ],
])("it cannot run on %j", async (pages, message) => {
  expect(await audit(await startPages(() => pages))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  [["http://127.0.0.1:1"], "ECONNREFUSED"],
  [["example.com"], "Write it as https://example.com"],
  [["http://127.0.0.1:1", "--max-pages", "0"], "Give a whole number from 1"],
  [["http://127.0.0.1:1", "--header", "nonsense"], 'Write it as "Name: value"'],
  [["http://127.0.0.1:1", "--html", "no/folder.html"], "Cannot write no/folder.html"],
])("it cannot run with %j", async (args, message) => {
  expect(await cli(scratch(), ["audit", ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test("after 429 no request comes before Retry-After, and nothing is lost", async () => {
  const times = [];
  let refusedAt;
  const site = await startSite((url) => {
    times.push(Date.now());
    if (url.pathname !== "/p/2" || refusedAt) return endless(url);
    refusedAt = Date.now();
    return { status: 429, headers: { "retry-after": "1" } };
  });
  const { json } = await audit(site, "--max-pages", "6", "--concurrency", "1");
  expect([json.findings, json.pages, json.stopped]).toEqual([[], 6, "max-pages"]);
  expect(times.filter((time) => time > refusedAt && time < refusedAt + 990)).toEqual([]);
  expect(site.asked().filter((path) => path === "/p/2")).toHaveLength(2);
});

test("it keeps to its concurrency and depth", async () => {
  let [open, most] = [0, 0];
  const site = await startSite(async (url) => {
    most = Math.max(most, ++open);
    await sleep(30);
    open--;
    return endless(url);
  });
  expect([(await audit(site, "--max-depth", "2", "--concurrency", "2")).json.pages, most]).toEqual([13, 2]);
});

test("a page that stalls, is huge, unpacks hugely or nests without end is skipped, and says why", async () => {
  // Packing takes long enough to make other answers late.
  const bomb = gzipSync(framed(" ".repeat(50_000_000), NOINDEX));
  const site = await startSite((url, _, response) => {
    if (url.pathname === "/stalls")
      return response.writeHead(200, { "content-type": "text/html" }).write("<head>");
    return {
      "/": own(url, undefined, ["/stalls", "/huge", "/bomb", "/deep"]),
      "/huge": own(url, "a ".repeat(200_000)),
      "/bomb": { headers: { "content-encoding": "gzip" }, body: bomb },
      "/deep": own(url, "<div>".repeat(20_000)),
    }[url.pathname];
  });
  const { json } = await audit(site, "--timeout", "5", "--max-size", "0.2", "--concurrency", "1");
  expect(json.findings).toEqual([]);
  expect(json.skipped.map(({ why }) => why)).toEqual(
    [/--max-size/, /nested/, /--max-size/, /no complete response/].map((why) => expect.stringMatching(why)),
  );
});

test("an endless calendar and facets leave the budget to real pages, however deep", async () => {
  const site = await startSite((url) => {
    const [, section, first, second] = url.pathname.split("/");
    const month = (offset) =>
      new Date(Date.UTC(first, second - 1 + offset)).toISOString().slice(0, 7).replace("-", "/");
    const facets = ["a", "b", "c", "d", "e"].flatMap((name) =>
      numbered(
        4,
        (n) => `/shop?${new URLSearchParams({ ...Object.fromEntries(url.searchParams), [name]: n })}`,
      ),
    );
    if (section === "")
      return own(url, undefined, ["/calendar/2026/12", "/shop", "/blog?page=1", "/events?month=5"]);
    if (section === "calendar")
      return own(url, `No events in ${url.pathname}`, [
        `/calendar/${month(1)}`,
        `/calendar/${month(-1)}`,
        ...numbered(28, (n) => `/calendar/${month(0)}/${n + 1}`),
      ]);
    if (section === "events")
      return own(url, undefined, [`/events?month=${Number(url.searchParams.get("month")) + 1}`]);
    if (section === "shop") return own(url, undefined, facets);
    const number = Number(url.searchParams.get("page"));
    if (section === "blog")
      return own(url, undefined, [`/post/${number}`, ...(number < 40 ? [`/blog?page=${number + 1}`] : [])]);
    return section === "post" ? framed(article(url.href)) : undefined;
  });
  const { json } = await audit(site, "--max-pages", "300");
  expect(summary(json, site).filter((line) => line.startsWith("missing"))).toHaveLength(40);
  expect([json.stopped, json.pages < 220]).toEqual([null, true]);
});

const day = (n) => new Date(Date.UTC(2020, 0, 1 + n)).toISOString().slice(0, 10);
const numberIn = (url) => Number([...url.searchParams.values()].at(-1));

/** Each has the first link, the number of pages, and a page's content and links. */
test.each([
  [
    "a daily archive",
    `/strip/${day(0)}`,
    40,
    ({ pathname }) => [
      article(pathname),
      pathname.endsWith(day(39))
        ? []
        : [`/strip/${day((Date.parse(pathname.slice(7)) - Date.parse(day(0))) / 864e5 + 1)}`],
    ],
  ],
  [
    "a gallery without text",
    "/gallery?photo=1",
    40,
    (url) => [
      `<img src="/${numberIn(url)}.jpg">`,
      numberIn(url) < 40 ? [`/gallery?photo=${numberIn(url) + 1}`] : [],
    ],
  ],
  [
    "a site that serves all from one path",
    "/index.php?list=0",
    121,
    (url) => [article(url.href), numbered(120, (n) => `/index.php?view=item&id=${n}`)],
  ],
  [
    "lists that only link",
    "/list?page=1",
    80,
    (url) =>
      url.pathname === "/list"
        ? ["", [`/item/${numberIn(url)}`, `/list?page=${Math.min(40, numberIn(url) + 1)}`]]
        : [article(url.href), []],
  ],
])("%s is crawled whole", async (_, first, pages, pageOf) => {
  const site = await startSite((url) =>
    url.pathname === "/"
      ? own(url, undefined, [first])
      : /\.(txt|xml)$/.test(url.pathname)
        ? undefined
        : own(url, ...pageOf(url)),
  );
  const { json } = await audit(site);
  expect([json.pages, json.skipped]).toEqual([pages + 1, []]);
});

test.each(["?PHPSESSID=", "?sid=", ";jsessionid="])(
  "a new %s on every page does not make a site endless",
  async (sessionId) => {
    let served = 0;
    const paths = numbered(30, (n) => `/s${n}`);
    const site = await startSite(({ origin, pathname }) => {
      const path = pathname.split(";")[0];
      const token = ++served;
      return path.includes(".")
        ? undefined
        : framed(article(path) + links(paths.map((to) => to + sessionId + token)), canonical(origin + path));
    });
    const { json } = await audit(site, "--max-pages", "300");
    expect([json.stopped, json.findings, json.pages < 120]).toEqual([null, [], true]);
    expect(site.asked()).toEqual(expect.arrayContaining(paths));
  },
);

test.each([30, 1])(
  "a small budget goes to plain pages first, with %i linked from the home page",
  async (listed) => {
    const posts = numbered(30, (n) => `/post/${n}`);
    const site = await startSite((url) => {
      if (url.pathname === "/")
        return own(url, undefined, [
          "/calendar?month=5",
          "/shop?a=1",
          "/shop?a=1&b=1",
          ...posts.slice(0, listed),
        ]);
      const more = url.search
        ? numbered(3, (n) => url.pathname + url.search + n)
        : [posts[posts.indexOf(url.pathname) + 1] ?? "/"];
      return url.pathname.includes(".") ? undefined : own(url, undefined, more);
    });
    await audit(site, "--max-pages", "50");
    expect(site.asked()).toEqual(expect.arrayContaining(posts));
  },
);

test.each(["", ".html"])("filters in the path do not use up the budget %j", async (extension) => {
  const filters = ["red", "blue", "big", "small", "new", "used", "wool", "silk"];
  const site = await startSite((url) => {
    const unused = filters.filter((name) => !url.pathname.includes(name));
    const path = url.pathname.replace(".html", "");
    const more = (path === "/" ? ["/shop"] : unused.map((name) => `${path}/${name}`)).map(
      (to) => to + extension,
    );
    return path.includes(".") ? undefined : own(url, undefined, more);
  });
  const { json } = await audit(site, "--max-pages", "300");
  expect([json.stopped, json.pages < 150]).toEqual([null, true]);
});

test("--max-time ends the crawl, even while a page is awaited", async () => {
  const site = await startSite((url) => (url.pathname === "/p/2" ? new Promise(() => {}) : endless(url)));
  expect((await audit(site, "--max-time", "2")).json.stopped).toBe("max-time");
});

test("the choice of URLs does not depend on the server's timing", async () => {
  const chosen = async (delayOf) => {
    const site = await startSite((url) => sleep(delayOf(Number(url.pathname.slice(3)) || 0), endless(url)));
    await audit(site, "--max-pages", "30");
    return [...new Set(site.asked())].sort();
  };
  expect(await chosen((n) => (n % 3 === 1 ? 60 : 0))).toEqual(await chosen((n) => (n % 3 === 0 ? 60 : 0)));
});

test.each([[[]], [["--preview"]]])("Ctrl-C still writes the report %j", async (args) => {
  let child;
  const site = await startSite((url) =>
    url.pathname === "/p/9" ? new Promise(() => child.kill("SIGINT")) : endless(url),
  );
  const folder = scratch({ "wrangler.toml": wranglerToml() });
  const onStart = (started) => {
    child = started;
  };
  const { json } = await cli(folder, ["audit", site.url, "--json", "--html", "r.html", ...args], { onStart });
  expect([json.stopped, json.pages > 1, json.findings, existsSync(join(folder, "r.html"))]).toEqual([
    "interrupted",
    true,
    [],
    true,
  ]);
});
