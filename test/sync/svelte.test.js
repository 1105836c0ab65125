/** Svelte finds the head's nodes by position as it hydrates, so a node that is added or removed breaks it. */
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compile } from "svelte/compiler";
import { beforeAll, describe, expect, test } from "vitest";
import { page, reply } from "../support/http.js";
import { SITE, useSite } from "../support/worker.js";
import { useTabs } from "./tab.js";

const THEIRS = "https://app.example";
/** Each `{path}` makes Svelte look its node up. The Worker switches off the first meta and the second link. */
const component = (pixel) => `
  <script>let path = $state("/a");</script>
  <svelte:head>
    <meta name="canonical:exclude" content="view" />
    ${pixel}
    <link rel="canonical" href="${THEIRS}{path}" />
    <link rel="canonical" href="${THEIRS}{path}" />
    <meta name="description" content="About {path}" />
  </svelte:head>
  <button onclick={() => history.pushState(null, "", (path = "/b"))}>{path}</button>`;
/** With scripts off, a browser ends the head at the image. So the Worker adds its link before it. */
const PIXEL = '<noscript><img src="/pixel" alt="" /></noscript>';
const ENTRIES = {
  server: 'import { render } from "svelte/server"; export const { head, body } = render(Page);',
  client: 'import { hydrate } from "svelte"; hydrate(Page, { target: document.querySelector("main") });',
};

const site = useSite({ off: {}, on: { sync_rendered: true } });
const visit = useTabs();

async function bundle(source, generate) {
  const code = compile(source, { generate, name: "Page" }).js.code;
  const { outputFiles } = await build({
    stdin: { contents: code + ENTRIES[generate], resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    format: "esm",
    platform: generate === "server" ? "node" : "browser",
    conditions: ["production"],
    write: false,
  });
  return Buffer.from(outputFiles[0].contents);
}

describe.for([
  { name: "a page", source: component("") },
  { name: "a page with a tracking pixel", source: component(PIXEL) },
])("$name", ({ source }) => {
  beforeAll(async () => {
    const server = await bundle(source, "server");
    const { head, body } = await import(`data:text/javascript;base64,${server.toString("base64")}`);
    const html = reply(page(head, `<main>${body}</main><script type="module" src="/app.js"></script>`));
    const script = reply(await bundle(source, "client"), { "content-type": "text/javascript" });
    site.origin.handle = (request, response) =>
      (request.url === "/app.js" ? script : html)(request, response);
  });

  const ownLinks = (path) => [THEIRS + path, THEIRS + path];

  test.for([
    { how: "without the Worker", server: "origin", loaded: ownLinks("/a"), clicked: ownLinks("/b") },
    { how: "behind the Worker", server: "off", loaded: [`${SITE}/a`] },
    { how: "with sync_rendered", server: "on", loaded: [`${SITE}/a`], clicked: ownLinks("/b") },
  ])("hydrates $how, and updates the right nodes", async ({ server, loaded, clicked }, context) => {
    const { tab, read, errors } = await visit(context, new URL("/a", site[server].url));
    expect([(await read()).head, errors]).toEqual([loaded, []]);
    await tab.click("button");
    if (clicked) expect((await read()).head).toEqual(clicked);
    expect(await tab.getAttribute("[name=description]", "content")).toBe("About /b");
    expect([await tab.textContent("button"), errors]).toEqual(["/b", []]);
  });
});
