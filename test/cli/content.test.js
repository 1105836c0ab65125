/** The content comparison, through whole audits. */
import { randomInt } from "node:crypto";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { NO_PAGES, realPages } from "../support/shared.js";
import {
  article,
  canonical,
  framed,
  links,
  prose,
  startPages,
  startSite,
  summary,
} from "../support/sites.js";

async function contentFindings(site) {
  const { json } = await inProcess(scratch(), ["audit", site.url, "--json"]);
  return summary(json, site).filter((line) => line.includes("-content"));
}

const items = (from) =>
  `<ul>${Array.from({ length: 5 }, (_, n) => `<li>Item ${from + n}</li>`).join("")}</ul>`;
const letters = () => Array.from({ length: 6 }, () => String.fromCharCode(randomInt(97, 123))).join("");
const sidebar = `<div class="side">${prose("sidebar", 400)}</div>`;

/** Each is the content of two pages, and how they compare. */
test.each([
  ["three words each", "different", () => "<p>Apples and pears</p>", () => "<p>Cars and bikes</p>"],
  ["lists that differ in numbers alone", "different", () => items(1), () => items(6)],
  [
    "pictures",
    "different",
    () => '<h1>Photo 1</h1><img src="/1.jpg">',
    () => '<h1>Photo 2</h1><img src="/2.jpg">',
  ],
  ["Chinese", "different", () => "<p>今天天气很好我们去公园</p>", () => "<p>这家商店出售各种自行车</p>"],
  [
    "a shared introduction",
    "different",
    () => article("intro") + article("1"),
    () => article("intro") + article("2"),
  ],
  [
    "a short text with tokens in it",
    "same",
    ...Array(2).fill(
      () => `<p>Blue widget ${letters()} in stock</p><p>${letters()}</p><p>Took ${randomInt(1e6)} ms</p>`,
    ),
  ],
  [
    "a quote of the moment",
    "same",
    ...Array(2).fill(() => `${article("a")}<div class="quote">${prose(letters(), randomInt(12, 25))}</div>`),
  ],
  [
    "marked content under other menus",
    "same",
    () => `<nav>${prose("1", 99)}</nav><main>${article("a")}</main>`,
    () => `<p>${prose("2", 99)}</p><main>${article("a")}</main>`,
  ],
  [
    "a long text with one more line",
    "same",
    () => article("a", 300),
    () => `<p>Home then Sale</p>${article("a", 300)}`,
  ],
  ["one list in two orders", "neither", () => article("1") + article("2"), () => article("2") + article("1")],
])("%s: %s", async (_, verdict, first, second) => {
  const [a, b] = verdict === "neither" ? ["/a", "/a?sort=1"] : ["/a", "/b"];
  const siteWith = (target) =>
    startPages((origin) => ({
      [a]: framed(first(), canonical(origin + a)),
      [b]: framed(second(), canonical(origin + target)),
    }));
  expect(await contentFindings(await siteWith(a))).toEqual(
    verdict === "different" ? [`different-content ${b}`] : [],
  );
  expect(await contentFindings(await siteWith(b))).toEqual(
    verdict === "same" ? [`duplicate-content ${a}`, `duplicate-content ${b}`] : [],
  );
});

const rows = (topic, count = 5) =>
  `<ul class="rows">${Array.from({ length: count }, (_, n) => `<li>${prose(`${topic} ${n}`, 5)}</li>`).join("")}</ul>`;
const titled = (title, html) => html.replace("<title>Shop", `<title>${title}`);

/** `/list` and `/list?page=2`, which name `target` and are drawn anew for each request. */
function startList(content, target) {
  return startPages((origin) => {
    const pageOf = (path) => [path, framed(content(path), canonical(origin + (target ?? path)))];
    return Object.fromEntries(["/list", "/list?page=2"].map(pageOf));
  });
}

test("page 2 differs from page 1 under an introduction that is far longer than its list", async () => {
  const site = await startList((path) => article("intro", 400) + rows(path), "/list");
  expect(await contentFindings(site)).toEqual(["different-content /list?page=2"]);
});

test("so does /page/2, with a few short rows", async () => {
  const site = await startPages((origin) => {
    const pageOf = (from) => framed(article("intro", 150) + items(from), canonical(`${origin}/list`));
    return { "/list": pageOf(1), "/list/page/2": pageOf(6) };
  });
  expect(await contentFindings(site)).toEqual(["different-content /list/page/2"]);
});

test("related links that are drawn at random are not content", async () => {
  const content = () => article("text") + rows(letters(), 8);
  expect(await contentFindings(await startList(content, "/list"))).toEqual([]);
  expect(await contentFindings(await startList(content))).toHaveLength(2);
});

