/** Which rules are written and which are for review, on sites whose content then changes. */
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { forReview, judgeByWorker, runSuggest, startKnownSite, suggestFor } from "../support/known-sites.js";
import { article, canonical, framed, links, prose, startSite } from "../support/sites.js";

const PER_PAGE = 4;

/** A tracker whose list is filtered by any field of its issues, and shows those with the fields of `usual`. */
async function startTracker(issues, queries, usual = {}) {
  const linked = ["/issues", ...queries.map((query) => `/issues?${query}`)];
  return startKnownSite(linked, ({ pathname, searchParams }) => {
    if (/^\/issues\/\d$/.test(pathname)) return pathname;
    if (pathname !== "/issues") return undefined;
    const given = Object.fromEntries([...searchParams].filter(([, value]) => value !== ""));
    const { page = 1, sort, ...filters } = { ...usual, ...given };
    const rows = issues
      .map((issue, id) => ({ ...issue, id }))
      .filter((issue) => Object.entries(filters).every(([field, value]) => issue[field] === value))
      .sort((a, b) => (sort === "oldest" ? b.id - a.id : (a[sort] ?? 0) - (b[sort] ?? 0)))
      .slice((page - 1) * PER_PAGE, page * PER_PAGE);
    const list = rows
      .map(({ id }) => `<li><a href="/issues/${id}">${prose(`issue ${id}`, 4)}</a></li>`)
      .join("");
    const none = "<li>Nothing was found. Try other filters.</li>";
    return {
      name: `list ${rows.map(({ id }) => id)}`,
      text: `<h1>Issues</h1>${article("help")}<ul>${list || none}</ul>`,
    };
  });
}

const open = (number, more) => Array.from({ length: number }, () => ({ state: "open", ...more }));

test("a default is written where another value lists what the plain URL lacks", async () => {
  const issues = [...open(5), { state: "closed" }];
  const site = await startTracker(issues, ["state=open", "state=closed", "page=2", "page=1"], {
    state: "open",
  });
  const result = await suggestFor(site);
  expect([result.settings.defaults, result.review]).toEqual([{ page: "1", state: "open" }, []]);
  issues.unshift({ state: "closed" });
  expect(await judgeByWorker(site, result.settings)).toEqual({ wrong: [], left: [] });
});

test.each([
  {
    kind: "a filter that matches everything",
    issues: open(3),
    queries: ["state=open"],
    edit: { state: "closed" },
  },
  {
    kind: "a filter whose other value finds nothing",
    issues: open(3),
    queries: ["state=open", "state=closed"],
    edit: { state: "closed" },
  },
  {
    kind: "a filter whose other value finds only rows of page 2",
    issues: [...open(PER_PAGE), { state: "closed" }],
    queries: ["state=open", "state=closed", "page=2"],
    edit: { state: "closed" },
  },
  {
    kind: "two filters that both match everything",
    issues: open(3, { kind: "bug", team: "web" }),
    queries: ["kind=bug", "team=web", "kind=bug&team=web"],
    edit: { kind: "idea", team: "app" },
  },
  { kind: "the only forum", issues: open(3, { forum: "1" }), queries: ["forum=1"], edit: { forum: "2" } },
  {
    kind: "an order in which all rows tie",
    issues: open(6),
    queries: ["sort=votes", "sort=oldest"],
    edit: { votes: 9 },
  },
])("$kind is for review, and the written rules outlast an edit", async ({ issues, queries, edit }) => {
  const site = await startTracker(issues, queries);
  const { settings, review } = await suggestFor(site);
  expect(review).not.toEqual([]);
  const all = (await suggestFor(site, "--include-review")).settings;
  expect((await judgeByWorker(site, all)).wrong).toEqual([]);
  issues.unshift(edit);
  expect((await judgeByWorker(site, settings)).wrong).toEqual([]);
  expect((await judgeByWorker(site, all)).wrong).not.toEqual([]);
});

