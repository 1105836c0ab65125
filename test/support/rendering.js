/** Renders pages in the test's own process. */
import { afterAll, describe, onTestFinished, vi } from "vitest";
import { openLoader } from "../../src/cli/load/loading.ts";
import { hasBrowser } from "./browser.js";
import { clientFor } from "./client.js";
import { page } from "./http.js";
import { startSite } from "./sites.js";

/** The tests of a file share one real browser, since each page gets a profile of its own anyway. */
const shared = vi.hoisted(() => ({}));
vi.mock("../../src/cli/render/launch.ts", async (importOriginal) => {
  const { launch } = await importOriginal();
  return {
    async launch(mixesContent) {
      if (!shared.browser?.isConnected()) shared.browser = await launch(mixesContent);
      const { browser } = shared;
      return {
        newContext: (options) => browser.newContext(options),
        isConnected: () => browser.isConnected(),
        close: () => Promise.all(browser.contexts().map((context) => context.close())),
      };
    },
  };
});
afterAll(() => shared.browser?.close());

/** A suite that needs a browser, which is slow on a loaded machine. */
export function inBrowser(name, suite) {
  const title = hasBrowser ? name : `${name} (skipped: Chromium is not installed)`;
  describe.skipIf(!hasBrowser)(title, { timeout: 240_000 }, suite);
}

export const js = (body, headers) => ({ headers: { "content-type": "text/javascript", ...headers }, body });

/** A page with this script, in which `title(text)` and `canonical(href)` write to the head. */
export const scripted = (script, head = "", body = "<p>Some text.</p>") =>
  page(
    head,
    `${body}<script>
const title = (text) => { document.title = text };
const canonical = (href) => document.head.append(Object.assign(document.createElement("link"), { rel: "canonical", href }));
${script}</script>`,
  );

/** Serves each of `answers` at its path, whatever the query. One that is a function is called. */
export function startPaths(answers) {
  return startSite((url, ...rest) => {
    const answer = answers[url.pathname];
    return typeof answer === "function" ? answer(url, ...rest) : answer;
  });
}

/** Gives a function from a path to its rendered Page, with `found` beside its fields. `preview` is loaded settings. */
export async function rendering(site, { preview, ...given } = {}) {
  const options = { render: true, timeout: 30, maxSize: 5, ...given };
  const client = clientFor(site, options);
  await client.readRobots(true);
  const loading = await openLoader(client, options, { preview });
  onTestFinished(loading.close);
  return async (path) => {
    const { page, found } = await loading.load(site.url + path);
    return { ...page, found };
  };
}

/** Each request as "METHOD /path", but for robots.txt. */
export const requestsTo = ({ requests }) =>
  requests.flatMap(({ method, url }) => (url === "/robots.txt" ? [] : `${method} ${url}`)).sort();
