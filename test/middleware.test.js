/** `edge-canonical/hono` and `createWorker`, on workerd. */
import { expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { canonicalsIn } from "./support/head.js";
import { page, reply } from "./support/http.js";
import { reasonsIn, SITE, useSite } from "./support/worker.js";

const app = (options) => `import { Hono } from "hono";
import { etag } from "hono/etag";
import { stream } from "hono/streaming";
import { canonical } from "./src/hono.ts";
const page = ${JSON.stringify(page("<link rel=canonical href=/old>"))};
const app = new Hono();
app.use(canonical({ site: "${SITE}", redirect: true, routes: [{ path: "/alias", canonical: "/a" }] }, ${options}));
app.use("/cached/*", etag());
const long = (c) => page.replace("<p>", "x".repeat(c.req.param("size")) + "<p>");
app.get("/cached/:size", (c) => c.html(long(c)));
app.get("/rewritten/:size", (c) => new HTMLRewriter().transform(c.html(long(c))));
app.get("/set", (c) => { c.var.canonical.set("/thé"); return c.html(page); });
app.get("/exclude", (c) => { c.var.canonical.exclude("x", "y"); c.header("canonical-exclude", "z"); c.header("set-cookie", "a=1"); return c.html(page); });
app.get("/stream", (c) => { c.header("content-type", "text/html"); return stream(c, async (out) => { for (const piece of page.match(/.{1,9}/g)) await out.write(piece); }); });
const bytes = new TextEncoder().encode("..." + page);
const chunks = { text: page, buffer: bytes.slice(3).buffer, view: new DataView(bytes.buffer, 3) };
const streamed = (start) => new Response(new ReadableStream({ start }), { headers: { "content-type": "text/html" } });
app.get("/chunks/:kind", (c) => streamed((out) => { out.enqueue(chunks[c.req.param("kind")]); out.close(); }));
app.get("/fails", () => streamed(async (out) => { out.enqueue(page); await scheduler.wait(300); out.error(new Error("could not compress")); }));
app.get("/length/:stated", (c) => c.html(page.replace("<p>", "x".repeat(200000) + "<p>"), 200, { "content-length": c.req.param("stated") }));
app.get("/json", (c) => c.json({ a: 1 }));
app.get("/throws", () => { throw new Error("the app's own"); });
app.get("*", (c) => c.html(page));
export default app;`;

const site = useSite({}, async (origin) => ({
  app: { script: await bundle(app("{ app }")) },
  bare: { script: await bundle(app("{}").replace(/^app.use\(canonical.*/m, "")) },
  bound: { settings: { site: SITE }, serviceBindings: { ORIGIN: "bare" } },
  withoutApp: { script: await bundle(app("{}")) },
  inCode: {
    script: await bundle(`import { createWorker } from "./src/index.ts";
      const routes = Array.from({ length: 10000 }, (_, n) => ({ path: "/old/" + n, canonical: "/new/" + n }));
      export default createWorker({ site: "${SITE}", origin: "${origin.url}", routes });`),
  },
  asText: { settings: JSON.stringify({ site: SITE, origin: origin.url }) },
}));

test.each([
  ["/a?z=1&gclid=1&b=2", "/a?b=2&z=1"],
  ["/set?x=1", "/thé"],
  ["/exclude?x=1&y=2&z=3&a=4", "/exclude?a=4"],
  ["/stream", "/stream"],
])("the middleware tags %s", async (path, canonical) => {
  const { text, headers } = await site.app.send(path);
  expect([canonicalsIn(text), headers["canonical-exclude"]]).toEqual([[SITE + canonical], undefined]);
  expect(text.endsWith("<body><p>x</p></body></html>")).toBe(true);
});

test("other answers, cookies and the app's own errors pass", async () => {
  expect((await site.app.send("/json")).text).toBe('{"a":1}');
  expect((await site.app.send("/exclude")).headers["set-cookie"]).toEqual(["a=1"]);
  expect((await site.app.send("/throws")).status).toBe(500);
});

test("the app's ETag is made ours, and still gives 304", async () => {
  const { etag } = (await site.app.send("/cached")).headers;
  expect(etag).toMatch(/^W\/"ec\./);
  expect(await site.app.send("/cached", { headers: { "if-none-match": etag } })).toMatchObject({
    status: 304,
    headers: { etag },
  });
});

test.each(["/cached/1", "/cached/300000", "/rewritten/1", "/rewritten/300000"])(
  "%s, which the runtime cannot pipe, arrives whole",
  async (path) => {
    const { text, complete } = await site.app.send(path);
    expect([canonicalsIn(text), complete]).toEqual([[SITE + path], true]);
    expect(text.endsWith(`<body>${"x".repeat(path.split("/")[2])}<p>x</p></body></html>`)).toBe(true);
  },
);

test.each(["text", "buffer", "view"])("a stream of %s arrives whole, again and again", async (kind) => {
  const tagged = page(`<link rel="canonical" href="${SITE}/chunks/${kind}"/>`);
  for (let turn = 0; turn < 2; turn++) expect((await site.app.send(`/chunks/${kind}`)).text).toBe(tagged);
});

test("a handler's stream that fails is broken, whatever its error says", async () => {
  expect((await site.app.send("/fails")).complete).toBe(false);
  await expect.poll(() => reasonsIn(site.logs)).toEqual(["origin-broke-off"]);
});

test.each(["app", "bound"])("a wrong Content-Length from code cuts nothing short: %s", async (name) => {
  for (const stated of [200, 100_000, 900_000]) {
    const { text, complete } = await site[name].send(`/length/${stated}`);
    expect([complete, text.endsWith("</html>"), canonicalsIn(text).length]).toEqual([true, true, 1]);
  }
});

test("it redirects only if it has the app to check the target with", async () => {
  expect((await site.app.send("/alias")).headers.location).toBe(`${SITE}/a`);
  expect(canonicalsIn((await site.withoutApp.send("/alias")).text)).toEqual([`${SITE}/a`]);
  await expect.poll(() => reasonsIn(site.logs)).toEqual(["redirect-unchecked"]);
});

test("settings in code, far past 5 KB, and settings as JSON text", async () => {
  site.origin.handle = reply(page());
  expect(canonicalsIn((await site.inCode.send("/old/9999")).text)).toEqual([`${SITE}/new/9999`]);
  expect(canonicalsIn((await site.asText.send("/a")).text)).toEqual([`${SITE}/a`]);
});