test("of two values that equal the plain URL, neither is written", async () => {
  const site = await startKnownSite(
    ["mine", "team", "old"].map((show) => `/list?show=${show}`),
    ({ pathname, search }) => (pathname === "/list" ? `list ${search === "?show=old"}` : undefined),
  );
  expect((await suggestFor(site)).settings).toEqual({ site: site.url, exclude: [] });
});

test.each(["post", "read"])("the newest article, selected by %s, is no written default", async (name) => {
  const slugs = ["kettles", "teapots", "cups"];
  const site = await startSite(({ pathname, searchParams }) => {
    const slug = searchParams.get(name) ?? slugs[0];
    if (pathname === "/") return framed(article("home") + links(slugs.map((one) => `/blog?${name}=${one}`)));
    const page = framed(`<h1>${slug}</h1>${article(slug)}`);
    // An item shows by the parameter's name, or else by a title of its own.
    return pathname === "/blog" ? page.replace("Shop", name === "post" ? "Shop" : slug) : undefined;
  });
  expect((await suggestFor(site)).settings).toEqual({ site: site.url, exclude: [] });
});

test("the newest commit is no default, no route and no row, not even for review", async () => {
  const hashes = ["1f3a9c07e2", "8b04d1e6aa", "c92e57f0b1"];
  const linked = [...hashes.flatMap((hash) => [`/commit?at=${hash}`, `/tree/${hash}`]), "/commit", "/tree"];
  const site = await startKnownSite(linked, ({ pathname, searchParams }) => {
    const [, view, hash = searchParams.get("at") ?? hashes.at(-1)] = pathname.split("/");
    return ["commit", "tree"].includes(view) && hashes.includes(hash) ? `${view} ${hash}` : undefined;
  });
  const { settings, overrides } = await suggestFor(site, "--include-review");
  expect([settings, overrides.rows]).toEqual([{ site: site.url, exclude: [] }, 0]);
});

test.each([
  ["the only project", ["news", "files", "people"].flatMap((at) => [`/${at}`, `/projects/tea/${at}`])],
  ["the only category", [2, 3, 4].flatMap((page) => [`/page/${page}`, `/category/tea/page/${page}`])],
  ["the only shop, by its id", ["a", "b", "7"].flatMap((at) => [`/list/${at}`, `/shop/7/list/${at}`])],
])("a pattern that drops %s is for review", async (_, paths) => {
  const site = await startKnownSite([...paths, "/projects/tea"], ({ pathname }) => {
    if (pathname === "/projects/tea") return "project";
    return paths.includes(pathname) ? `list ${pathname.split("/").at(-1)}` : undefined;
  });
  const result = await suggestFor(site);
  expect([result.settings.routes, result.overrides.rows]).toEqual([undefined, 0]);
  expect(forReview(result)).toEqual([{ routes: [expect.anything()] }]);
});

const NAMES = ["kettles", "cups", "pots", "spoons"];

test.each([
  ["the only brand", (name) => [`/shop/${name}`, `/brand/acme/shop/${name}`]],
  ["the only brand and the only category", (name) => [`/brand/acme/${name}`, `/category/tea/${name}`]],
  ["two sibling folders", (name) => [`/tree/tea/${name}`, `/tree/coffee/${name}`]],
  ["four sibling folders", (name) => ["tea", "coffee", "cocoa", "water"].map((at) => `/tree/${at}/${name}`)],
  ["each page's only revision", (name, at) => [`/wiki/${name}`, `/wiki/${name}/rev/${11 + at}`]],
  ["each page's newest date", (name, at) => [`/menu/${name}`, `/menu/${name}/2026-12-1${at}`]],
  ["each board's only topic", (name, at) => [`/board/${name}`, `/board/${name}/topic-${"wxyz"[at]}`]],
])("a pattern that holds only for %s is for review", async (_, pathsFor) => {
  const names = new Map(NAMES.flatMap((name, at) => pathsFor(name, at).map((path) => [path, name])));
  const site = await startKnownSite([...names.keys()], ({ pathname }) => names.get(pathname));
  const result = await suggestFor(site);
  expect(result.settings.routes).toBeUndefined();
  expect(forReview(result)).toEqual([{ routes: [expect.anything()] }]);
});

