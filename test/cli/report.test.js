/** The HTML report, in Chromium. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openTab } from "../support/browser.js";
import { cli, scratch } from "../support/cli.js";
import { article, canonical, framed, links, startPages, startSite } from "../support/sites.js";

async function openReport(context, site) {
  const opened = await openTab(context);
  const folder = scratch();
  await cli(folder, ["audit", site.url, "--html", "report.html"]);
  await opened.tab.goto(pathToFileURL(join(folder, "report.html")).href);
  return { ...opened, rows: (id) => opened.tab.locator(`#${id} tbody tr:visible`).count() };
}

test("5 pages: a chart, groups that filter, and crawled text that stays text", async (context) => {
  const hostile = "javascript:</script><img src=x onerror=alert(1)>";
  const site = await startPages((origin) => ({
    "/apple": framed(article("apple")),
    "/pear": framed(article("pear")),
    "/?page=2": framed(article("page 2"), canonical(`${origin}/`)),
    "/hostile": framed(article("hostile"), canonical(hostile)),
  }));
  const { tab, rows, errors, requests } = await openReport(context, site);
  expect(await tab.locator(".chart a").allTextContents()).toEqual([
    "different-content",
    "invalid-attribute",
    "missing",
  ]);
  const widths = await tab.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.offsetWidth));
  expect(widths[2] / widths[0]).toBeCloseTo(2, 1);
  expect(await tab.locator("#invalid-attribute").textContent()).toContain(hostile);
  expect(await tab.locator("#gathered td + td a").allTextContents()).toEqual([
    `${site.url}/`,
    `${site.url}/?page=2`,
  ]);

  await tab.fill("#text", "PEAR");
  expect([await rows("missing"), await rows("different-content")]).toEqual([1, 0]);
  await tab.selectOption("#kind", "error");
  expect(await tab.isVisible("#nothing")).toBe(true);
  await tab.fill("#text", "");
  expect([await rows("missing"), await rows("different-content")]).toEqual([0, 1]);
  expect([errors, requests.length, await tab.locator("img").count()]).toEqual([[], 1, 0]);
});

test("10,000 pages: long groups show a part, and the filter reaches all", {
  timeout: 240_000,
}, async (context) => {
  const site = await startSite(({ pathname }) => {
    if (pathname === "/") return links(Array.from({ length: 9999 }, (_, n) => `/p/${n}`));
    return pathname.startsWith("/p/") ? `<!doctype html>${article(pathname)}` : undefined;
  });
  const { tab, rows, errors } = await openReport(context, site);
  await tab.click(".chart a");
  expect([await tab.textContent("#missing .count"), await rows("missing")]).toEqual(["10,000", 50]);
  await tab.click("#missing button");
  expect(await rows("missing")).toBe(250);
  await tab.fill("#text", "/p/9998");
  expect([await tab.textContent("#missing .count"), await rows("missing"), errors]).toEqual([
    "1 of 10,000",
    1,
    [],
  ]);
});
