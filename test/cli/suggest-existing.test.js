import { expect, test } from "vitest";
import { SHELL } from "../support/audits.js";
import { canonicalsIn } from "../support/head.js";
import {
  evidenceOn,
  judgeByWorker,
  redirect,
  startKnownSite,
  startWorkerFor,
  suggestFor,
} from "../support/known-sites.js";
import { article, canonical, links, startSite } from "../support/sites.js";

const POSTS = Array.from({ length: 8 }, (_, at) => `/posts/p${at}`);

/** Eight posts with sound canonicals, and `others`: the name of each page, and the canonical that it writes. */
function startBlog(others) {
  return startKnownSite([...POSTS, ...Object.keys(others)], ({ origin, pathname, search }) => {
    const other = others[pathname + search];
    if (other && !Array.isArray(other)) return other;
    const [name, href] = other ?? (POSTS.includes(pathname) && !search ? [pathname, pathname] : []);
    return name && { name, head: href ? canonical(href.startsWith("/") ? origin + href : href) : "" };
  });
}

test.each([
  {
    fault: "a list's pages name its first",
    others: {
      "/news": ["news", "/news"],
      "/news?list-1-page=2": ["news 2", "/news"],
      "/news?list-1-page=3&from=x": ["news 3", "/news"],
      "/news?list-1-page=3": ["news 3", "/news"],
    },
    wrong: 3,
    exception: { restore: ["list-*-page"] },
  },
  {
    fault: "one section names the home page",
    others: Object.fromEntries(["a", "b", "c"].map((page) => [`/help/${page}`, [page, "/"]])),
    wrong: 3,
    exception: { routes: [{ path: "/help/**", existing: "replace" }] },
  },
  {
    fault: "one template in a section names a wrong page",
    others: Object.fromEntries(
      [2, 3, 4].map((page) => [`/posts/page/${page}`, [`page ${page}`, "/posts/p0"]]),
    ),
    wrong: 3,
    exception: { routes: [{ path: "/posts/page/*", existing: "replace" }] },
  },
  {
    fault: "the two further pages that a list has so far name a wrong page",
    others: Object.fromEntries([2, 3].map((page) => [`/posts/page/${page}`, [`page ${page}`, "/posts/p0"]])),
    wrong: 2,
    exception: { routes: [{ path: "/posts/page/*", existing: "replace" }] },
  },
  {
    fault: "one page names an error",
    others: { "/posts/odd": ["odd", "/gone"] },
    wrong: 1,
    exception: { routes: [{ path: "/posts/odd", existing: "replace" }] },
  },
  {
    fault: "one page names a private address",
    others: { "/odd": ["odd", "http://10.0.0.5/odd"] },
    wrong: 1,
    exception: { routes: [{ path: "/odd", existing: "replace" }] },
  },
  {
    fault: "a page names a redirect to itself",
    others: { "/wiki?id=start": ["start", "/start"], "/start": redirect("/wiki?id=start") },
    wrong: 1,
    exception: { routes: [{ path: "/start", canonical: "/wiki?id=start" }] },
  },
  {
    fault: "a page names no web URL, which the Worker replaces by itself",
    others: { "/odd": ["odd", "file:///build/odd.html"] },
    wrong: 1,
    exception: {},
  },
  {
    fault: "two copies name each other",
    others: { "/tea": ["tea", "/green-tea"], "/green-tea": ["tea", "/tea"] },
    wrong: 0,
    exception: { routes: expect.anything() },
  },
])("normalize gets an exception where $fault", async ({ others, wrong, exception }) => {
  const site = await startBlog({ "/featured": ["/posts/p1", "/posts/p1"], ...others });
  const { settings, score } = await suggestFor(site);
  expect(settings).toEqual({ site: site.url, exclude: [], existing: "normalize", ...exception });
  expect([score.before.wrong, score.after.wrong]).toEqual([wrong, 0]);
  expect(await judgeByWorker(site, settings)).toEqual({ wrong: [], left: [] });
});

