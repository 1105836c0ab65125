/** Stored overrides in the Worker, on Miniflare's KV. */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { canonicalsIn, headerCanonicals } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { reasonsIn, SITE, useSite } from "./support/worker.js";

/** The real Worker and the real namespace, with each read reported, and delayed or failed on request. */
const WATCHED = `import worker from "./src/index.ts";
export default {
  fetch(request, env, context) {
    const get = async (key, { cacheTtl }) => {
      console.log("read " + key);
      if (request.headers.has("x-kv-fails")) throw new Error("KV is down");
      await scheduler.wait(Number(request.headers.get("x-kv-delay")));
      const value = await env.CANONICAL_OVERRIDES.get(key, { cacheTtl });
      if (request.headers.has("x-kv-report")) console.log("cached for " + cacheTtl);
      return value;
    };
    return worker.fetch(request, { ...env, CANONICAL_OVERRIDES: { get } }, context);
  },
};`;
const kvNamespaces = { CANONICAL_OVERRIDES: "overrides" };
const site = useSite(
  { worker: { existing: "keep", redirect: true }, watched: { redirect: true } },
  async () => ({
    worker: { kvNamespaces },
    watched: { kvNamespaces, script: await bundle(WATCHED) },
  }),
);
const browser = { accept: "text/html" };

/** Written out, not made by the product's code: this is format 1, which every later release must read. */
async function store(path, to, key = `v1:${SITE}${path}`) {
  const namespace = await site.miniflare.getKVNamespace("CANONICAL_OVERRIDES", "worker");
  await namespace.put(key, `{"from":"${SITE}${path}","to":"${to}"}`);
}

/** The origin takes a moment, so that a busy machine's KV is not what a test measures. */
function unhurried(handle) {
  site.origin.handle = (request, response) => sleep(300).then(() => handle(request, response));
}
const canonicalOf = async (worker, path, headers) =>
  canonicalsIn((await site[worker].send(path, { headers: { ...browser, ...headers } })).text);

test("an override covers every spelling, beats the origin's canonical, never redirects, and loses to a set", async () => {
  await store("/a?x=1&y=2", `${SITE}/b?z=1&a=2`);
  unhurried(reply(page('<link rel=canonical href=/old><canonical:exclude params="x" />')));
  expect(await canonicalOf("worker", "http://www.example.com/a?y=2&gclid=1&x=1")).toEqual([
    `${SITE}/b?z=1&a=2`,
  ]);
  unhurried(reply(page('<canonical:set uri="/c" />')));
  expect(await canonicalOf("worker", "/a?x=1&y=2")).toEqual([`${SITE}/c`]);
});

test("a URL too long for a key is found by its hash", async () => {
  const path = `/${"a".repeat(600)}`;
  await store(
    path,
    `${SITE}/b`,
    `v1:sha256:${createHash("sha256")
      .update(SITE + path)
      .digest("hex")}`,
  );
  unhurried(reply(page()));
  expect(await canonicalOf("worker", path)).toEqual([`${SITE}/b`]);
});

test("a document gets its override in the header", async () => {
  await store("/a.pdf", `${SITE}/b`);
  unhurried(reply("%PDF", { "content-type": "application/pdf" }));
  expect(headerCanonicals((await site.worker.send("/a.pdf", { headers: browser })).headers)).toEqual([
    `${SITE}/b`,
  ]);
});

test("a client gets 304 until the override changes", async () => {
  unhurried((request, response) =>
    request.headers["if-none-match"]
      ? response.writeHead(304).end()
      : reply(page(), { ...HTML, etag: '"1"' })(request, response),
  );
  let held = (await site.worker.send("/held", { headers: browser })).headers.etag;
  for (const to of [`${SITE}/b`, `${SITE}/c`]) {
    const ask = () => site.worker.send("/held", { headers: { ...browser, "if-none-match": held } });
    expect((await ask()).status).toBe(304);
    await store("/held", to);
    const { text, headers } = await ask();
    expect(canonicalsIn(text)).toEqual([to]);
    held = headers.etag;
  }
});

test("KV is read while the origin is fetched", async () => {
  await store("/slow", `${SITE}/b`);
  site.origin.handle = async (request, response) => {
    await expect.poll(() => site.logs).toEqual([`read v1:${SITE}/slow`]);
    await sleep(400);
    reply(page())(request, response);
  };
  expect(await canonicalOf("watched", "/slow", { "x-kv-delay": 150 })).toEqual([`${SITE}/b`]);
});

test.each([
  ["slow", { "x-kv-delay": 5000 }, "override-slow"],
  ["down", { "x-kv-fails": 1 }, "override-failed"],
])("if KV is %s, the page goes out without it", async (_, headers, reason) => {
  await store("/slow", `${SITE}/b`);
  site.origin.handle = reply(page());
  expect(await canonicalOf("watched", "/slow", headers)).toEqual([`${SITE}/slow`]);
  await expect.poll(() => reasonsIn(site.logs)).toEqual([reason]);
});

test("a cold read is waited for", async () => {
  await store("/slow", `${SITE}/b`);
  site.origin.handle = reply(page());
  expect(await canonicalOf("watched", "/slow", { "x-kv-delay": 400 })).toEqual([`${SITE}/b`]);
});

test("a late read finishes behind the page, and warms the cache", async () => {
  site.origin.handle = reply(page());
  await canonicalOf("watched", "/late", { "x-kv-delay": 2000, "x-kv-report": 1 });
  await expect.poll(() => site.logs, { timeout: 10_000 }).toContain("cached for 300");
});

test.each([
  ["well", {}],
  ["slow", { "x-kv-delay": 3000 }],
  ["down", { "x-kv-fails": 1 }],
])("redirects and validators go out only if KV has answered: KV is %s", async (state, headers) => {
  const isWell = state === "well";
  const options = { headers: { ...browser, ...headers } };
  const validators = { etag: '"1"', "last-modified": "Wed, 01 Jan 2025 00:00:00 GMT" };
  unhurried(reply(page(), { ...HTML, ...validators }));
  expect((await site.watched.send("http://www.example.com/x", options)).status).toBe(isWell ? 301 : 200);
  for (const head of ["", "<meta name=robots content=noindex>"]) {
    unhurried(reply(page(head), { ...HTML, ...validators }));
    const answer = await site.watched.send("/x", options);
    expect(Object.keys(validators).some((name) => name in answer.headers)).toBe(isWell);
  }
});

test("a value in another form is not used", async () => {
  await store("/bad", "javascript:x");
  unhurried(reply(page()));
  expect(await canonicalOf("worker", "/bad")).toEqual([`${SITE}/bad`]);
  await expect.poll(() => reasonsIn(site.logs)).toEqual(["override-failed"]);
});

test("assets cost no KV read", async () => {
  site.origin.handle = reply("x", { "content-type": "image/png" });
  await site.watched.send("/a.png", { headers: browser });
  await site.watched.send("/a.css");
  await site.watched.send("/image", { headers: { accept: "image/*,*/*" } });
  await site.watched.send("/script", { headers: { accept: "*/*", "sec-fetch-dest": "script" } });
  site.origin.handle = reply(page());
  await site.watched.send("/last", { headers: { accept: "text/*" } });
  await expect
    .poll(() => site.logs.filter((line) => line.startsWith("read")))
    .toEqual([`read v1:${SITE}/last`]);
});
