/** The checks that every framework gets: each runs on the bare app, behind the Worker, and with `sync_rendered`. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { canonicalsIn } from "../../test/support/head.js";
import { startWorkers } from "../../test/support/worker.js";
import { useTabs } from "../../test/sync/tab.js";
import { startApp } from "./apps.js";

/** The site that the apps name. The Workers' `site` differs, so that it shows whose URL a link names. */
export const THEIRS = "https://www.example.com";
export const OURS = "https://example.com";

const WORKERS = {
  off: {},
  on: { sync_rendered: true },
  sameSite: { sync_rendered: true, site: THEIRS, existing: "normalize" },
};

/** A loaded page of the app, with what a visitor can do there. */
function pageOf({ tab, read, errors, response }) {
  const links = async () => (await read()).head;
  const arrive = async (move) => {
    const heading = await tab.textContent("h1");
    await move();
    await tab.waitForFunction((old) => document.querySelector("h1")?.textContent !== old, heading);
  };
  return {
    tab,
    read,
    errors,
    sentLinks: async () => canonicalsIn(await response.text()),
    click: (href) => arrive(() => tab.click(`nav a[href="${href}"]`)),
    back: () => arrive(() => tab.goBack()),
    /** An app that has a `replaceState` of its own offers it as `swap`. */
    replaceState: (url) =>
      tab.evaluate(
        (to) => (window.swap ? window.swap(to) : history.replaceState(history.state, "", to)),
        url,
      ),
    async pressButton() {
      await tab.click("#count");
      await expect.poll(() => tab.textContent("#count")).toBe("1");
    },
    /** A framework writes when it sees fit, so the head's links are awaited, and must then last. */
    async shows(urls, step) {
      await expect.poll(links, { timeout: 10_000, message: step }).toEqual(urls);
      expect(await links(), step).toEqual(urls);
    },
  };
}

/** Starts an app with Workers in front. Gives `open(context, server, path)`, where the server `bare` is the app itself. */
export function useApp(name, moreWorkers = {}) {
  const visit = useTabs();
  let app;
  let workers;
  beforeAll(async () => {
    app = await startApp(name);
    const entries = Object.entries({ ...WORKERS, ...moreWorkers }).map(([worker, own]) => [
      worker,
      { settings: { site: OURS, origin: app.url, exclude: ["variant"], ...own } },
    ]);
    workers = await startWorkers(Object.fromEntries(entries));
  });
  afterAll(() => Promise.all([workers?.close(), app?.close()]));
  return async (context, server, path) => {
    const visited = await visit(context, new URL(path, server === "bare" ? app.url : workers[server].url));
    await visited.tab.waitForFunction(() => window.ready);
    return pageOf(visited);
  };
}

/**
 * Loads a page, changes its address, clicks away and comes back, and checks the head at each step.
 *
 * - `own` and `other` are paths with a canonical link of their own. `/none` has none.
 * - `fetchesPages`: the router fetches the next page through the Worker, so it has the Worker's link.
 *   Other routers need `sync_rendered`, and without it the head is not checked after a click.
 * - `rewritesLink`: the app writes its own URL again as it hydrates. Then it is not checked before either.
 */
export function checkFramework(open, { own = "/own", other = "/p/8", fetchesPages, rewritesLink }) {
  const bareLinks = (path) => (path === "/none" ? [] : [THEIRS + path]);

  describe.for([
    { name: "without the Worker", server: "bare" },
    { name: "behind the Worker", server: "off", site: OURS },
    { name: "with sync_rendered", server: "on", site: OURS },
    { name: "with sync_rendered, where the Worker agrees with the app", server: "sameSite", site: THEIRS },
  ])("$name", ({ server, site }) => {
    const loadedLinks = (path) => (site ? [site + path] : bareLinks(path));
    const clickedLinks = fetchesPages ? loadedLinks : bareLinks;
    const isRightOnLoad = server !== "off" || !rewritesLink;
    const isRightAfterClick = server !== "off" || fetchesPages;

    test.for([own, "/none"])("%s works at each step", async (path, context) => {
      const page = await open(context, server, `${path}?utm_source=x`);
      expect(await page.sentLinks()).toEqual(loadedLinks(path));
      if (isRightOnLoad) await page.shows(loadedLinks(path), "after hydration");
      await page.pressButton();
      await page.replaceState("?variant=1");
      if (isRightOnLoad) await page.shows(loadedLinks(path), "after replaceState");
      await page.click(other);
      if (isRightAfterClick) await page.shows(clickedLinks(other), "after a click");
      await page.back();
      if (isRightAfterClick) await page.shows(loadedLinks(path), "after Back");
      const third = path === own ? "/none" : own;
      await page.click(third);
      if (isRightAfterClick) await page.shows(clickedLinks(third), "after a second click");
      // A full page load would have made the clicks no test of the router.
      const [load] = await page.tab.evaluate(() =>
        performance.getEntriesByType("navigation").map(({ name }) => name),
      );
      expect(load).toContain("utm_source=x");
      // The bare app passes this line too, so any error is the Worker's.
      expect(page.errors).toEqual([]);
    });
  });

  if (rewritesLink) {
    test("without sync_rendered, the app's own URL comes back on hydration", async (context) => {
      const page = await open(context, "off", own);
      await expect.poll(async () => (await page.read()).head, { timeout: 10_000 }).toContain(THEIRS + own);
    });
  } else if (!fetchesPages) {
    test("without sync_rendered, the first page's link stays after a click", async (context) => {
      const page = await open(context, "off", "/none");
      await page.click(other);
      await page.shows([`${OURS}/none`, THEIRS + other]);
    });
  }
}
