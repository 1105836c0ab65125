/** `sync_rendered` in Chromium, with real frameworks behind the real Worker. */
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { createElement } from "react";
import { renderToPipeableStream } from "react-dom/server";
import { beforeAll, describe, expect, test } from "vitest";
import { HTML, page, reply } from "../support/http.js";
import { SITE, useSite } from "../support/worker.js";
import { Document } from "./apps/react-document.js";
import { says, useTabs } from "./tab.js";

/** The apps' own canonicals are on this site, unless a test has them agree with ours. */
const THEIRS = "https://app.example";
const site = useSite({
  off: {},
  on: { sync_rendered: true },
  keep: { sync_rendered: true, existing: "keep" },
});
const visit = useTabs();
const bundles = {};

beforeAll(async () => {
  for (const name of ["react", "helmet", "unhead"]) {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL(`apps/${name}.js`, import.meta.url))],
      bundle: true,
      write: false,
      // React reports a hydration mismatch of attributes only in its development build.
      define: { "process.env.NODE_ENV": '"development"' },
    });
    bundles[name] = outputFiles[0].contents;
  }
});

function renderReact(own, streams) {
  return (request, response) => {
    const delay = streams ? new Promise((resolve) => setTimeout(resolve, 200)) : undefined;
    const app = createElement(Document, { site: own, firstPath: request.url.split("?")[0], delay });
    const stream = renderToPipeableStream(app, {
      bootstrapScripts: ["/app.js"],
      onShellReady: () => stream.pipe(response.writeHead(200, HTML)),
    });
  };
}

function shell(own) {
  return reply(
    page("", `<div id="app"></div><script>window.site = "${own}"</script><script src="/app.js"></script>`),
  );
}

const APPS = {
  "React, hydrated": { bundle: "react", render: (own) => renderReact(own, false) },
  "React, streamed": { bundle: "react", render: (own) => renderReact(own, true) },
  "react-helmet-async": { bundle: "helmet", render: shell },
  unhead: { bundle: "unhead", render: shell },
};

/** Opens an app. Its `read` leaves out repeats in the body and of `og:url`, which do no harm. */
async function open(context, name, worker, path, own = THEIRS, prepare = undefined) {
  const { bundle, render } = APPS[name];
  site.origin.handle = (request, response) => {
    if (request.url === "/favicon.ico") response.end();
    else if (request.url === "/app.js")
      response.writeHead(200, { "content-type": "text/javascript" }).end(bundles[bundle]);
    else render(own)(request, response);
  };
  const app = await visit(context, new URL(path, site[worker].url), prepare);
  await app.tab.waitForFunction(() => window.go && !document.querySelector("template"));
  const read = async () => {
    const { head, body, og } = await app.read();
    return { head, body: body.filter((url) => !head.includes(url)), og: [...new Set(og)] };
  };
  const readAnywhere = async () => {
    const { head, body, og } = await read();
    return { links: [...head, ...body], og };
  };
  /** React commits when it sees fit, so the state is awaited, and must then last. */
  const settles = async (look, expected) => {
    await expect.poll(look, { timeout: 10_000 }).toEqual(expected);
    expect(await look()).toEqual(expected);
    expect(app.errors).toEqual([]);
  };
  return {
    ...app,
    shows: (url, og = url ? [url] : []) => settles(read, says(url, { og })),
    /** Whether React keeps a streamed link in the body depends on when it hydrates. */
    showsAnywhere: (url) => settles(readAnywhere, { links: [url], og: [url] }),
    async go(url) {
      await app.tab.evaluate((to) => window.go(to), url);
      await app.tab.getByRole("heading", { name: url.split("?")[0], exact: true }).waitFor();
    },
    back: (steps = 1) => app.tab.evaluate((by) => history.go(-by), steps),
  };
}

describe.each(Object.keys(APPS))("%s", (name) => {
  test("without the setting, it names a URL of its own", async (context) => {
    const { read } = await open(context, name, "off", "/a");
    const links = async () =>
      Object.values(await read())
        .slice(0, 2)
        .flat();
    await expect.poll(links, { timeout: 10_000 }).toContain(`${THEIRS}/a`);
  });

  test.for([
    { kind: "differs from ours", own: THEIRS },
    { kind: "agrees with ours", own: SITE },
  ])("where its canonical $kind, each page names itself", async ({ own }, context) => {
    const app = await open(context, name, "on", "/a?utm_source=x", own);
    await app.shows(`${SITE}/a`);
    await app.go("/b");
    await app.shows(`${own}/b`);
    await app.go("/none");
    await app.shows(undefined);
    await app.back(2);
    await app.shows(`${SITE}/a`);
    await app.go("/none");
    await app.shows(undefined);
    await app.go("/c");
    await app.shows(`${own}/c`);
  });

  test("a first page without a canonical keeps ours, and the next one gets the app's", async (context) => {
    const app = await open(context, name, "on", "/none");
    await app.shows(`${SITE}/none`, []);
    await app.go("/b");
    await app.shows(`${THEIRS}/b`);
    await app.back();
    await app.shows(`${SITE}/none`, []);
  });

  test("after a change of the query, the app's canonical stands", async (context) => {
    const app = await open(context, name, "on", "/a");
    await app.shows(`${SITE}/a`);
    await app.go("/a?tab=2");
    await (name === "React, streamed" ? app.showsAnywhere : app.shows)(`${THEIRS}/a`);
  });

  test('under existing = "keep", its canonical wins, however late', async (context) => {
    const app = await open(context, name, "keep", "/a");
    await app.shows(`${THEIRS}/a`);
    await app.go("/b");
    await app.shows(`${THEIRS}/b`);
    await app.back();
    await app.shows(`${THEIRS}/a`);
  });
});

test("a streamed link that React adopts before we see it gets its URL back", async (context) => {
  const holdPasses = () => {
    const start = window.setTimeout;
    window.setTimeout = (run, delay) => {
      const isHeld = delay === 50 && !Object.keys(document.querySelector("body link") ?? {}).length;
      return start(isHeld ? () => window.setTimeout(run, delay) : run, delay);
    };
  };
  const app = await open(context, "React, streamed", "on", "/a", THEIRS, holdPasses);
  await app.shows(`${SITE}/a`);
  await app.go("/a?tab=2");
  await app.showsAnywhere(`${THEIRS}/a`);
  expect(await app.tab.locator("body link[rel=canonical]").count()).toBe(1);
});

test("React's streamed noindex takes our link away", async (context) => {
  const app = await open(context, "React, streamed", "on", "/noindex");
  expect(await app.response.text()).toContain(`href="${SITE}/noindex"`);
  await app.shows(undefined);
  await app.go("/b");
  await app.shows(`${THEIRS}/b`);
});

test("unhead writes its URL again with every change of the head, and is corrected", async (context) => {
  const app = await open(context, "unhead", "on", "/a");
  for (const title of ["one", "two", "three"]) {
    await app.tab.evaluate((text) => void window.retitle(text), title);
    await app.shows(`${SITE}/a`);
    expect(await app.tab.title()).toBe(title);
  }
});
