import { randomInt } from "node:crypto";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { SHELL } from "../support/audits.js";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { forReview, runSuggest, suggestFor } from "../support/known-sites.js";
import { article, canonical, framed, links, prose, startSite, summary } from "../support/sites.js";

const verdicts = ({ evidence }) => Object.fromEntries(evidence.map(({ name, verdict }) => [name, verdict]));

/** A site that ignores slashes, endings and most parameters. `content` says what the others select. */
function startShop(paths, content = () => "", head = () => "") {
  return startSite((url) => {
    const path = url.pathname.replace(/index\.html$|\.html$/, "").replace(/(.)\/$/, "$1");
    if (path.includes(".") || !["/", ...paths].some((known) => known.startsWith(path))) return undefined;
    return framed(
      article(path) + content(url.searchParams, path) + (path === "/" ? links(paths) : ""),
      head(url, path),
    );
  });
}

test("its settings leave a preview with no duplicate and no different content", async () => {
  const paths = [
    ...["/about", "/about/", "/about.html", "/docs/index.html", "/docs", "/index.html"],
    ...[
      "/list",
      "/list?page=1",
      "/list?page=2",
      "/list?page=3&ref=a",
      "/list?sort=up",
      "/list?sort=down",
      "/list?utm_source=x",
    ],
    ...[
      "/item?ref=a",
      "/item?ref=b&sid=1",
      "/item?sid=2",
      "/item?colour=red",
      "/item?colour=blue",
      "/item?once=1",
    ],
    ...[
      "/news/a?from=x",
      "/news/b?from=y",
      "/news/a",
      "/list?from=monday",
      "/item?view=a",
      "/item?view=b",
      "/item?view=c",
    ],
  ];
  const site = await startShop(paths, (query, path) => {
    const rows = [article(`a${query.get("page") ?? 1}`), article(`b${query.get("page") ?? 1}`)];
    if (path === "/list")
      return (
        (query.get("sort") === "down" ? rows.reverse() : rows).join("") +
        (query.has("from") ? article("from") : "")
      );
    return path === "/item"
      ? `<p>In ${query.get("colour") ?? "black"}</p>${query.get("view") === "c" ? article("c") : ""}`.replace(
          "<p>",
          `<p>${query.get("view") === "b" ? "Big " : ""}`,
        )
      : "";
  });
  const result = await suggestFor(site);
  expect(result.settings).toEqual({
    site: site.url,
    exclude: ["ref", "sid"],
    defaults: { page: "1", view: "a" },
    routes: [{ path: "/news/**", exclude: ["from"] }],
    index_files: ["index.html"],
    extensions: ["html"],
    trailing_slash: "remove",
  });
  expect(forReview(result)).toEqual([{ defaults: { once: "1" } }, { exclude: ["sort"] }]);
  expect(verdicts(result)).toMatchObject({
    colour: "kept",
    once: "thin",
    utm_source: "proposed",
    normalize: "kept",
  });

  const short = (await runSuggest(site)).stdout;
  expect(short).toContain('# "sort" changes only the order. Should search engines ignore it?');
  expect(short).toContain('#   Example: /list?sort=up would name /list\n#   exclude = ["sort"]');
  expect(short).not.toContain("colour");
  expect(parse(short).vars.CANONICAL).toEqual(result.settings);
  const { stdout } = await runSuggest(site, ["--include-review", "--verbose"]);
  expect(stdout).toContain("# colour: Kept: it changed 2 of 2 URLs.");
  const before = await inProcess(scratch({ "wrangler.toml": `[vars.CANONICAL]\nsite = "${site.url}"` }), [
    "audit",
    site.url,
    "--preview",
    "--json",
  ]);
  expect(summary(before.json, site)).toContain("duplicate-content /about.html");
  const folder = scratch({ "wrangler.toml": stdout });
  expect((await inProcess(folder, ["check"])).code).toBe(0);
  expect(summary((await inProcess(folder, ["audit", site.url, "--preview", "--json"])).json, site)).toEqual(
    [],
  );
});

test("a parameter that was seen only with its default is not excluded", async () => {
  const site = await startShop(["/a", "/a?n=1&lang=en", "/b?n=1&lang=en"], (query) =>
    article(`page ${query.get("n") ?? 1}`),
  );
  const result = await suggestFor(site);
  expect(result.settings).toEqual({ site: site.url, exclude: [] });
  expect(forReview(result)).toEqual([{ defaults: { lang: "en" } }, { defaults: { n: "1" } }]);
});

const withValues = (name, values = ["x", "y", "z"]) => values.map((value) => `/a?${name}=${value}`);
const drawn = (topic) =>
  `<ul class="drawn">${Array.from({ length: 12 }, () => `<li>${prose(`${topic} ${randomInt(1e6)}`, 9)}</li>`).join("")}</ul>`;

test.each([
  ["the title", "kept", (value) => ["", `<title>${value}</title>`]],
  ["hidden text", "thin", (value) => [`<div hidden>${article(value)}</div>`]],
  ["a sidebar", "thin", (value) => [`<aside>${article(value)}</aside>`]],
  ["a list that is drawn at random", "thin", (value) => [drawn(value)]],
  ["one word beside random text", "kept", (value) => [`<p>In ${value}</p>${drawn("")}`]],
  ["the menu alone", "proposed", (value) => [`${article("a")}<nav>${article(value)}</nav>`]],
  [
    "nothing, beside a quote of the moment",
    "proposed",
    () => [article("a") + article(`${randomInt(1e6)}`, randomInt(9, 20))],
  ],
])("a parameter that changes %s is %s", async (_, verdict, partsOf) => {
  const site = await startSite(({ pathname, searchParams }) => {
    if (pathname === "/") return framed(article("home") + links(withValues("pick")));
    const [content, title] = partsOf(searchParams.get("pick") ?? "none");
    return pathname === "/a"
      ? framed(content).replace("<title>Shop</title>", (own) => title ?? own)
      : undefined;
  });
  const result = await suggestFor(site);
  expect([verdicts(result).pick, result.settings.exclude]).toEqual([
    verdict,
    verdict === "proposed" ? ["pick"] : [],
  ]);
});

