/** How the crawl takes the URLs of --urls. */
import { expect, test } from "vitest";
import { audit, xml } from "../support/audits.js";
import { scratch } from "../support/cli.js";
import { article, canonical, framed, links, startPages, summary } from "../support/sites.js";

const LIST = ["/fine", "/old-copy", "/moved", "/gone", "/secret", "/logout"];

function start() {
  return startPages(
    (origin) => {
      const page = (topic, path, more = "") => framed(article(topic) + more, canonical(origin + path));
      return {
        "/robots.txt": "User-agent: *\nDisallow: /secret",
        "/sitemap.xml": xml("urlset", "url", [`${origin}/in-sitemap`]),
        "/in-sitemap": page("in sitemap", "/in-sitemap"),
        "/linked": page("linked", "/linked"),
        "/fine": page("fine", "/fine", links(["/deeper"])),
        "/deeper": page("deeper", "/deeper"),
        "/old-copy": page("copy", "/target"),
        "/moved": { status: 301, headers: { location: "/fine" } },
      };
    },
    (path) => path === "/linked",
  );
}

const withList = (site, ...args) =>
  audit(
    site,
    ["--urls", "list.txt", "--concurrency", "1", ...args],
    scratch({ "list.txt": LIST.join("\n") }),
  );
const pagesAsked = (site) => [...new Set(site.asked().filter((path) => !/utm_|\.(txt|xml)/.test(path)))];

test("they are fetched before what the crawl finds, and each is counted once", async () => {
  const site = await start();
  const { json } = await withList(site);
  expect(pagesAsked(site).slice(0, 5).sort()).toEqual(["/", "/fine", "/gone", "/moved", "/old-copy"]);
  expect(pagesAsked(site).slice(5).sort()).toEqual(["/deeper", "/in-sitemap", "/linked", "/target"]);
  expect(json.listed).toEqual({ fine: 1, withFinding: 1, redirected: 1, gone: 1, skipped: 2 });
});

test("--urls-only follows no link and no sitemap, and still checks canonicals", async () => {
  const site = await start();
  const { json } = await withList(site, "--urls-only");
  expect(pagesAsked(site).sort()).toEqual(["/", "/fine", "/gone", "/moved", "/old-copy", "/target"]);
  expect([summary(json, site), json.coverage.complete]).toEqual([["target-error /old-copy"], true]);
});

test("a list that is longer than --max-pages leaves the run incomplete", async () => {
  const { json } = await withList(await start(), "--urls-only", "--max-pages", "2");
  const total = Object.values(json.listed).reduce((sum, count) => sum + count);
  expect([json.stopped, json.coverage.complete, total]).toEqual(["max-pages", false, LIST.length]);
});
