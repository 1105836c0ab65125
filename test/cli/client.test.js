/** The HTTP client: compressed bodies, its pace, and robots.txt rules. */
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Pace } from "../../src/cli/fetch/pace.ts";
import { backOffMs } from "../../src/cli/fetch/response.ts";
import { RobotsTxt } from "../../src/cli/fetch/robots-txt.ts";
import { clientFor } from "../support/client.js";
import { prose, startSite } from "../support/sites.js";

const TEXT = prose("tea", 20_000);
const [gzip, br] = [gzipSync(TEXT), brotliCompressSync(TEXT)];
const half = (bytes) => bytes.subarray(0, bytes.length >> 1);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const members = joined(gzipSync(TEXT.slice(0, 100)), gzipSync(TEXT.slice(100)));

async function fetchCoded(coding, body, options) {
  const site = await startSite(() => ({ headers: { "content-encoding": coding }, body }));
  return clientFor(site, options).get(`${site.url}/`);
}

test.each([
  ["whole gzip", "gzip", gzip],
  ["gzip without its checksum", "gzip", gzip.subarray(0, -8)],
  ["gzip with half a checksum", "x-gzip", gzip.subarray(0, -3)],
  ["gzip with a comment behind it", "gzip", joined(gzip, "<!-- cached -->")],
  ["two gzip members with a comment behind them", "gzip", joined(members, "<!-- cached -->")],
  ["deflate without its checksum", "deflate", deflateSync(TEXT).subarray(0, -4)],
  ["whole br", "br", br],
  ["br with a comment behind it", "br", joined(br, "<!-- cached -->")],
])("%s is read whole", async (_, coding, bytes) => {
  const { body, cut, cutShort } = await fetchCoded(coding, bytes);
  expect([body.toString() === TEXT, cut, Boolean(cutShort)]).toEqual([true, false, false]);
});

test.each([
  ["gzip", "gzip", half(gzip)],
  ["a second gzip member", "gzip", half(members)],
  ["br", "br", half(br)],
  ["gzip inside whole br", "gzip, br", brotliCompressSync(half(gzip))],
])("%s that ends early gives its start, and says so", async (_, coding, bytes) => {
  const { body, cut, cutShort } = await fetchCoded(coding, bytes);
  expect(body.length).toBeGreaterThan(1000);
  expect([TEXT.startsWith(body.toString()), cut, cutShort]).toEqual([true, false, true]);
});

test("an empty body and one over the size limit are not cut short, and plain text is not gzip", async () => {
  expect((await fetchCoded("gzip", "")).cutShort).toBeFalsy();
  const large = await fetchCoded("gzip", gzip, { maxSize: 0.01 });
  expect([large.cut, Boolean(large.cutShort)]).toEqual([true, false]);
  await expect(fetchCoded("gzip", TEXT)).rejects.toThrow("not gzip");
});

test("the pace slows after refusals, and returns to Crawl-delay", () => {
  const pace = new Pace();
  pace.keepGap(10);
  for (let refusals = 0; refusals < 12; refusals++) pace.backOff(0, "/ answers 429");
  expect(pace.gapMs).toBe(310);
  for (let accepted = 0; accepted < 60; accepted++) pace.recover();
  expect(pace.gapMs).toBe(10);
});

test("a server that keeps refusing with Retry-After: 0 is given more time with each try", () => {
  const refusal = { status: 429, headers: new Headers({ "retry-after": "0" }) };
  expect([1, 2, 3].map((tries) => backOffMs(refusal, tries))).toEqual([0, 1000, 2000]);
});

test.each([
  { status: 429, wait: "3600", maxTime: 86_400, why: "waits 5 minutes at most" },
  { status: 503, wait: "120", maxTime: 60, why: "more than --max-time leaves" },
])("$status with Retry-After: $wait stops the run, and says why", async ({ status, wait, maxTime, why }) => {
  const site = await startSite(() => ({ status, headers: { "retry-after": wait } }));
  const client = clientFor(site, { maxTime });
  const said = `${site.url}/a answers ${status} and asks for a wait of ${wait} seconds`;
  await expect(client.get(`${site.url}/a`)).rejects.toThrow(said);
  await expect(client.get(`${site.url}/b`)).rejects.toThrow(why);
  expect([client.signal.reason, client.notes, site.asked()]).toEqual([
    "retry-after",
    [client.waitRefused],
    ["/a"],
  ]);
});

test.each([
  ["/*f[0]", "/shop?f[0]=red"],
  ["/*f[0]", "/shop?f%5b0%5d=red"],
  ["/*f%5B0%5D", "/shop?f[0]=red"],
  ["/a|b", "/a|b"],
  ["/*?q={", "/?q={x}"],
  ["/{x}", "/{x}"],
  ["/*?a^`\\", "/?a^`\\"],
  ["/*?q='", "/?q='x'"],
  ["/it's", "/it's"],
  ["/thé", "/th%C3%A9"],
])("the rule %s matches %s, in Disallow and in Allow", (rule, path) => {
  const forbids = (rules, at) =>
    new RobotsTxt(`User-agent: *\n${rules}`).forbids(new URL(`http://a.test${at}`));
  expect([forbids(`Disallow: ${rule}`, path), forbids(`Disallow: ${rule}`, "/other")]).toEqual([true, false]);
  expect(forbids(`Disallow: /\nAllow: ${rule}`, path)).toBe(false);
});