test("of two parameters that stand in for each other, neither is excluded", async () => {
  const paths = [1, 2, 3].flatMap((n) => [`/a?num=${n}&slug=s${n}&ref=r${n}`, `/b?ref=r${n}`]);
  const site = await startShop(paths, (query) =>
    article(query.get("num") ?? query.get("slug")?.slice(1) ?? ""),
  );
  expect((await suggestFor(site)).settings).toMatchObject({ exclude: ["ref"] });
});

test("every value is tried before a parameter is excluded", async () => {
  const paths = Array.from({ length: 60 }, (_, n) => `/a/${100 + n}?mode=m${n}`);
  const site = await startShop(paths, (query) => (query.get("mode") === "m59" ? article("last") : ""));
  expect(verdicts(await suggestFor(site)).mode).toBe("kept");
});

test("an empty value and the default make a list", async () => {
  const paths = ["/a?lang=", ...["/a", "/b"].flatMap((path) => [`${path}?lang=en`, `${path}?lang=fr`])];
  const site = await startShop(paths, (query) => article(query.get("lang") || "en"));
  expect((await suggestFor(site)).settings.defaults).toEqual({ lang: ["", "en"] });
});

test("a value that is idle on one page only, as other values are on others, is no default", async () => {
  const paths = [1, 2, 3].flatMap((n) => [`/p/${n}?variant=${n}0`, `/p/${n}?variant=${n}1`]);
  const site = await startShop(paths, (query) =>
    query.get("variant")?.endsWith("1") ? article("large") : "",
  );
  const { exclude, defaults, routes } = (await suggestFor(site)).settings;
  expect([exclude, defaults, routes]).toEqual([[], undefined, undefined]);
});

test("a date is no default, and each section has its own", async () => {
  const sorted = ["/blog", "/shop"].flatMap((path) => [`${path}?show=new`, `${path}?show=top`]);
  const site = await startShop([...sorted, ...withValues("on", ["2026-11", "2026-12"])], (query, path) =>
    article(query.get("show") ?? query.get("on") ?? { "/blog": "new", "/shop": "top" }[path] ?? "2026-12"),
  );
  const { defaults, routes } = (await suggestFor(site)).settings;
  expect([defaults, routes]).toEqual([
    undefined,
    [
      { path: "/blog/**", defaults: { show: "new" } },
      { path: "/shop/**", defaults: { show: "top" } },
    ],
  ]);
});

test("tracking is switched off only for a tracker that selects the page, and the others stay out", async () => {
  const learn = async (content) =>
    (
      await suggestFor(
        await startShop(withValues("utm_source"), (query) => (query.size ? content(query) : "")),
      )
    ).settings;
  expect((await learn(() => "<p>Welcome, reader</p>")).tracking).toBeUndefined();
  const { tracking, exclude } = await learn((query) => article(`${query}`, 99));
  expect([tracking, exclude.includes("gclid"), exclude.includes("utm_*")]).toEqual([false, true, false]);
});

test("a spelling that redirects or differs somewhere is not proposed", async () => {
  const site = await startSite(({ pathname }) => {
    const pages = {
      "/": links(["/a", "/a/", "/b/", "/c", "/a.html", "/c.html"]),
      "/a": "a",
      "/a/": "a",
      "/a.html": "a",
      "/b/": "b",
      "/c": "c",
      "/c.html": "other",
    };
    if (pathname === "/b") return { status: 301, headers: { location: "/b/" } };
    return pages[pathname] && framed(pathname === "/" ? pages["/"] : article(pages[pathname]));
  });
  const result = await suggestFor(site, "--include-review");
  const routes = ["/a", "/a.html"].map((path) => ({ path, canonical: "/a" }));
  expect(result.settings).toEqual({ site: site.url, exclude: [], routes });
  expect(verdicts(result)).toMatchObject({
    html: "kept",
    add: "kept",
    remove: "kept",
  });
});

test("an app's empty shell is no evidence", async () => {
  const site = await startSite(({ pathname }) => {
    if (pathname === "/") return framed(article("home") + links(["/a?item=1", "/a?item=2"]));
    return pathname === "/a" ? SHELL : undefined;
  });
  const result = await suggestFor(site, "--include-review");
  expect([result.settings.exclude, verdicts(result).item]).toEqual([[], "thin"]);
});

test("it proposes normalize only where the origin's canonicals are valid, and takes the site from them", async () => {
  const sound = await startShop(["/a", "/b?ref=1"], undefined, (_, path) =>
    canonical(`https://example.com${path}`),
  );
  expect((await suggestFor(sound)).settings).toMatchObject({
    site: "https://example.com",
    existing: "normalize",
  });
  const allHome = await startShop(["/a", "/b"], undefined, ({ origin }) => canonical(`${origin}/`));
  expect((await suggestFor(allHome)).settings.existing).toBeUndefined();
});

test("a crawled name cannot add a setting", async () => {
  const name = encodeURIComponent('*"\nredirect = true\n');
  const site = await startShop([`/a?${name}=1`, `/a?${name}=2`]);
  const settings = parse((await runSuggest(site)).stdout).vars.CANONICAL;
  expect([settings.redirect, settings.exclude]).toEqual([undefined, ['%2A"\nredirect %3D true\n']]);
});