test("old versions of a manual keep naming the newest, unless that page is gone", async () => {
  const [kept, gone] = [POSTS.map((path) => path.slice(7)), ["x", "y", "z"]];
  const linked = [...kept.map((page) => `/v2/${page}`), ...[...kept, ...gone].map((page) => `/v1/${page}`)];
  const site = await startKnownSite(linked, ({ pathname }) => {
    const [, version, page = ""] = pathname.split("/");
    const text = `<h1>${page} in ${version}</h1>${article(page, 380)}${article(pathname, 20)}`;
    return linked.includes(pathname) ? { name: page, text, head: canonical(`/v2/${page}`) } : undefined;
  });
  const { settings, score } = await suggestFor(site);
  expect(settings.routes).toEqual(gone.map((page) => ({ path: `/v1/${page}`, existing: "replace" })));
  expect([score.before.wrong, score.after.wrong, score.after.folded]).toEqual([gone.length, 0, kept.length]);
  expect(await judgeByWorker(site, settings)).toEqual({ wrong: [], left: [] });
});

test.each(["junk=true", "junk=17"])("a canonical that adds %s for nothing loses it", async (pair) => {
  const page = ["whisk", `/whisk/?${pair}`];
  const site = await startBlog({ "/whisk/": page, [`/whisk/?${pair}`]: page });
  const { settings } = await suggestFor(site);
  const { text } = await (await startWorkerFor(site, settings)).send(`${site.url}/whisk/`);
  expect([settings.existing, canonicalsIn(text)]).toEqual(["normalize", [`${site.url}/whisk/`]]);
});

test("one page that scripts fill does not turn on sync_rendered", async () => {
  const site = await startBlog({ "/api": { body: SHELL } });
  const { settings, notes } = await suggestFor(site);
  expect([settings.sync_rendered, notes.join()]).toEqual([undefined, expect.stringContaining("/api")]);
});

test("a variant that the origin consolidates stays consolidated, and so does an article from another site", async () => {
  const site = await startKnownSite(["/pot", "/pot?colour=red", "/client"], ({ pathname, searchParams }) => {
    const more = `<p class="colour">In ${searchParams.get("colour") ?? "black"}</p>`;
    if (pathname === "/pot") return { name: "pot", more, head: canonical("/pot") };
    return pathname === "/client"
      ? { name: "client", head: canonical("https://example.org/first") }
      : undefined;
  });
  const { settings, score } = await suggestFor(site);
  expect(settings).toEqual({ site: site.url, exclude: [], existing: "normalize" });
  expect(score.after).toEqual({ folded: 1, left: 0, wrong: 0, unverified: 1 });
});

test("canonicals that are no web URLs are wrong ones, and localhost is never the site", async () => {
  const learn = async (prefix) =>
    suggestFor(
      await startKnownSite(["/a", "/b"], ({ pathname }) =>
        /^\/[ab]?$/.test(pathname)
          ? { name: pathname === "/" ? "home" : pathname, head: canonical(prefix + pathname) }
          : undefined,
      ),
    );
  const files = await learn("file:///build");
  expect([files.settings.existing, files.score.before.wrong]).toEqual([undefined, 3]);
  expect(evidenceOn(files, "normalize").reason).toContain("file:///build/, which is not one web URL");
  const leaked = await learn("http://localhost:3000");
  expect([leaked.settings.site, leaked.score.before.wrong, leaked.score.after.wrong]).toEqual([
    expect.stringContaining("127.0.0.1"),
    3,
    0,
  ]);
});

test("an app whose every route names / does not get normalize", async () => {
  const app = `<!doctype html><title>App</title>${canonical("/")}<nav>${links(["/a", "/b"])}</nav><div id="root">Loading</div><script src="/app.js"></script>`;
  const site = await startSite(({ pathname }) => (pathname.includes(".") ? undefined : app));
  const result = await suggestFor(site);
  expect(result.settings).toEqual({ site: site.url, exclude: [], sync_rendered: true });
  expect(result.notes.join()).toContain("--render");
});

test.each([
  ["names no canonical", ""],
  ["names itself without the query", canonical("/product.html")],
])("a page that a script fills from the query, and that %s, keeps its parameter", async (_, head) => {
  const script =
    'document.getElementById("product").textContent = new URLSearchParams(location.search).get("sku")';
  const text = `<h1>Our tea</h1>${article("delivery", 80)}<div id="product"></div><script>${script}</script>`;
  const site = await startKnownSite(
    [...POSTS, ...[1, 2, 3].map((sku) => `/product.html?sku=${sku}`)],
    (url) => {
      if (url.pathname === "/product.html")
        return { name: `product ${url.searchParams.get("sku")}`, text, head };
      return POSTS.includes(url.pathname) ? { name: url.pathname, head: canonical(url.pathname) } : undefined;
    },
  );
  const result = await suggestFor(site);
  expect([result.settings.existing, result.overrides.rows]).toEqual(["normalize", 0]);
  expect(evidenceOn(result, "sku").reason).toContain("a script may fill it");
  expect((await judgeByWorker(site, result.settings, ["/product.html?sku=9"])).wrong).toEqual([]);
});