test.each([
  ["a filter with a common name", ["/shop", "/sale"], ["colour=red", "colour=blue"]],
  ["the name of an item", ["/shop", "/sale"], ["rev=1f3a9c07e2", "rev=8b04d1e6aa"]],
  ["a choice that one list offers", ["/shop"], ["o=name", "o=price"]],
])("%s is for review, even if no value changes anything", async (_, paths, queries) => {
  const site = await startKnownSite(paths, ({ pathname }) =>
    paths.includes(pathname)
      ? { name: pathname, more: links(queries.map((query) => `${pathname}?${query}`)) }
      : undefined,
  );
  const result = await suggestFor(site);
  expect([result.settings.exclude, forReview(result)]).toEqual([[], [{ exclude: [expect.any(String)] }]]);
});

test("an upper limit that every row is under is not excluded", async () => {
  const paths = ["/shop", "/sale"];
  const linked = paths.flatMap((path) => [path, `${path}?under=100`, `${path}?under=500`]);
  const site = await startKnownSite(linked, ({ pathname, searchParams }) =>
    paths.includes(pathname) ? `${pathname} ${(searchParams.get("under") ?? Infinity) > 30}` : undefined,
  );
  expect((await suggestFor(site)).settings).toEqual({ site: site.url, exclude: [] });
});

test.each([
  ["board", "news"],
  ["docs", "latest"],
])("%s=%s may move, so contrast does not make it a written default", async (name, value) => {
  const site = await startKnownSite(
    ["/list", `/list?${name}=${value}`, `/list?${name}=old`],
    ({ pathname, search }) =>
      pathname === "/list" ? { name: "list", more: article(`rows ${search.endsWith("old")}`) } : undefined,
  );
  const result = await suggestFor(site);
  expect([result.settings.defaults, forReview(result)]).toEqual([
    undefined,
    [{ defaults: { [name]: value } }],
  ]);
});

test("a filter that the origin adds to a canonical is no written default", async () => {
  const paths = NAMES.map((name) => `/${name}`);
  const site = await startKnownSite(paths, ({ origin, pathname, searchParams }) => {
    const name = [null, "acme"].includes(searchParams.get("by")) ? pathname : "nothing found";
    const head = canonical(origin + pathname + (pathname === "/cups" ? "?by=acme" : ""));
    return paths.includes(pathname) ? { name, head } : undefined;
  });
  const { settings } = await suggestFor(site);
  expect([settings.defaults, settings.routes]).toEqual([undefined, [{ path: "/cups", existing: "replace" }]]);
});

test.each([
  ["/deal", 302],
  ["/current", 301],
])(
  "the origin's redirect from %s, with %i, may move and is not written as a route",
  async (alias, status) => {
    const paths = ["/offer", "/winter", ...NAMES.map((name) => `/${name}`)];
    const site = await startKnownSite(paths, ({ origin, pathname }) => {
      if (pathname === alias) return { status, headers: { location: "/winter" } };
      if (pathname === "/offer") return { name: "/winter", head: canonical(origin + alias) };
      return paths.includes(pathname) ? { name: pathname, head: canonical(origin + pathname) } : undefined;
    });
    expect((await suggestFor(site)).settings.routes).toEqual([{ path: "/offer", existing: "replace" }]);
  },
);

