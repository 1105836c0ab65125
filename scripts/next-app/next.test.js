/**
 * `sync_rendered` in front of Next.js: `npm run test:next`. It is no part of `npm test`, because it
 * installs and builds the app in site/. That happens in a temporary folder, or in NEXT_APP_DIR, which is kept.
 */
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { startOrigin } from "../../test/support/http.js";
import { startWorkers } from "../../test/support/worker.js";
import { useTabs } from "../../test/sync/tab.js";

/** The app's `metadataBase`. The Workers' `site` differs, so that it shows whose URL a link names. */
const THEIRS = "https://www.example.com";
const OURS = "https://example.com";

const folder = process.env.NEXT_APP_DIR ?? mkdtempSync(join(tmpdir(), "next-app-"));
const visit = useTabs();
let next;
let workers;

async function startNext() {
  const options = {
    cwd: folder,
    env: { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" },
  };
  cpSync(new URL("site", import.meta.url), folder, { recursive: true });
  execSync("npm install --no-audit --no-fund && npm exec next build", { ...options, stdio: "inherit" });
  const free = await startOrigin();
  free.close();
  const start = ["node_modules/next/dist/bin/next", "start", "-H", "127.0.0.1", "-p", new URL(free.url).port];
  next = spawn(process.execPath, start, { ...options, stdio: "ignore" });
  await vi.waitFor(() => fetch(free.url), { timeout: 60_000, interval: 200 });
  return free.url;
}

beforeAll(async () => {
  const base = { site: OURS, origin: await startNext(), exclude: ["colour"], sync_rendered: true };
  workers = await startWorkers({
    off: { settings: { ...base, sync_rendered: false } },
    replace: { settings: base },
    normalize: { settings: { ...base, existing: "normalize" } },
    sameSite: { settings: { ...base, site: THEIRS, existing: "normalize" } },
  });
});

afterAll(async () => {
  await workers?.close();
  if (next?.kill()) await once(next, "exit");
  if (!process.env.NEXT_APP_DIR) rmSync(folder, { recursive: true, force: true });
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