test.each([
  ["reads the query", "box.textContent = new URLSearchParams(location.search).get('tin')", []],
  ["does not", "box.textContent = new Date().getFullYear()", ["tin"]],
])("a script file beside an empty slot is read: it %s", async (_, body, exclude) => {
  const more = '<div id="box"></div><script src="/js/s.js"></script>';
  const site = await startKnownSite(
    [1, 2, 3].map((tin) => `/product.html?tin=${tin}`),
    ({ pathname }) =>
      ({
        "/product.html": { name: "product", more, text: `<main><h1>Tea</h1>${article("tea", 80)}` },
        "/js/s.js": { headers: { "content-type": "text/javascript" }, body },
      })[pathname],
  );
  expect((await suggestFor(site)).settings.exclude).toEqual(exclude);
});

test("a parameter with several values in the sitemap is kept", async () => {
  const listed = [1, 2, 3].map((sku) => `/product?sku=${sku}`);
  const site = await startKnownSite(["/about"], ({ origin, pathname }) => {
    const body = `<urlset>${listed.map((path) => `<url><loc>${origin}${path}</loc></url>`).join("")}</urlset>`;
    if (pathname === "/sitemap.xml") return { headers: { "content-type": "application/xml" }, body };
    return { "/product": "product", "/about": "about" }[pathname];
  });
  const result = await suggestFor(site);
  expect([result.settings, result.overrides.rows]).toEqual([{ site: site.url, exclude: [] }, 0]);
  expect(evidenceOn(result, "sku").reason).toContain("the sitemap lists several values");
});

test("a parameter that selects a document is not excluded there", async () => {
  const site = await startKnownSite(
    ["/a?file=1", "/a?file=2", "/get?file=1", "/get?file=2"],
    ({ pathname, search }) =>
      pathname === "/get"
        ? { headers: { "content-type": "application/pdf" }, body: `%PDF ${search}` }
        : { "/a": "a" }[pathname],
  );
  expect((await suggestFor(site, "--include-review")).settings).toEqual({
    site: site.url,
    exclude: [],
    routes: [{ path: "/a/**", exclude: ["file"] }],
  });
});

test.each([
  ["redirects", redirect("/"), "a redirect"],
  ["is noindex", { name: "a", head: '<meta name="robots" content="noindex">' }, "a noindex page"],
])(
  "a parameter is kept where the URL without it %s, and that is what it is called",
  async (_, bare, called) => {
    const site = await startKnownSite(["/a?k=1", "/a?k=2"], ({ pathname, search }) =>
      pathname === "/a" ? (search ? "a" : bare) : undefined,
    );
    const result = await suggestFor(site);
    expect([result.settings.exclude, evidenceOn(result, "k").reason]).toEqual([
      [],
      expect.stringContaining(called),
    ]);
  },
);

test("a page that a framework hydrates gets sync_rendered", async () => {
  const more = '<script>self.__next_f=[]</script><script src="/_next/static/chunks/main.js"></script>';
  const site = await startKnownSite(["/a"], ({ pathname }) =>
    pathname === "/a" ? { name: "a", more } : undefined,
  );
  expect((await suggestFor(site)).settings).toEqual({ site: site.url, exclude: [], sync_rendered: true });
});

test("behind a deployed Worker it judges the original, or else says how to show it", async () => {
  const site = await startKnownSite(POSTS, ({ pathname }) =>
    POSTS.includes(pathname) ? { name: pathname, head: canonical("/") } : undefined,
  );
  const behind = async (debug) => {
    const worker = await startWorkerFor(site, { site: "https://example.com", debug });
    return suggestFor({ url: worker.url.origin });
  };
  const [hidden, shown] = [await behind(false), await behind(true)];
  expect([hidden.settings.existing, evidenceOn(hidden, "normalize").reason]).toEqual([
    undefined,
    expect.stringContaining("debug = true"),
  ]);
  expect([shown.settings.existing, shown.score.before.wrong]).toEqual([undefined, POSTS.length]);
});
