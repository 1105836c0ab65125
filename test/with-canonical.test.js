/** `withCanonical` on workerd, against the same app without it. */
import { once } from "node:events";
import { brotliCompressSync, constants, gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import WebSocket from "ws";
import { bundle } from "../scripts/bundle.ts";
import { withCanonical } from "../src/index.ts";
import { canonicalsIn, headerCanonicals } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { reasonsIn, SITE, useSite } from "./support/worker.js";
import { PAGE } from "./support/wrapped-app.js";

const SETTINGS = {
  site: SITE,
  // A wrapped app has no use for it.
  origin: "http://127.0.0.1:1",
  redirect: true,
  no_transform: "rewrite",
  routes: [
    { path: "/alias", canonical: "/a" },
    { path: "/broken-alias", canonical: "/throws" },
    { path: "/encoded", include: [] },
  ],
};
const IMPORTS = `import { withCanonical } from "./src/index.ts";
import { App, PAGE, THROWN } from "./test/support/wrapped-app.js";`;

/** Calls the wrapped app as the runtime would, and reports what the app was given and what it threw. */
const WATCHED = `${IMPORTS}
const app = new App();
const wrapped = withCanonical(app);
export default {
  async fetch(sent, env) {
    const request = new Request(sent, { cf: { colo: "TEST" } });
    let passesThrough = false;
    const context = { waitUntil() {}, passThroughOnException: () => (passesThrough = true) };
    const thrown = await wrapped.fetch(request, env, context).then(() => undefined, (error) => error);
    const calls = app.takeCalls().map((call) => ({
      url: call.request.url,
      colo: call.request.cf.colo,
      same: ["request", "env", "context"].filter((name) => call[name] === { request, env, context }[name]),
    }));
    return Response.json({ calls, passesThrough, thrown: Object.keys(THROWN).find((key) => THROWN[key] === thrown) });
  },
};`;

const SCRIPTS = {
  bare: `${IMPORTS} export default new App();`,
  wrapped: `${IMPORTS} export default withCanonical(new App());`,
  watched: WATCHED,
  handlers: `${IMPORTS} const app = new App();
    const taken = () => Response.json(app.takeCalls());
    export default withCanonical(Object.freeze(Object.assign(app, { fetch: taken })), { site: "${SITE}" });`,
  hono: `${IMPORTS} import { Hono } from "hono";
    const app = new Hono().get("/:name", (c) => c.html(PAGE + c.req.param("name") + c.env.SERVER));
    export default withCanonical(app, { site: "https://example.org" });`,
  // As docs/library.md has it.
  entrypoint: `${IMPORTS} import { WorkerEntrypoint } from "cloudflare:workers";
    class Site extends WorkerEntrypoint {
      fetch() { return new Response(PAGE + this.env.SERVER, { headers: { "content-type": "text/html" } }); }
    }
    const pages = withCanonical({ fetch: (request, env, ctx) => new Site(ctx, env).fetch(request) });
    export default class extends Site {
      fetch(request) { return pages.fetch(request, this.env, this.ctx); }
    }`,
};

const site = useSite({}, async (origin) => {
  const workers = {};
  const serviceBindings = { ASSETS: "assets", ORIGIN: "assets" };
  const bindings = { CANONICAL: SETTINGS, SERVER: origin.url };
  for (const [name, source] of Object.entries(SCRIPTS))
    workers[name] = { script: await bundle(source), bindings, serviceBindings };
  const asset = `new Response("<!doctype html><title>asset</title>", { headers: { "content-type": "text/html" } })`;
  return {
    ...workers,
    wrapped: { ...workers.wrapped, kvNamespaces: ["CANONICAL_OVERRIDES"] },
    badSettings: { ...workers.wrapped, bindings: { CANONICAL: { exlude: [] } } },
    assets: { script: `export default { fetch: () => ${asset} };` },
  };
});
const watch = async (path, options) => JSON.parse((await site.watched.send(path, options)).text);

test("the warm-up never calls the app, which gets the same request, env and ctx once", async () => {
  const call = { url: "http://example.com/a?gclid=1", colo: "TEST", same: ["request", "env", "context"] };
  for (const method of ["GET", "POST"]) {
    const headers = { "accept-encoding": "zstd" };
    expect((await watch("/a?gclid=1", { method, headers })).calls).toEqual([call]);
  }
  expect(site.logs).toEqual([]);
});

test("a conditional request, and the second request for a redirect or a range, keep cf, env and ctx", async () => {
  const changed = (url) => ({ url, colo: "TEST", same: ["env", "context"] });
  const conditional = { accept: "text/html", "if-none-match": '"1"' };
  expect((await watch("/a", { headers: conditional })).calls).toEqual([changed("http://example.com/a")]);
  expect((await watch("/alias")).calls.slice(1)).toEqual([changed(`${SITE}/a`)]);
  const ranged = await watch("/range", { headers: { range: "bytes=0-3" } });
  expect(ranged.calls.slice(1)).toEqual([changed("http://example.com/range")]);
});

test.each(["error", "text"])(
  "a thrown %s passes as it is, and the app decides on the fallback",
  async (what) => {
    expect(await watch(`/throws?what=${what}`)).toMatchObject({
      thrown: what,
      passesThrough: false,
      calls: [{}],
    });
    expect(await watch(`/throws?what=${what}&pass`)).toMatchObject({ thrown: what, passesThrough: true });
    expect(site.logs).toEqual([]);
  },
);

test.each([
  ["/echo", { method: "POST", body: "a=1", headers: { "x-forwarded-host": "visitor.example" } }],
  ["/echo", {}],
  ["/away", {}],
  ["/text", {}],
  ["/text", { method: "HEAD" }],
  ["/throws", {}],
])("%s %j gets the same answer as from the bare app", async (path, options) => {
  const { status, headers, text } = await site.bare.send(path, options);
  const wrapped = await site.wrapped.send(path, options);
  expect([wrapped.status, wrapped.headers, wrapped.text.split("\n")[0]]).toEqual([
    status,
    headers,
    text.split("\n")[0],
  ]);
});

test.each([
  ["wrapped", "/a?gclid=1", `${SITE}/a`, "<body>x"],
  ["wrapped", "/asset", `${SITE}/asset`, "<title>asset"],
  ["hono", "/caf%C3%A9", "https://example.org/caf%C3%A9", "caf\xc3\xa9http://127"],
  ["entrypoint", "/a", `${SITE}/a`, "</html>http://127"],
])("the %s app's page at %s is tagged", async (name, path, canonical, content) => {
  const { text } = await site[name].send(path);
  expect([canonicalsIn(text), text]).toEqual([[canonical], expect.stringContaining(content)]);
});

test("an app that returns nothing fails, under debug too", async () => {
  const wrapped = withCanonical({ fetch() {} }, { site: SITE, debug: true });
  await expect(wrapped.fetch(new Request(SITE))).rejects.toThrow("did not return a Response");
});

test("a page that streams from a byte stream, as React's do, is tagged and whole", async () => {
  const { text, complete } = await site.wrapped.send("/byte-stream");
  expect([canonicalsIn(text), text.endsWith("</html>"), complete]).toEqual([
    [`${SITE}/byte-stream`],
    true,
    true,
  ]);
});

test("HTML that is no page passes untouched", async () => {
  expect((await site.wrapped.send("/a", { method: "POST" })).text).toBe(PAGE);
});

test("HEAD gets what GET would, without the body", async () => {
  const { status, headers } = await site.wrapped.send("/cached", { method: "HEAD" });
  expect([status, headers.etag]).toEqual([200, (await site.wrapped.send("/cached")).headers.etag]);
  expect(headers["content-length"]).toBeUndefined();
  expect((await site.wrapped.send("/alias", { method: "HEAD" })).headers.location).toBe(`${SITE}/a`);
});

test("redirects, ETags and overrides work", async () => {
  expect((await site.wrapped.send("/alias")).headers.location).toBe(`${SITE}/a`);
  const { etag } = (await site.wrapped.send("/cached")).headers;
  expect((await site.wrapped.send("/cached", { headers: { "if-none-match": etag } })).status).toBe(304);
  const store = await site.miniflare.getKVNamespace("CANONICAL_OVERRIDES", "wrapped");
  await store.put(`v1:${SITE}/copy`, JSON.stringify({ from: `${SITE}/copy`, to: `${SITE}/b` }));
  expect(canonicalsIn((await site.wrapped.send("/copy")).text)).toEqual([`${SITE}/b`]);
});

test("an app that throws at a redirect's target still serves the page that was asked for", async () => {
  expect((await site.wrapped.send("/broken-alias")).status).toBe(200);
  await expect.poll(() => reasonsIn(site.logs)).toEqual(["origin-unreachable"]);
});

test("under bad settings, the app's page passes untouched", async () => {
  expect((await site.badSettings.send("/a")).text).toBe(PAGE);
  await expect.poll(() => reasonsIn(site.logs)).toEqual(["invalid-settings"]);
});

test("a WebSocket reaches the app", async () => {
  const socket = new WebSocket(new URL("/socket", site.wrapped.url));
  await once(socket, "open");
  socket.send("hello");
  const [answer] = await once(socket, "message");
  socket.terminate();
  expect(String(answer)).toBe("echo hello");
});

test("the runtime finds the other handlers of a frozen class instance, and they keep their this", async () => {
  const worker = await site.miniflare.getWorker("handlers");
  await worker.scheduled({ cron: "0 * * * *" });
  await worker.queue("jobs", [{ id: "1", timestamp: new Date(), body: "a", attempts: 1 }]);
  expect(JSON.parse((await site.handlers.send("/")).text)).toEqual([
    { cron: "0 * * * *" },
    { queue: "jobs" },
  ]);
});

test("the result can be spread, and leaves the app as it was", () => {
  const fetch = () => new Response();
  const app = {
    fetch,
    email() {
      return this;
    },
  };
  const spread = { ...withCanonical(app) };
  expect([spread.email() === app, spread.fetch === fetch, app.fetch === fetch]).toEqual([true, false, true]);
});

test.each([undefined, {}, class {}])("%s is refused with the fix", (app) => {
  expect(() => withCanonical(app)).toThrow("needs an object with a fetch method");
});

describe.each([
  ["short", "x"],
  ["long", Array.from({ length: 60_000 }, (_, count) => count).join(" ")],
])("a %s page with the app's own Content-Encoding", (_, content) => {
  const SENT = page("", content);
  const TAGGED = page(`<link rel="canonical" href="${SITE}/encoded"/>`, content);
  const ask = (query, body) => {
    site.origin.handle = reply(body);
    const path = `/encoded?${new URLSearchParams({ "content-encoding": "gzip", ...query })}`;
    return site.wrapped.send(path, { headers: { "accept-encoding": "gzip, br" } });
  };

  describe.each([
    ["automatic", "bytes", String],
    ["automatic", "stream", String],
    ["manual", "bytes", gzipSync],
    ["manual", "stream", gzipSync],
    ["manual", "slow stream", gzipSync],
    ["manual", "compressing", String],
  ])("under encodeBody: %s, as %s", (encodeBody, as, prepare) => {
    test("is tagged", async () => {
      const { text, headers, complete } = await ask({ encodeBody, as }, prepare(SENT));
      expect([text === TAGGED, headers["content-encoding"], complete]).toEqual([true, undefined, true]);
    });

    test.each([
      ["tagged under no-transform", { "cache-control": "no-transform" }, TAGGED],
      ["left alone", { "x-robots-tag": "noindex", "canonical-exclude": "a" }, SENT],
      ["no page", { "content-type": "text/css", "canonical-exclude": "a" }, SENT],
    ])("is compressed exactly once when it is %s", async (_, sent, wanted) => {
      const { body, headers } = await ask({ encodeBody, as, ...sent }, prepare(SENT));
      expect([String(gunzipSync(body)) === wanted, headers["content-encoding"]]).toEqual([true, "gzip"]);
    });
  });

  // With a window of 24 bits, Brotli data starts with the same byte as gzip data.
  test.each([16, 22, 24])("that the app compressed with br and a %i-bit window is read", async (bits) => {
    const params = { [constants.BROTLI_PARAM_QUALITY]: 4, [constants.BROTLI_PARAM_LGWIN]: bits };
    const query = { encodeBody: "manual", as: "bytes", "content-encoding": "br" };
    const tagged = await ask(query, brotliCompressSync(SENT, { params }));
    expect([tagged.text === TAGGED, tagged.headers["content-encoding"]]).toEqual([true, undefined]);
    const noindex = brotliCompressSync(page("<meta name=robots content=noindex>", content), { params });
    const { body, headers } = await ask(query, noindex);
    expect([body.equals(noindex), headerCanonicals(headers)]).toEqual([true, []]);
  });

  test("that the runtime is to compress with br is tagged", async () => {
    const query = { encodeBody: "automatic", as: "bytes", "content-encoding": "br" };
    expect((await ask(query, SENT)).text === TAGGED).toBe(true);
  });

  test.each([
    ["no checksum", (bytes) => bytes.subarray(0, -8)],
    ["a stray byte", (bytes) => Buffer.concat([bytes, Buffer.from("\n")])],
  ])("whose gzip data ends with %s keeps its bytes", async (_, damage) => {
    const bytes = damage(gzipSync(SENT));
    expect((await ask({ encodeBody: "manual", as: "bytes" }, bytes)).body.equals(bytes)).toBe(true);
  });

  test("that only starts as gzip does keeps its bytes", async () => {
    const bytes = Buffer.from(`\x1f${SENT}`);
    expect((await ask({ encodeBody: "manual", as: "bytes" }, bytes)).body.equals(bytes)).toBe(true);
  });

  test("that the app fetched is tagged", async () => {
    site.origin.handle = reply(gzipSync(SENT), { ...HTML, "content-encoding": "gzip" });
    expect((await site.wrapped.send("/fetched")).text === TAGGED.replace("/encoded", "/fetched")).toBe(true);
  });
});
