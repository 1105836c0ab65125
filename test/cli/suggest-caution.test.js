/** Sites where a parameter or an alias looks idle in the crawl, and is not. */
import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { evidenceOn, forReview, judgeByWorker, startKnownSite, suggestFor } from "../support/known-sites.js";
import { article, canonical, links } from "../support/sites.js";

const SHADES = ["red", "blue", "green"].map((shade) => `/paint.html?shade=${shade}`);
const script = (body) => ({ headers: { "content-type": "text/javascript" }, body });
const READS = "new URLSearchParams(location.search)";

test.each([
  {
    way: "writes over a text",
    more: () => `<p id="name">Paint</p><script>name.textContent = ${READS}.get("shade")</script>`,
  },
  {
    way: "is imported by a module",
    more: () => '<p id="name">Paint</p><script type="module">import "/js/a.js"</script>',
    files: { "/js/a.js": script(`name.textContent = ${READS}.get("shade")`) },
  },
  {
    way: "asks a helper in another file",
    more: () => '<p id="name">Paint</p><script src="/js/a.js"></script><script src="/js/b.js"></script>',
    files: {
      "/js/a.js": script(`const param = (name) => ${READS}.get(name)`),
      "/js/b.js": script('name.textContent = param("shade")'),
    },
  },
  {
    way: "is handed the value by the server",
    more: (shade) => `<div class="x" data-colour="${shade}"></div><script src="/js/a.js"></script>`,
    files: { "/js/a.js": script("start()") },
  },
])("a parameter is kept if a script that uses it $way", async ({ more, files = {} }) => {
  const site = await startKnownSite(SHADES, ({ pathname, searchParams }) => {
    const shade = searchParams.get("shade") ?? "";
    const text = `<main><h1>Paint</h1>${article("paint", 80)}${more(shade)}</main>`;
    return pathname === "/paint.html" ? { name: `paint ${shade}`, text } : files[pathname];
  });
  const result = await suggestFor(site);
  expect(result.settings).toEqual({ site: site.url, exclude: [] });
  expect(evidenceOn(result, "shade").reason).toContain("a script may fill it");
});

test.each([
  ["reads it", () => `<div id="result"></div><script>result.textContent = ${READS}.get("shade")</script>`],
  ["is handed it", (shade) => `<div id="result" data-colour="${shade}"></div><script src="/a.js"></script>`],
])("beside a parameter that the server renders, one is kept if a script %s", async (_, more) => {
  const site = await startKnownSite([...SHADES, "/paint.html?page=2"], ({ pathname, searchParams }) => {
    const [shade, page] = [searchParams.get("shade") ?? "", searchParams.get("page") ?? 1];
    const text = `<main><h1>Paint</h1>${article(`paint ${page}`, 80)}${more(shade)}</main>`;
    return pathname === "/paint.html" ? { name: `paint ${shade} ${page}`, text } : undefined;
  });
  const { settings } = await suggestFor(site, "--include-review");
  expect(await judgeByWorker(site, settings)).toEqual({ wrong: [], left: [] });
});

test("an empty element beside a script does not hide a default that the server renders", async () => {
  const linked = [
    "/list",
    "/list?state=open",
    "/list?state=closed",
    "/list?state=open&shade=red",
    "/list?shade=blue",
  ];
  const site = await startKnownSite(linked, ({ pathname, searchParams }) => {
    const state = searchParams.get("state") ?? "open";
    const script = `<script>token = "${randomBytes(40).toString("base64url")}0"</script><script src="/a.js"></script>`;
    const text = `<main>${article(state, 80)}<div class="content"></div>${script}</main>`;
    return pathname === "/list" ? { name: state, text } : undefined;
  });
  const result = await suggestFor(site);
  expect(result.settings).toEqual({ site: site.url, exclude: [], defaults: { state: "open" } });
  expect(result.review).toMatchObject([
    { settings: { exclude: ["shade"] }, question: expect.stringContaining("In a browser") },
  ]);
});

test("a script that reads another parameter does not save an idle one", async () => {
  const more = `<p id="note">Welcome</p><script>note.textContent = ${READS}.get("coupon")</script>`;
  const site = await startKnownSite(SHADES, ({ pathname }) =>
    pathname === "/paint.html" ? { name: "paint", more } : undefined,
  );
  expect((await suggestFor(site)).settings.exclude).toEqual(["shade"]);
});

test("a parameter that is linked only with its default is tried with another value", async () => {
  const paths = ["/a", "/b"];
  const site = await startKnownSite(
    paths.map((path) => `${path}?module=news`),
    ({ pathname, searchParams }) =>
      paths.includes(pathname) ? `${pathname} ${searchParams.get("module") ?? "news"}` : undefined,
  );
  const { settings } = await suggestFor(site);
  expect(await judgeByWorker(site, settings, ["/a?module=shop"])).toEqual({ wrong: [], left: [] });
});

test.each([
  ["page", [2, 3, 4]],
  ["lang", ["de", "fr", "it"]],
])("`%s` is kept, though it selects nothing yet", async (name, values) => {
  const site = await startKnownSite(
    values.map((value) => `/list?${name}=${value}`),
    ({ pathname }) => (pathname === "/list" ? "list" : undefined),
  );
  const result = await suggestFor(site);
  expect(result.settings).toEqual({ site: site.url, exclude: [] });
  expect(evidenceOn(result, name).reason).toContain("such a name selects pages on most sites");
});

test.each([
  ["the last of a series, it gets no route", "/issue-3", undefined],
  ["an earlier page, it gets one for review", "/issue-2", [expect.anything()]],
])("where an alias shows %s", async (_, shown, routes) => {
  const issues = ["/issue-1", "/issue-2", "/issue-3"];
  const site = await startKnownSite([...issues, "/featured"], ({ pathname }) =>
    pathname === "/featured" ? shown : issues.find((path) => path === pathname),
  );
  expect((await suggestFor(site, "--include-review")).settings.routes).toEqual(routes);
});

test("inner pages that name another site's home page get their own URL", async () => {
  const posts = Array.from({ length: 8 }, (_, at) => `/posts/p${at}`);
  const site = await startKnownSite([...posts, "/about"], ({ pathname }) => {
    if (pathname === "/about") return { name: "about", head: canonical("https://example.org/") };
    return posts.includes(pathname) ? { name: pathname, head: canonical(pathname) } : undefined;
  });
  const { settings } = await suggestFor(site);
  expect(await judgeByWorker(site, settings)).toEqual({ wrong: [], left: [] });
});

test("the root stays the home page, though more links lead to its copy", async () => {
  const paths = ["/a", "/b", "/c"];
  const site = await startKnownSite(paths, ({ pathname }) => {
    if (pathname === "/start") return "home";
    return paths.includes(pathname) ? { name: pathname, more: links(["/start"]) } : undefined;
  });
  expect(forReview(await suggestFor(site))).toEqual([{ routes: [{ path: "/start", canonical: "/" }] }]);
});