test("the origin's temporary redirect from the root to its start page is written as a route", async () => {
  const paths = ["/start", ...NAMES.map((name) => `/${name}`)];
  const site = await startKnownSite(paths, ({ origin, pathname }) => {
    if (pathname === "/") return { status: 302, headers: { location: "/start" } };
    if (pathname === "/start") return { name: "home", head: canonical(`${origin}/`) };
    return paths.includes(pathname) ? { name: pathname, head: canonical(origin + pathname) } : undefined;
  });
  expect((await suggestFor(site)).settings.routes).toEqual([{ path: "/", canonical: "/start" }]);
});

test("a parameter that meets only an empty list in one section is not excluded there", async () => {
  const linked = ["/bugs", "/ideas"].flatMap((path) => [`${path}?by=ann`, `${path}?by=bob`]);
  const site = await startKnownSite(
    linked,
    ({ pathname, search }) => ({ "/bugs": `bugs ${search}`, "/ideas": "none" })[pathname],
  );
  expect((await suggestFor(site, "--include-review")).settings).toEqual({ site: site.url, exclude: [] });
});

test("a parameter whose values the server checks is for review", async () => {
  const site = await startKnownSite(["/list", "/list?o=age", "/list?o=name"], ({ pathname, searchParams }) =>
    pathname === "/list" && [null, "age", "name"].includes(searchParams.get("o")) ? "list" : undefined,
  );
  const result = await suggestFor(site);
  expect([result.settings.exclude, forReview(result)]).toEqual([[], [{ exclude: ["o"] }]]);
});

test("a parameter is not excluded where others follow it after semicolons", async () => {
  const site = await startKnownSite(["/list", "/list?a=all;o=age", "/list?a=all;o=name"], ({ pathname }) =>
    pathname === "/list" ? "list" : undefined,
  );
  expect((await suggestFor(site, "--include-review")).settings).toEqual({ site: site.url, exclude: [] });
});

test("two filters that both find nothing get no route and no row", async () => {
  const site = await startTracker(open(3), ["kind=3", "team=3", "team=4"]);
  const { settings, overrides } = await suggestFor(site, "--include-review");
  expect([settings.routes, overrides.rows]).toEqual([undefined, 0]);
});

test.each([
  [["from=home"], ["from"]],
  [["open=yes"], []],
  [["from=2024-01", "from=2025-06"], []],
])("where %j changes nothing on two pages, %j is excluded", async (queries, exclude) => {
  const linked = ["/a", "/b"].flatMap((path) => [path, ...queries.map((query) => `${path}?${query}`)]);
  const site = await startKnownSite(linked, ({ pathname }) =>
    ["/a", "/b"].includes(pathname) ? pathname : undefined,
  );
  const { settings, review } = await suggestFor(site);
  expect([settings.exclude, review.length]).toEqual([exclude, 1 - exclude.length]);
});

test("the empty fields of a form give drop_empty", async () => {
  const site = await startTracker(open(3, { team: "web" }), ["state=&team=", "state=&team=app"]);
  const { settings } = await suggestFor(site);
  expect(settings).toEqual({ site: site.url, exclude: [], drop_empty: true });
  expect(await judgeByWorker(site, settings, ["/issues?kind="])).toEqual({ wrong: [], left: [] });
});

test("lowercase is for review where only the first folder ignores case", async () => {
  const site = await startKnownSite(["/ann/a", "/Ann/a", "/ann/b", "/ANN/b"], ({ pathname }) =>
    ["/ann/a", "/ann/b"].find((path) => path === pathname.replace(/^\/ann/i, "/ann")),
  );
  const result = await suggestFor(site);
  expect([result.settings.lowercase, forReview(result)]).toEqual([undefined, [{ lowercase: true }]]);
});

test("no_transform is for review", async () => {
  const headers = { "cache-control": "no-transform" };
  const site = await startSite(({ pathname }) =>
    pathname === "/" ? { headers, body: framed(article("home")) } : undefined,
  );
  const result = await suggestFor(site);
  expect([result.settings.no_transform, forReview(result)]).toEqual([
    undefined,
    [{ no_transform: "rewrite" }],
  ]);
});

