/** What only Next.js does: streamed metadata, rewrites and server actions. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startWorkers } from "../../test/support/worker.js";
import { useTabs } from "../../test/sync/tab.js";
import { startApp } from "./apps.js";

/** The app's `metadataBase`. The Workers' `site` differs, so that it shows whose URL a link names. */
const THEIRS = "https://www.example.com";
const OURS = "https://example.com";

const visit = useTabs();
let next;
let workers;

beforeAll(async () => {
  next = await startApp("next");
  const base = { site: OURS, origin: next.url, exclude: ["colour"], sync_rendered: true };
  workers = await startWorkers({
    off: { settings: { ...base, sync_rendered: false } },
    replace: { settings: base },
    normalize: { settings: { ...base, existing: "normalize" } },
    sameSite: { settings: { ...base, site: THEIRS, existing: "normalize" } },
  });
});

afterAll(async () => {
  await workers?.close();
  await next?.close();
});

async function open(context, worker, path) {
  const { tab, read, errors } = await visit(context, new URL(path, workers[worker].url));
  // Next.js adds this element once it has hydrated.
  await tab.locator("next-route-announcer").waitFor({ state: "attached" });
  const named = async () => {
    const { head, body, og } = await read();
    return { inHead: head.length, urls: [...new Set([...head, ...body, ...og])] };
  };
  return {
    tab,
    named,
    async click(href) {
      await tab.locator(`nav a[href="${href}"]`).click();
      await tab.waitForURL((url) => url.pathname + url.search === href);
    },
    /** The head has one link, and every link and `og:url` names `url`. Without one, there are none. */
    async shows(url) {
      const expected = url ? { inHead: 1, urls: [url] } : { inHead: 0, urls: [] };
      await expect.poll(named, { timeout: 10_000 }).toEqual(expected);
      await tab.waitForTimeout(300);
      expect(await named()).toEqual(expected);
      expect(errors.filter((error) => !error.includes("404"))).toEqual([]);
    },
  };
}

test.for(["/static", "/slow"])("without the setting, %s names two URLs", async (path, context) => {
  const { named } = await open(context, "off", path);
  expect((await named()).urls.sort()).toEqual([OURS + path, THEIRS + path]);
});

describe("a page that is loaded, left and returned to", () => {
  test.for([
    { worker: "replace", path: "/static?utm_source=x", url: `${OURS}/static` },
    { worker: "replace", path: "/quick", url: `${OURS}/quick` },
    { worker: "replace", path: "/slow", url: `${OURS}/slow` },
    { worker: "replace", path: "/p/7", url: `${OURS}/p/7` },
    { worker: "replace", path: "/noindex", url: undefined },
    { worker: "normalize", path: "/slow?page=2", url: `${THEIRS}/slow` },
    { worker: "sameSite", path: "/static", url: `${THEIRS}/static` },
    { worker: "sameSite", path: "/slow", url: `${THEIRS}/slow` },
    { worker: "sameSite", path: "/sale", url: `${THEIRS}/products` },
    { worker: "sameSite", path: "/", url: `${THEIRS}/` },
  ])("$worker $path", async ({ worker, path, url }, context) => {
    const app = await open(context, worker, path);
    await app.shows(url);
    await app.click("/none");
    await app.shows(undefined);
    await app.tab.goBack();
    await app.shows(url);
    await app.click("/static?colour=red");
    await app.shows(`${THEIRS}/static`);
    await app.click("/none");
    await app.shows(undefined);
  });
});

test("a link to the same path without its query is a navigation", async (context) => {
  const app = await open(context, "replace", "/static?colour=red");
  await app.shows(`${OURS}/static`);
  await app.click("/static");
  await app.shows(`${THEIRS}/static`);
});

test("a server action keeps our link, and its redirect is a navigation", async (context) => {
  const app = await open(context, "replace", "/form");
  await app.tab.click("#save");
  await app.tab.getByText("hello").waitFor();
  await app.shows(`${OURS}/form`);
  await app.tab.click("#go");
  await app.shows(`${THEIRS}/static`);
});
