/** `Canonical-Original`, in the Worker and in the middleware. */
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { canonicalsIn } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const PAGE = page('<link rel=canonical href=/old><meta name="canonical:exclude" content="x">');
const ASK = { headers: { "canonical-original": "1", "accept-encoding": "gzip" } };
const app = (debug) => `import { Hono } from "hono";
import { canonical } from "./src/hono.ts";
export default new Hono()
  .use(canonical({ site: "${SITE}", debug: ${debug} }))
  .use("/steered", (c, next) => { c.var.canonical.set("/b"); c.var.canonical.exclude("x", "y"); return next(); })
  .get("*", (c) => c.html(${JSON.stringify(PAGE)}));`;

const routes = [{ path: "/alias", canonical: "/a" }];
const site = useSite({ debug: { debug: true, redirect: true, routes }, quiet: {} }, async () => ({
  debugApp: { script: await bundle(app(true)) },
  quietApp: { script: await bundle(app(false)) },
}));

test("under debug it gives the origin's own answer, which no cache may keep", async () => {
  const bytes = gzipSync(PAGE);
  const own = {
    "content-encoding": "gzip",
    etag: '"1"',
    link: "</old>; rel=canonical",
    "canonical-set": "/b",
  };
  const caching = { "cache-control": "max-age=60", "cdn-cache-control": "max-age=60" };
  site.origin.handle = reply(bytes, { ...HTML, ...own, ...caching });
  const { status, body, headers } = await site.debug.send("/alias", ASK);
  expect([status, body.equals(bytes), headers["cdn-cache-control"]]).toEqual([200, true, undefined]);
  expect(headers).toMatchObject({ ...own, "canonical-original": "on", "cache-control": "no-store" });
  expect(await site.debugApp.send("/a", ASK)).toMatchObject({
    text: PAGE,
    headers: { "canonical-original": "on", "cache-control": "no-store" },
  });
});

test("a handler's directives show in it", async () => {
  const { headers } = await site.debugApp.send("/steered", ASK);
  expect(headers).toMatchObject({ "canonical-set": "/b", "canonical-exclude": "x, y" });
});

test.each(["quiet", "quietApp"])("without debug it is off, and nothing else differs: %s", async (name) => {
  site.origin.handle = reply(PAGE, { ...HTML, etag: '"1"', "cache-control": "max-age=60" });
  const usual = await site[name].send("/a");
  const asked = await site[name].send("/a", ASK);
  expect([asked.text, canonicalsIn(asked.text)]).toEqual([usual.text, [`${SITE}/a`]]);
  expect({ ...asked.headers, date: "" }).toEqual({ ...usual.headers, date: "", "canonical-original": "off" });
});

test("a request that does not ask gets no such header", async () => {
  site.origin.handle = reply(PAGE);
  for (const headers of [{}, { "canonical-original": "0" }]) {
    const answer = await site.debug.send("/a", { headers });
    expect([answer.headers["canonical-original"], canonicalsIn(answer.text)]).toEqual([
      undefined,
      [`${SITE}/a`],
    ]);
  }
});