test("URLs that it made up give no rule and no score", async () => {
  const paths = ["/a", "/b", "/c"];
  const site = await startKnownSite(paths, ({ pathname }) =>
    paths.find((path) => path === pathname.replace(/\.html$|\/$/, "")),
  );
  const { settings, score } = await suggestFor(site, "--include-review");
  expect([settings, score.pages, score.duplicates]).toEqual([{ site: site.url, exclude: [] }, 4, 0]);
});

test.each([
  [
    "wrangler.toml",
    (site) =>
      `# state was learned\n[vars.CANONICAL]\nsite = "${site}"\nexclude = ["ref"]\n\n[vars.CANONICAL.defaults]\npage = 1\nstate = "open"\n`,
    8,
  ],
  [
    "wrangler.jsonc",
    (site) =>
      `{ "vars": { "CANONICAL": {\n"site": "${site}", // state\n"defaults": { "page": 1, "state": "open" }\n} } }\n`,
    3,
  ],
])("a rerun names the saved rule that has become wrong, and its line in %s", async (file, textFor, line) => {
  const site = await startTracker([{ state: "closed" }, ...open(2)], ["state=open", "state=open&page=1"]);
  const folder = scratch({ [file]: textFor(site.url) });
  const { code, stdout } = await runSuggest(site, ["--write"], folder);
  expect(code).toBe(1);
  expect(stdout).toContain(`${file}, line ${line}:\n#   defaults = { state = "open" }\n`);
  expect(stdout.match(/A saved rule/g)).toHaveLength(1);
  const plain = await runSuggest(site, ["--json"], scratch({ [file]: textFor(site.url) }));
  expect(plain.json.wrongRules).toMatchObject([{ settings: { defaults: { state: "open" } }, file, line }]);
});

test("a rule for review that the owner has saved is not called wrong on the next run", async () => {
  const site = await startTracker(open(3), ["sort=oldest", "sort=votes"]);
  const folder = scratch({ "wrangler.toml": 'name = "test"\n' });
  await runSuggest(site, ["--write", "--include-review"], folder);
  expect(readFileSync(join(folder, "wrangler.toml"), "utf8")).toContain('exclude = ["sort"]');
  const { code, json } = await runSuggest(site, ["--write", "--json"], folder);
  expect([code, json.wrongRules, json.written.diff]).toEqual([0, [], ""]);
});

test("an output that cannot be written does not cost the others", async () => {
  const folder = scratch({ "wrangler.toml": 'name = "test"\n', "out/keep": "" });
  const site = await startKnownSite(["/a?ref=1", "/a?ref=2"], ({ pathname }) => {
    rmSync(join(folder, "out"), { recursive: true, force: true });
    mkdirSync(join(folder, "out/rows.csv"), { recursive: true });
    return pathname === "/a" ? "a" : undefined;
  });
  const { code, stdout, stderr } = await runSuggest(site, ["--write", "--overrides", "out/rows.csv"], folder);
  expect([code, stderr]).toEqual([2, expect.stringContaining("Cannot write out/rows.csv")]);
  expect(stdout).toContain("# Score");
  expect(readFileSync(join(folder, "wrangler.toml"), "utf8")).toContain('exclude = ["ref"]');
});

test("where the crawl was blind, it proposes and writes nothing", async () => {
  const paths = ["/a?ref=1", "/a?ref=2", "/b", "/c", "/d", "/e", "/f", "/g"];
  const site = await startSite(({ pathname }) =>
    framed(pathname === "/" ? article("home") + links(paths) : article("checking your browser")),
  );
  const folder = scratch({ "wrangler.toml": 'name = "test"\n' });
  const { code, stdout, stderr } = await inProcess(folder, ["suggest", site.url, "--write"]);
  expect([code, stdout, stderr]).toEqual([2, "", expect.stringContaining("Nothing is proposed")]);
  expect(readFileSync(join(folder, "wrangler.toml"), "utf8")).toBe('name = "test"\n');
});
