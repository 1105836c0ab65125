/** The budget for held heads. */
import { expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { canonicalsIn } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { reasonsIn, SITE, useSite } from "./support/worker.js";

/** Visitors who come one by one and take nothing until all are here. A socket's buffers would take a head at once. */
const SLOW_VISITORS = `import worker from "./src/index.ts";
export default {
  async fetch(request, env, context) {
    const answers = [];
    for (let n = 0; n < 40; n++) answers.push(await worker.fetch(new Request(request.url), env, context));
    const lengths = [];
    for (const answer of answers) lengths.push((await answer.arrayBuffer()).byteLength);
    const next = await worker.fetch(new Request(request.url), env, context);
    return new Response(next.body, { headers: { "x-lengths": lengths.join() } });
  },
};`;

const site = useSite({ worker: {}, slow: {} }, async () => ({
  slow: { script: await bundle(SLOW_VISITORS) },
}));

test("a head counts until its visitor has taken it, and no longer", async () => {
  const sent = page(`<style>${"a".repeat(1_500_000)}</style>`);
  site.origin.handle = reply(sent);
  const { text, headers } = await site.slow.send("/a");
  const lengths = headers["x-lengths"].split(",").map(Number);
  expect(canonicalsIn(text)).toEqual([`${SITE}/a`]);
  expect([lengths[0], lengths.at(-1), new Set(lengths).size]).toEqual([text.length, sent.length, 2]);
  await expect.poll(() => new Set(reasonsIn(site.logs))).toEqual(new Set(["low-memory"]));
});

test("more large heads at once than memory holds: all arrive whole, some untouched", async () => {
  const start = Buffer.from("<head><script>".padEnd(1_500_000, "a"));
  const waiting = [];
  site.origin.handle = (_, response) => {
    waiting.push(response);
    response.writeHead(200, HTML).write(start);
  };
  const answers = Array.from({ length: 50 }, () => site.worker.send("/a"));
  await expect
    .poll(() => waiting.length === 50 && reasonsIn(site.logs).includes("low-memory"), { timeout: 9000 })
    .toBe(true);
  for (const response of waiting) response.end("</script></head>");
  const endings = (await Promise.all(answers)).map(({ text }) => text.slice(start.length));
  expect(new Set(endings)).toEqual(
    new Set(["</script></head>", `</script><link rel="canonical" href="${SITE}/a"/></head>`]),
  );
});

test("what comes between a flushed head and the body counts too", async () => {
  const gap = "<script>".padEnd(1_500_000, "a");
  const waiting = [];
  site.origin.handle = (_, response) => {
    waiting.push(response);
    response.writeHead(200, HTML).write(`<head></head>${gap}`);
  };
  const answers = Array.from({ length: 50 }, () => site.worker.send("/a"));
  await expect
    .poll(() => waiting.length === 50 && reasonsIn(site.logs).includes("low-memory"), { timeout: 20_000 })
    .toBe(true);
  for (const response of waiting) response.end("</script><body>");
  const whole = `<head><link rel="canonical" href="${SITE}/a"/></head>${gap}</script><body>`;
  expect((await Promise.all(answers)).filter(({ text }) => text !== whole)).toHaveLength(0);
});
