/** Next.js gets the usual checks, and those of streamed metadata, rewrites and server actions. */
import { describe, expect, test } from "vitest";
import { checkFramework, OURS, THEIRS, useApp } from "./framework.js";

const openPage = useApp("next", { normalize: { sync_rendered: true, existing: "normalize" } });

checkFramework(openPage, {
  own: "/static",
  other: "/quick",
  rewritesLink: true,
});

/** Metadata may be streamed into the body, so these tests look at every link and `og:url`. */
async function open(context, worker, path) {
  const { tab, read, errors } = await openPage(context, worker, path);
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
      expect(errors).toEqual([]);
    },
  };
}

test.for(["/static", "/slow"])("without the setting, %s names two URLs", async (path, context) => {
  const { named } = await open(context, "off", path);
  expect((await named()).urls.sort()).toEqual([OURS + path, THEIRS + path]);
});

describe("a page that is loaded, left and returned to", () => {
  test.for([
    { worker: "on", path: "/static?utm_source=x", url: `${OURS}/static` },
    { worker: "on", path: "/quick", url: `${OURS}/quick` },
    { worker: "on", path: "/slow", url: `${OURS}/slow` },
    { worker: "on", path: "/p/7", url: `${OURS}/p/7` },
    { worker: "on", path: "/noindex", url: undefined },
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
  const app = await open(context, "on", "/static?utm_source=x");
  await app.shows(`${OURS}/static`);
  await app.click("/static");
  await app.shows(`${THEIRS}/static`);
});

test("a server action keeps our link, and its redirect is a navigation", async (context) => {
  const app = await open(context, "on", "/form");
  await app.tab.click("#save");
  await app.tab.getByText("hello").waitFor();
  await app.shows(`${OURS}/form`);
  await app.tab.click("#go");
  await app.shows(`${THEIRS}/static`);
});
