/** The three kinds of origin, and what happens with none. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { canonicalsIn } from "./support/head.js";
import { page, reply } from "./support/http.js";
import { reasonsIn, SITE, startWorkers, useSite } from "./support/worker.js";

const folder = mkdtempSync(join(tmpdir(), "assets-"));
afterAll(() => rmSync(folder, { recursive: true }));
const answering = (expression) => ({ script: `export default { fetch: (request) => ${expression} };` });
const none = { origin: undefined };

const site = useSite(
  {
    bound: {},
    zone: none,
    looped: none,
    domain: none,
    hosts: { hosts: { "example.org": { origin: "http://127.0.0.1:1" } } },
  },
  () => ({
    app: answering(
      'new Response("<!doctype html><title>" + request.url + "</title>", { headers: { "content-type": "text/html" } })',
    ),
    edge: answering("new Response('down', { status: Number(new URL(request.url).pathname.slice(1)) })"),
    bound: { serviceBindings: { ORIGIN: "app" } },
    looped: { serviceBindings: { ORIGIN: "looped" } },
    domain: { outboundService: "edge" },
  }),
);

test("a service binding comes before the origin setting", async () => {
  const { text } = await site.bound.send("/a?gclid=1");
  expect([canonicalsIn(text), site.origin.requests]).toEqual([[`${SITE}/a`], []]);
  expect(text).toContain("<title>http://example.com/a?gclid=1</title>");
});

test("static assets", async ({ onTestFinished }) => {
  writeFileSync(join(folder, "a.html"), page());
  const assets = {
    directory: folder,
    binding: "ORIGIN",
    run_worker_first: true,
    routerConfig: { has_user_worker: true },
  };
  const started = await startWorkers({ worker: { settings: { site: SITE }, assets } });
  onTestFinished(started.close);
  const { text, headers } = await started.worker.send("/a?gclid=1");
  expect(canonicalsIn(text)).toEqual([`${SITE}/a`]);
  expect((await started.worker.send("/a", { headers: { "if-none-match": headers.etag } })).status).toBe(304);
});

test("the zone's own origin is the request's host", async () => {
  site.origin.handle = reply(page());
  expect(canonicalsIn((await site.zone.send(`${site.origin.url}/a`)).text)).toEqual([`${SITE}/a`]);
});

test("each host has its own origin", async () => {
  site.origin.handle = reply(page());
  expect([
    (await site.hosts.send("/a")).status,
    (await site.hosts.send("http://example.org/a")).status,
  ]).toEqual([200, 502]);
});

test.each([
  ["workers.dev", "domain", () => "http://a.b.workers.dev/", 502, "no-origin"],
  ["a fetch of the Worker's own address", "zone", () => site.zone.url.href, 508, "origin-loop"],
  ["a binding to itself", "looped", () => "/", 508, "origin-loop"],
])("%s gives a 5xx that says what to set", async (_, worker, target, status, reason) => {
  expect(await site[worker].send(target())).toMatchObject({
    status,
    text: expect.stringContaining("Set origin ="),
  });
  await expect.poll(() => reasonsIn(site.logs)).toEqual([reason]);
});

test.each([
  [519, []],
  [520, ["origin-unreachable"]],
  [522, ["no-origin"]],
  [530, ["origin-unreachable"]],
])("Cloudflare's status %i is passed on, and only the log has the hint", async (status, reasons) => {
  expect(await site.domain.send(`/${status}`)).toMatchObject({ status, text: "down" });
  await site.domain.send("http://a.b.workers.dev/");
  await expect.poll(() => reasonsIn(site.logs)).toEqual([...reasons, "no-origin"]);
  if (status === 522) expect(site.logs[0]).toContain("Set origin =");
});

test("the zone's own origin gets no X-Forwarded-Host, unless the visitor sent one", async () => {
  site.origin.handle = reply(page());
  await site.zone.send(`${site.origin.url}/a`);
  await site.zone.send(`${site.origin.url}/a`, { headers: { "x-forwarded-host": "forged.example" } });
  expect(site.origin.requests.map(({ headers }) => headers["x-forwarded-host"])).toEqual([
    undefined,
    site.origin.host,
  ]);
});
