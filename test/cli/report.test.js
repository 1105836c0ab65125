/** The HTML report, opened from a file in Chromium. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findBrowsers } from "../../src/cli/render/installed.ts";
import { htmlReport } from "../../src/cli/report/html/page.ts";
import { hasBrowser } from "../support/browser.js";
import { cli, scratch } from "../support/cli.js";
import {
  change,
  duplicateSet,
  found,
  NOTICE,
  numbered,
  PUBLIC,
  reasons,
  reportOf,
  STAGING,
} from "../support/reports.js";
import { article, canonical, framed, startPages } from "../support/sites.js";

const TOPICS = ["a", "b", "c"];
const SETS = [
  duplicateSet("/en/a", "/de/a", "/fr/a"),
  duplicateSet("/en/b", "/de/b"),
  duplicateSet("/en/c", "/fr/c"),
];
const MANUAL = reportOf(
  [
    "/",
    "/wiki/C%2B%2B",
    "/app",
    ...["de", "en", "fr"].flatMap((language) => TOPICS.map((topic) => `/${language}/${topic}`)),
  ],
  {
    findings: [
      found("target-error", "/de/c", { detail: `names ${PUBLIC}/lost`, linkedFrom: [`${STAGING}/fr/b`] }),
      ...SETS.flatMap(({ original, copies }) => [original, ...copies]).map(({ url }) =>
        found("duplicate-content", "", { url }),
      ),
      found("missing", "/wiki/C%2B%2B"),
    ],
    duplicates: SETS,
    skipped: [...reasons("it answers 404", ["/gone", "/de/gone"]), ...reasons("scripts fill it", ["/app"])],
    exempt: reasons("it is noindex", ["/login"]),
  },
);
const POSTS = numbered("/posts/", 120);
const LONG = reportOf(POSTS, {
  findings: [found("multiple", "/posts/0"), ...POSTS.map((path) => found("relative", path))],
  changes: POSTS.map((path, n) =>
    change("replaced", path, n < 60 ? `${PUBLIC}/` : STAGING + path, PUBLIC + path),
  ),
});

describe.skipIf(!hasBrowser)("in Chromium", () => {
  let browser;
  let sharedTab;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findBrowsers(chromium)[0] });
    sharedTab = await newTab();
  });
  afterAll(() => browser.close());

  const problems = [];
  afterEach(() => expect(problems.splice(0)).toEqual([]));

  /** No test may see an error, or a request for anything but the report. */
  async function newTab(options) {
    const tab = await browser.newPage(options);
    tab.on("pageerror", (error) => problems.push(error.message));
    tab.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    tab.on(
      "request",
      (request) => /^file:.*\/report\.html/.test(request.url()) || problems.push(request.url()),
    );
    return tab;
  }

  /** Tests share one tab, unless they need `options` for a tab of their own. */
  async function openFile(file, hash = "", options = undefined) {
    const tab = options ? await newTab(options) : sharedTab;
    if (options) onTestFinished(() => tab.close());
    await tab.goto(pathToFileURL(file).href + hash);
    const shown = (selector) =>
      tab.$$eval(selector, (all) =>
        // biome-ignore lint/performance/useDomNodeTextContent: the tests are about the text as it is drawn.
        all.filter((one) => one.checkVisibility()).map((one) => one.innerText.replace(/\s+/g, " ").trim()),
      );
    const rows = (id) => shown(`#${id} [data-path] > a, #${id} [data-path] > td:first-child`);
    return { tab, shown, rows };
  }

  function open(report, ...rest) {
    const file = join(scratch(), "report.html");
    writeFileSync(file, htmlReport(report));
    return openFile(file, ...rest);
  }

  test("audit --html writes a report in which crawled text stays text", async () => {
    const hostile = "javascript:</script><img src=x onerror=alert(1)>";
    const site = await startPages((origin) => ({
      "/apple": framed(article("apple")),
      "/pear": framed(article("pear")),
      "/?page=2": framed(article("page 2"), canonical(`${origin}/`)),
      "/hostile": framed(article("hostile"), canonical(hostile)),
    }));
    const folder = scratch();
    await cli(folder, ["audit", site.url, "--html", "report.html"]);
    const { tab, shown, rows } = await openFile(join(folder, "report.html"));
    expect(await shown(".chart a")).toEqual(["different-content", "invalid-attribute", "missing"]);
    const widths = await tab.$$eval(".bar", (bars) => bars.map((bar) => bar.offsetWidth));
    expect(widths[2] / widths[0]).toBeCloseTo(2, 1);
    expect(await tab.textContent("#invalid-attribute")).toContain(hostile);
    expect(await tab.locator("img, a[href^=javascript]").count()).toBe(0);
    expect(await tab.textContent("main")).not.toContain("`");
    await tab.click("#gathered summary");
    expect(await rows("gathered")).toEqual(["/", "/?page=2"]);

    await tab.fill("#text", "PEAR");
    expect([await rows("missing"), await rows("different-content")]).toEqual([["/pear"], []]);
    await tab.selectOption("#topic", "error");
    expect(await shown("#answer")).toEqual(["Nothing matches the filter."]);
    await tab.fill("#text", "");
    expect([await rows("missing"), await rows("different-content")]).toEqual([[], ["/?page=2"]]);
  });

  test("duplicates are sets under their original, and the chart of folders counts them", async () => {
    const { tab, rows } = await open(MANUAL);
    expect(await rows("duplicate-content")).toEqual([
      "/en/a",
      "/de/a",
      "/fr/a",
      "/en/b",
      "/de/b",
      "/en/c",
      "/fr/c",
    ]);
    expect(await tab.$$eval(".folders .stack", (bars) => bars.map((bar) => bar.ariaLabel))).toEqual([
      "1 with an error, 2 duplicate",
      "2 duplicate, 1 without faults",
      "1 with a warning, 2 without faults",
      "3 likely original",
    ]);
  });

  test("duplicates without a canonical are in both charts", async () => {
    const paths = ["/a", "/copy", "/b"];
    const findings = paths.map((path) => found("missing", path));
    const { tab, shown, rows } = await open(
      reportOf(paths, { findings, duplicates: [duplicateSet("/a", "/copy")] }),
    );
    expect(await shown(".chart :is(a, b)")).toEqual(["missing", "3 warnings", "duplicates", "2 pages"]);
    expect(await tab.getAttribute(".folders .stack", "aria-label")).toBe("1 duplicate, 2 with a warning");
    await tab.click(".chart a:text('duplicates')");
    expect(await rows("duplicate-content")).toEqual(["/a", "/copy"]);
  });

  test("a folder, chosen by keyboard, shows its own URLs with their originals, and its own counts", async () => {
    const { tab, shown, rows } = await open(MANUAL);
    const focused = () => tab.evaluate("document.activeElement.textContent");
    for (let presses = 0; presses < 20 && (await focused()) !== "/de/"; presses++)
      await tab.keyboard.press("Tab");
    await tab.keyboard.press("Enter");
    expect(await rows("lists")).toEqual(["/de/c", "/en/a", "/de/a", "/en/b", "/de/b", "/de/gone"]);
    expect(await shown(".totals > *")).toEqual([
      "1 Errors",
      "2 Warnings",
      "2 Duplicate pages",
      "3 Pages checked",
    ]);
    expect(await shown(".chart b")).toEqual(["1 error", "2 warnings", "0 warnings"]);
    expect(await shown(".box > summary .count")).toEqual([
      "1 finding",
      "2 of 7 pages",
      "1 of 3 URLs",
      "3 of 12 pages",
    ]);
    await tab.keyboard.press("Tab");
    expect(await focused()).toContain("target-error");
  });

  test("a chosen folder is visible, survives a reload, is undone by Back, and can be cleared", async () => {
    const { tab, shown } = await open(MANUAL);
    const state = async () => [
      await tab.inputValue("#folder"),
      await tab.inputValue("#text"),
      await shown("#filters .in-folder"),
    ];
    // `tab.reload()` can overtake the page's last change of its address.
    const reload = () =>
      Promise.all([tab.waitForEvent("load"), tab.evaluate("setTimeout(() => location.reload())")]);
    const chosen = ["/de/", "", ["Folder /de/: 1 error, 2 warnings in the 3 pages checked"]];
    await tab.click(".folders a:text('/de/')");
    expect(await state()).toEqual(chosen);
    await reload();
    expect(await state()).toEqual(chosen);
    await tab.click(".chart a:text('duplicate-content')");
    expect(await state()).toEqual(chosen);
    await tab.click("#clear");
    expect([await state(), await shown(".totals b")]).toEqual([
      ["", "", []],
      ["1", "8", "4", "12"],
    ]);
    await tab.goBack();
    await expect.poll(state).toEqual(chosen);
    await tab.fill("#text", "C++ & #");
    await reload();
    expect(await tab.inputValue("#text")).toBe("C++ & #");
  });

  test("a page's public URL finds its findings in a report from staging", async () => {
    const { tab, shown, rows } = await open(MANUAL);
    for (const url of [
      `${PUBLIC}/de/c`,
      `${STAGING}/de/c`,
      "example.com/de/c",
      "http://example.com/de/c#top",
    ]) {
      await tab.fill("#text", url);
      expect([await rows("errors"), await rows("warnings"), await shown("#answer")]).toEqual([
        ["/de/c"],
        [],
        [`/de/c: 1 finding (target-error). Canonical: ${PUBLIC}/de/c`],
      ]);
    }
  });

  test("a page that is fine gets No faults and its canonical, and no other page does", async () => {
    const { tab, shown, rows } = await open(MANUAL);
    const answerTo = async (text) => {
      await tab.fill("#text", text);
      return tab.textContent("#answer");
    };
    expect(await answerTo(`${PUBLIC}/`)).toBe(`/: No faults. Canonical: ${PUBLIC}/`);
    expect([await rows("lists"), await shown("#answer")]).toEqual([["/"], [expect.any(String)]]);
    expect(await answerTo("/fr/b")).toBe(`/fr/b: No faults. Canonical: ${PUBLIC}/fr/b`);
    expect(await rows("errors")).toEqual([]);
    expect(await answerTo("/app")).toMatch(/^\/app: Not fully checked, because scripts fill it/);
    expect(await answerTo(`${PUBLIC}/login`)).toBe("/login was not checked, because it is noindex.");
    expect(await answerTo(`${PUBLIC}/new`)).toBe("/new was not checked, because the crawl did not find it.");
    expect(await answerTo("https://other.example/fr/b")).toBe("Nothing matches the filter.");

    const blind = await open(reportOf(["/"], { coverage: { blind: ["Most URLs failed."] } }), "#text=/");
    expect(await blind.tab.textContent("#answer")).toMatch(/^\/: No verdict/);
  });

  test("any text on screen finds its rows", async () => {
    const { tab, rows } = await open(MANUAL);
    const search = async (text, id) => {
      await tab.fill("#text", text);
      return rows(id);
    };
    expect(await search("404", "lists")).toEqual(["/gone", "/de/gone"]);
    expect(await search("noindex", "not-covered")).toEqual(["/login"]);
    expect(await search("duplicate-content", "warnings")).toHaveLength(7);
    expect(await search("a title", "warnings")).toHaveLength(7);
    expect(await search("/lost", "lists")).toEqual(["/de/c"]);
    for (const text of ["C++", "c%2B%2b", "C%2", `${PUBLIC}/wiki/C++`])
      expect(await search(text, "warnings")).toEqual(["/wiki/C%2B%2B"]);
  });

  test("printing shows every finding and change, and leaves the screen as it was", async () => {
    const { tab, rows } = await open(LONG);
    const counts = () =>
      Promise.all(["relative", "other-page", "same-page"].map(async (id) => (await rows(id)).length));
    expect(await counts()).toEqual([0, 0, 0]);
    await tab.evaluate(() => {
      const isShown = (row) => row.checkVisibility();
      addEventListener("beforeprint", () => {
        window.printed = [
          ...document.querySelectorAll(":is(#warnings, #risky-changes, #changes) [data-path]"),
        ].filter(isShown).length;
      });
    });
    await tab.pdf();
    expect([await tab.evaluate("printed"), await counts()]).toEqual([241, [0, 0, 0]]);
    await tab.emulateMedia({ media: "print" });
    onTestFinished(() => tab.emulateMedia({ media: null }));
    await expect.poll(counts).toEqual([120, 60, 60]);
  });

  test("the page stays where it is while the reader types", async () => {
    const { tab } = await open(LONG, "#text=/");
    await tab.focus("#text");
    await tab.keyboard.press("End");
    await tab.evaluate("scrollTo(0, 1500)");
    await tab.keyboard.type("posts/", { delay: 30 });
    expect([await tab.inputValue("#text"), await tab.evaluate("scrollY")]).toEqual(["/posts/", 1500]);
    // With no row left, the page is shorter, but the field is still where the reader looks.
    await tab.keyboard.type("none");
    expect((await tab.locator("#text").boundingBox()).y).toBeLessThan(20);
    await tab.fill("#text", `${PUBLIC}/posts/7`);
    const [answer, heading] = await Promise.all(
      ["#answer", "#risky-changes h2"].map((one) => tab.locator(one).boundingBox()),
    );
    expect([answer.y > 0, heading.y > answer.y + answer.height]).toEqual([true, true]);
  });

  test("the filter bar never covers the link that has the focus", async () => {
    const { tab } = await open(LONG, "#text=/");
    await tab.locator("#other-page td a").nth(100).focus();
    await tab.evaluate("document.activeElement.scrollIntoView()");
    const [bar, link] = await Promise.all(
      ["#filters", ":focus"].map((one) => tab.locator(one).boundingBox()),
    );
    expect(link.y).toBeGreaterThan(bar.y + bar.height);
  });

  test("a link to a code opens its box", async () => {
    const { tab, shown } = await open(LONG, "#relative");
    expect(await shown("#relative .fix")).toEqual(["Fix Correct the template."]);
    await tab.evaluate("location.hash = 'same-page'");
    await expect.poll(() => shown("#same-page > .label")).toHaveLength(1);
  });

  test("the preview leads with pages that would name another page, in readable URLs", async () => {
    const { tab, shown } = await open(
      reportOf(["/"], {
        findings: [found("target-error", "/")],
        changes: [
          change("replaced", "/a", `${STAGING}/a`, `${PUBLIC}/a`),
          change("respelled", "/caf%C3%A9", `${PUBLIC}/caf%c3%a9`, `${PUBLIC}/caf%C3%A9`),
          change("replaced", "/b", `${STAGING}/%d1%87%d0%b0%d0%b9`, `${PUBLIC}/%E8%8C%B6%E3%80%82%E2%80%AE`),
          change("added", "/list?page=2", null, `${PUBLIC}/list`),
        ],
      }),
    );
    expect(await shown(".verdict .subhead")).toEqual(["2 pages would name another page than today."]);
    expect((await shown("#lists .box > summary")).slice(0, 3)).toEqual([
      "Canonical names another page 2 pages",
      expect.stringContaining("target-error"),
      "Only the host or spelling changes 2 pages",
    ]);
    expect(await shown("#other-page tbody tr, #same-page tbody tr")).toEqual([
      "/b /чай /茶。%E2%80%AE",
      "/list?page=2 none /list",
    ]);
    await tab.click("#same-page summary");
    expect(await shown("#same-page tbody tr")).toEqual([
      `/a ${STAGING}/a ${PUBLIC}/a`,
      `/café ${PUBLIC}/caf%c3%a9 ${PUBLIC}/caf%C3%A9`,
    ]);
  });

  test.for(["light", "dark"])(
    "each part of the coverage bar has its own colour, in %s mode",
    async (colorScheme) => {
      const coverage = {
        partlyJudged: 1,
        noindex: 1,
        redirects: 1,
        files: 1,
        notFound: 1,
        failed: 1,
        skipped: 1,
        cutOff: 1,
      };
      const { tab } = await open(reportOf(["/"], { coverage }), "", { colorScheme });
      const colours = await tab.$$eval(".coverage .stack i", (parts) =>
        parts.map((part) => getComputedStyle(part).backgroundColor),
      );
      expect(new Set(colours).size).toBe(9);
      const page = await tab.evaluate("getComputedStyle(document.documentElement).backgroundColor");
      expect(page).toBe(colorScheme === "dark" ? "rgb(20, 23, 27)" : "rgb(246, 247, 249)");
    },
  );

  test("skipped URLs are grouped by reason, and then by URL pattern", async () => {
    const paths = [...numbered("/index.php?oldid=", 800), ...numbered("/tags/", 19), "/login"];
    const { tab, shown } = await open(reportOf(["/"], { skipped: reasons("robots.txt forbids it", paths) }));
    await tab.click("#skipped .subgroup summary");
    expect(await shown("#skipped .subgroup > summary")).toEqual([
      "Because robots.txt forbids it 820 URLs",
      "/index.php?oldid 800 URLs",
      "/tags/* 19 URLs",
      "Other URLs 1 URL",
    ]);
  });

  test("on a phone each cell has its column's label, and nothing is wider than the screen", async () => {
    const changes = [change("replaced", `/${"long".repeat(40)}`, `${PUBLIC}/a`, `${PUBLIC}/b`)];
    const { tab } = await open({ ...MANUAL, changes }, "", { viewport: { width: 320, height: 600 } });
    const labels = (id) =>
      tab.$$eval(`#${id} td`, (cells) => cells.map((cell) => getComputedStyle(cell, "::before").content));
    expect(await labels("other-page")).toEqual(['"Page: "', '"From: "', '"To: "']);
    expect(await labels("target-error")).toEqual(['"URL: "', '"What was found: "', '"Linked from: "']);
    expect(await tab.evaluate("document.documentElement.scrollWidth")).toBe(320);
  });

  test("a finding shows the pages that link to it", async () => {
    const { tab, shown } = await open(MANUAL);
    await tab.click("#target-error .links summary");
    expect(await shown("#target-error .links a")).toEqual(["/fr/b"]);
  });

  test("a page that another page's finding stands for is found, and is not called fine", async () => {
    const findings = [found("og-url-mismatch", "/a", { standsFor: [`${STAGING}/b`] })];
    const { tab, shown, rows } = await open(reportOf(["/a", "/b"], { findings }));
    await tab.fill("#text", `${PUBLIC}/b`);
    expect([await rows("warnings"), await shown("#answer"), await shown(".chart b")]).toEqual([
      ["/b"],
      [expect.stringContaining("1 finding (og-url-mismatch)")],
      ["1 warning"],
    ]);
  });

  test("a notice shows its message, its URLs and the pages that link to them", async () => {
    const { tab, shown, rows } = await open(reportOf(["/"], { notices: [NOTICE] }));
    await tab.click("#notices .sources summary");
    expect([await shown("#notices .fix"), await rows("notices"), await shown("#notices .sources a")]).toEqual(
      [["Link to the final URL."], ["/old/1", "/old/2"], ["/"]],
    );
    expect(await shown(".headline")).toEqual(["No faults in the 1 page checked"]);
  });

  test("under a baseline, the new findings come first and the known ones are closed", async () => {
    const findings = [
      found("target-error", "/a", { new: false }),
      found("missing", "/b", { new: false }),
      found("missing", "/c", { new: true }),
    ];
    const { tab, shown, rows } = await open(
      reportOf(["/a", "/b", "/c", "/d"], { findings, fixed: [found("chain", "/d")] }),
    );
    expect(await shown(".headline, .subhead")).toEqual([
      "0 new errors, 1 new warning in the 4 pages checked",
      "From the baseline: 2 still there, 1 fixed.",
    ]);
    expect([await rows("lists"), await rows("missing")]).toEqual([["/c", "/d"], ["/c"]]);
    await tab.selectOption("#topic", "missing");
    expect(await rows("lists")).toEqual(["/c", "/b"]);
  });

  test("without its script, the report still holds every row", async () => {
    const { tab } = await open(LONG, "", { javaScriptEnabled: false });
    await tab.click("#relative > summary");
    await tab.click("#relative .subgroup > summary");
    expect([
      await tab.locator("#relative tbody tr:visible").count(),
      await tab.isVisible("#filters"),
    ]).toEqual([120, false]);
  });

  test("of 20,000 pages a list shows a part, and the filter reaches all", async () => {
    const paths = numbered("/p/", 20_000);
    const { tab, shown } = await open(
      reportOf(paths, { findings: paths.map((path) => found("missing", path)) }),
    );
    const rows = () => shown("#missing tbody tr:not([hidden])");
    await tab.click("#missing .subgroup > summary");
    expect([await shown("#missing .fix"), await rows()]).toEqual([[expect.any(String)], paths.slice(0, 50)]);
    await tab.click("#missing .subgroup button");
    expect([(await rows()).length, await tab.evaluate("document.activeElement.textContent")]).toEqual([
      250,
      "/p/50",
    ]);
    await tab.fill("#text", "/p/19999");
    expect([await shown("#missing > summary .count"), await rows()]).toEqual([
      ["1 of 20,000 findings"],
      ["/p/19999"],
    ]);
  });
});
