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

test("copies are sets under their original, folders filter, and a keyboard reaches all", async (context) => {
  const site = await startPages((origin) => {
    const page = (path, topic) => [
      path,
      framed(article(topic), canonical(origin + path)).replace("<html>", '<html lang="en">'),
    ];
    const topics = ["a", "b", "c"];
    return Object.fromEntries([
      ...["da", "en"].flatMap((language) => topics.map((topic) => page(`/${language}/${topic}`, topic))),
      ...topics.map((topic) => page(`/fr/${topic}`, topic === "a" ? topic : `French ${topic}`)),
    ]);
  });
  const { tab, rows, errors } = await openReport(context, site);
  const cells = await tab
    .locator("#duplicate-content tbody tr")
    .evaluateAll((all) => all.map((row) => [...row.querySelectorAll("a")].map((link) => link.textContent)));
  expect(cells).toEqual([
    ["/en/a", "/da/a", "/fr/a"],
    ["/en/b", "/da/b"],
    ["/en/c", "/da/c"],
  ]);
  expect(await tab.locator(".folders .stack").evaluateAll((all) => all.map((bar) => bar.ariaLabel))).toEqual([
    "3 copying another page",
    "1 copying another page, 2 sound",
    "3 likely original",
    "1 sound",
  ]);
  expect(await tab.textContent("main")).not.toContain("`");

  for (
    let presses = 0;
    presses < 20 && (await tab.evaluate("document.activeElement.textContent")) !== "/fr/";
    presses++
  )
    await tab.keyboard.press("Tab");
  await tab.keyboard.press("Enter");
  expect([await rows("duplicate-content"), await tab.textContent("#duplicate-content .count")]).toEqual([
    1,
    "1 of 3",
  ]);

  await tab.setViewportSize({ width: 320, height: 600 });
  await tab.emulateMedia({ colorScheme: "dark" });
  const look = await tab.evaluate(
    "[document.documentElement.scrollWidth, getComputedStyle(document.documentElement).backgroundColor]",
  );
  expect([look, errors]).toEqual([[320, "rgb(20, 23, 27)"], []]);
});

test("copies without a canonical show in both pictures", async (context) => {
  const site = await startPages(() => ({
    "/a": framed(article("a")),
    "/copy-of-a": framed(article("a")),
    "/b": framed(article("b")),
  }));
  const { tab, rows } = await openReport(context, site);
  expect(await tab.locator(".chart a, .chart b").allTextContents()).toEqual(["missing", "3", "copies", "2"]);
  expect(await tab.getAttribute(".folders .stack", "aria-label")).toBe(
    "1 copying another page, 2 with a warning, 1 sound",
  );
  await tab.click(".chart a:text('copies')");
  expect(await rows("duplicate-content")).toBe(1);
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
  expect(await tab.locator("#missing .count").allTextContents()).toEqual(["10,000", "9,999", "1"]);
  await tab.click("#missing .fold summary");
  expect([await tab.locator("#missing .fix").count(), await rows("missing")]).toEqual([1, 50]);
  await tab.click("#missing button");
  expect(await rows("missing")).toBe(250);
  await tab.fill("#text", "/p/9998");
  expect([await tab.textContent("#missing .count"), await rows("missing"), errors]).toEqual([
    "1 of 10,000",
    1,
    [],
  ]);
});