test("a shuffled list is still content", async () => {
  const shuffled = (path) =>
    rows(path, 8)
      .match(/<li>.*?<\/li>/g)
      .sort(() => randomInt(3) - 1)
      .join("");
  expect(await contentFindings(await startList(shuffled, "/list"))).toEqual([
    "different-content /list?page=2",
  ]);
  expect(await contentFindings(await startList(shuffled))).toEqual([]);
});

test.each([
  ["titles over one app shell", (name) => titled(name, framed(article("enable scripts")))],
  [
    "headings in the header",
    (name) => framed(`<header><h1>Boots by ${name}</h1></header>${article("terms")}`),
  ],
  ["second headings", (name) => framed(`<h1>Shop</h1><h1>${name}</h1>${article("terms", 300)}`)],
])("pages that differ in their %s are no copies", async (_, html) => {
  const site = await startPages((origin) => {
    const pageOf = (name) => [`/${name}`, html(name).replace("</head>", canonical(`${origin}/${name}`))];
    return Object.fromEntries(["ash", "elm", "fir", "oak", "yew"].map(pageOf));
  });
  expect(await contentFindings(site)).toEqual([]);
});

test("a print version with a title of its own is a copy", async () => {
  const site = await startPages((origin) => ({
    "/a": framed(article("a"), canonical(`${origin}/a`)),
    "/print/a": titled("Print", framed(article("a"), canonical(`${origin}/print/a`))),
  }));
  expect(await contentFindings(site)).toEqual(["duplicate-content /a", "duplicate-content /print/a"]);
});

test("a long sidebar that only one section has makes no copies", async () => {
  const site = await startPages((origin) => {
    const pageOf = (path, side, target = path) => [
      path,
      framed(side + article(path), canonical(origin + target)),
    ];
    const docs = ["a", "b", "c", "d", "e"].map((name) =>
      pageOf(`/docs/${name}`, sidebar, name === "e" ? "/docs/a" : undefined),
    );
    return Object.fromEntries([...docs, ...Array.from({ length: 12 }, (_, n) => pageOf(`/news/${n}`, ""))]);
  });
  expect(await contentFindings(site)).toEqual(["different-content /docs/e"]);
});

test("a page with many URLs is not taken for a menu", async () => {
  const site = await startPages((origin) => {
    const copy = (n) => [
      `/a?ref=${n}`,
      framed(article("a"), canonical(`${origin}/a?ref=${n === 19 ? 19 : 0}`)),
    ];
    return Object.fromEntries(Array.from({ length: 20 }, (_, n) => copy(n)));
  });
  expect(await contentFindings(site)).toEqual(["duplicate-content /a?ref=0", "duplicate-content /a?ref=19"]);
});

test("a site of two pages", async () => {
  const site = await startSite(({ origin, pathname, search }) =>
    pathname === "/" ? framed(article(search) + links(["/?page=2"]), canonical(`${origin}/`)) : undefined,
  );
  expect(await contentFindings(site)).toEqual(["different-content /?page=2"]);
});

test("the real pages are told apart, and each is matched with its own copy", async ({ skip }) => {
  const pages = realPages().filter(({ bytes }) => bytes.length > 5000);
  skip(pages.length === 0, NO_PAGES);
  const bare = pages.map(({ bytes }) =>
    bytes
      .toString("latin1")
      .replace(/canonical|noindex|hreflang/gi, "x")
      .replace(/href=/gi, "x="),
  );
  const serve = (folders, target) =>
    startSite(({ origin, pathname }) => {
      const [, folder, number] = pathname.split("/");
      if (pathname === "/") return links(folders.flatMap((name) => pages.map((_, n) => `/${name}/${n}`)));
      return (
        bare[number] && {
          headers: { link: `<${origin}/${folder}/${target(Number(number))}>; rel=canonical` },
          body: Buffer.from(bare[number], "latin1"),
        }
      );
    });
  const toNext = await contentFindings(await serve(["a"], (n) => (n + 1) % pages.length));
  expect(toNext).toEqual(pages.map((_, n) => `different-content /a/${n}`).sort());
  const site = await serve(["a", "b"], (n) => n);
  const { json } = await inProcess(scratch(), ["audit", site.url, "--json"]);
  const pairs = json.findings
    .filter(({ code }) => code === "duplicate-content")
    .map(({ url, message }) => [url, / as (http\S+\d)/.exec(message)[1], /in all/.test(message)]);
  expect(pairs).toHaveLength(2 * pages.length);
  for (const [url, other, more] of pairs)
    expect([other.split("/").pop(), more]).toEqual([url.split("/").pop(), false]);
});
