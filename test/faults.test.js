/** Whatever fails, the visitor gets what the origin sent or an honest error, and the owner gets one log line. */
import { randomBytes } from "node:crypto";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { canonicalsIn, headerCanonicals } from "./support/head.js";
import { HTML, page, read, reply, trickle } from "./support/http.js";
import { reasonsIn, SITE, useSite } from "./support/worker.js";

/** Each is a step of the real Worker, and a throw is put at its start. */
const STAGES = [
  "translateConditions",
  "mediaOf",
  "resolve",
  "readTag",
  "readSignals",
  "choose",
  "editHead",
  "rewriteTags",
  "applySplices",
];
/** These run when the edited body has been made. */
const LATE_STAGES = ["markRewritten", "setLinkCanonical"];

const site = useSite(
  {
    worker: {},
    refused: { origin: "http://127.0.0.1:1" },
    invalid: { exlude: [] },
    ...Object.fromEntries([...STAGES, ...LATE_STAGES].map((stage) => [stage, {}])),
  },
  async () => {
    const source = await bundle('export { default } from "./src/index.ts";', false);
    const broken = (stage) =>
      source.replace(new RegExp(`function ${stage}\\(.*\\) \\{$`, "m"), '$& throw new Error("planted");');
    return Object.fromEntries([...STAGES, ...LATE_STAGES].map((stage) => [stage, { script: broken(stage) }]));
  },
);
const SECRET = "/a;jsessionid=secret?token=secret";
const LONG_PAGE = page("<link rel=canonical id=c href=/old>", randomBytes(400_000).toString("hex"));

async function expectLogged(...reasons) {
  await expect.poll(() => reasonsIn(site.logs)).toEqual(reasons);
  await sleep(30);
  expect(reasonsIn(site.logs)).toEqual(reasons);
  expect(site.logs.join()).not.toContain("secret");
}

/** Sends the start of an answer, and gives the origin's side of it once it has. */
function partly(bytes, headers = HTML) {
  return new Promise((resolve) => {
    site.origin.handle = (_, response) =>
      response.writeHead(200, headers).write(bytes, () => resolve(response));
  });
}

test("an origin that refuses gives 502", async () => {
  expect((await site.refused.send(SECRET)).status).toBe(502);
  await expectLogged("origin-unreachable");
});

test("an origin that resets gives 502", async () => {
  site.origin.handle = (request) => request.socket.resetAndDestroy();
  expect((await site.worker.send(SECRET)).status).toBe(502);
  await expectLogged("origin-unreachable");
});

test("an origin that dies in the head gives 502", async () => {
  partly("<!doctype html><head><title>").then((response) => sleep(50).then(() => response.destroy()));
  expect((await site.worker.send(SECRET)).status).toBe(502);
  await expectLogged("origin-broke-off");
});

test.each([
  ["after </head>", "<head></head>", HTML],
  ["in a chunked body", LONG_PAGE.slice(0, 200_000), HTML],
  ["in a body of known length", LONG_PAGE.slice(0, 200_000), { ...HTML, "content-length": LONG_PAGE.length }],
  ["in a gzip body", gzipSync(LONG_PAGE).subarray(0, 200_000), { ...HTML, "content-encoding": "gzip" }],
  ["in a body that is left untouched", "<li>a fragment", HTML],
])("an origin that dies %s gives a broken response", async (_, bytes, headers) => {
  const upstream = partly(bytes, headers);
  const response = await site.worker.open(SECRET);
  (await upstream).destroy();
  expect((await read(response)).complete).toBe(false);
  await expectLogged("origin-broke-off");
});

test.each(["gzip", "br"])("a login's empty redirect that is labelled %s passes", async (coding) => {
  const headers = { ...HTML, "content-encoding": coding, location: "/home", "set-cookie": "s=1" };
  site.origin.handle = reply("", headers, 302);
  expect(
    await site.worker.send("/login", { method: "POST", headers: { "accept-encoding": coding } }),
  ).toMatchObject({
    status: 302,
    complete: true,
    headers: { location: "/home", "set-cookie": ["s=1"] },
  });
  await expectLogged();
});

test("a page that cannot be decoded goes out as it came", async () => {
  site.origin.handle = reply(page(), { ...HTML, "content-encoding": "gzip" });
  const { text, complete } = await site.worker.send("/a", { headers: { "accept-encoding": "gzip" } });
  expect([text, complete]).toEqual([page(), true]);
  await expectLogged("undecodable");
});

test("gzip data that is cut short inside complete framing ends properly where it was cut, and is logged", async () => {
  site.origin.handle = reply(gzipSync(LONG_PAGE).subarray(0, 200_000), {
    ...HTML,
    "content-encoding": "gzip",
  });
  const { text, complete } = await site.worker.send(SECRET);
  expect([complete, canonicalsIn(text).length, text.includes("</html>")]).toEqual([true, 1, false]);
  await expectLogged("undecodable");
});

describe.each([
  ["a line break behind it", (bytes) => Buffer.concat([bytes, Buffer.from("\n")])],
  ["a comment behind it", (bytes) => Buffer.concat([bytes, Buffer.from("<!-- cached -->")])],
  ["no checksum", (bytes) => bytes.subarray(0, -8)],
])("a gzip page with %s", (_, damage) => {
  const GZIP = { ...HTML, "content-encoding": "gzip" };

  test.each([2000, 60_000, 65_536, 70_000, 400_000, 3_000_000])("arrives whole at %i bytes", async (size) => {
    for (const body of ["x".repeat(size), randomBytes(size / 2).toString("hex")]) {
      const bytes = damage(gzipSync(page("", body)));
      for (const handle of [reply(bytes, GZIP), trickle(bytes, [100, 1 + (bytes.length >> 3)], GZIP)]) {
        site.origin.handle = handle;
        const { text, complete } = await site.worker.send("/a");
        const tagged = page(`<link rel="canonical" href="${SITE}/a"/>`, body);
        expect([complete, text.length, text === tagged]).toEqual([true, tagged.length, true]);
      }
    }
    expect(reasonsIn(site.logs)).not.toContain("origin-broke-off");
  });

  test("is logged", async () => {
    await sleep(100);
    site.logs.length = 0;
    site.origin.handle = reply(damage(gzipSync(LONG_PAGE)), GZIP);
    await site.worker.send(SECRET);
    await expectLogged("undecodable");
  });

  test("is still broken if the origin dies before its end", async () => {
    const upstream = partly(damage(gzipSync(LONG_PAGE)).subarray(0, -100), GZIP);
    const response = await site.worker.open("/a");
    (await upstream).destroy();
    expect((await read(response)).complete).toBe(false);
    await expectLogged("origin-broke-off");
  });
});

test("a status that the runtime cannot copy passes", async () => {
  site.origin.handle = reply(page(), { ...HTML, location: `${site.origin.url}/b` }, 999);
  expect(await site.worker.send("/a")).toMatchObject({ status: 999, text: page() });
});

test("an origin that stalls in the head: the visitor gets what has come, and then the rest, untouched", async () => {
  const upstream = partly("<!doctype html><head><title>t");
  const response = await site.worker.open(SECRET);
  (await upstream).end("</title></head>");
  const { text, headers, complete } = await read(response);
  expect([text, headers.link, complete]).toEqual([
    "<!doctype html><head><title>t</title></head>",
    undefined,
    true,
  ]);
  await expectLogged("head-stalled");
});

// Local workerd takes a plain close for a half-close, and learns the truth only when it next writes.
test.each([
  ["before the origin answers", undefined, "resetAndDestroy"],
  ["while the head is read", "<!doctype html><head>", "resetAndDestroy"],
  ["while the body stalls", "<!doctype html><head></head><body>", "resetAndDestroy"],
  ["while the body flows", "<!doctype html><head></head><body>", "destroy"],
  ["between head and body", "<!doctype html><head></head>", "destroy"],
])("a visitor who leaves %s ends the origin's fetch, and nothing is logged", async (_, bytes, leave) => {
  const upstream = new Promise((resolve) => {
    site.origin.handle = (_, response) => {
      if (bytes) response.writeHead(200, HTML).write(bytes);
      resolve(response);
    };
  });
  const socket = connect(site.worker.url.port, "127.0.0.1").resume();
  socket.write("GET / HTTP/1.1\r\nHost: example.com\r\n\r\n");
  const response = await upstream;
  await sleep(100);
  socket[leave]();
  const hasClosed = () => {
    if (leave === "destroy" && !response.closed) response.write(" ");
    return response.closed;
  };
  await expect.poll(hasClosed, { timeout: 5000 }).toBe(true);
  await expectLogged();
});

test("under invalid settings the site is proxied untouched", async () => {
  site.origin.handle = reply(LONG_PAGE, { ...HTML, etag: '"1"' });
  const { text, headers } = await site.invalid.send(SECRET);
  expect([text === LONG_PAGE, headers.etag]).toEqual([true, '"1"']);
  await expectLogged("invalid-settings");
  expect(site.logs.join()).toContain("did you mean `exclude`?");
});

test.each(
  STAGES.slice(1).flatMap((stage) => [
    [stage, "plain"],
    [stage, "gzip"],
  ]),
)("a throw in %s gives the origin's %s bytes", async (stage, coding) => {
  const bytes = coding === "gzip" ? gzipSync(LONG_PAGE) : Buffer.from(LONG_PAGE);
  site.origin.handle = reply(bytes, {
    ...HTML,
    ...(coding === "gzip" && { "content-encoding": "gzip" }),
    "canonical-exclude": "token",
  });
  const { status, body, complete, headers } = await site[stage].send(SECRET);
  expect([status, complete, body.equals(bytes), headers["canonical-exclude"]]).toEqual([
    200,
    true,
    true,
    undefined,
  ]);
  const inRewriter = ["editHead", "rewriteTags"].includes(stage);
  expect(headerCanonicals(headers)).toEqual(inRewriter ? [`${SITE}/a`] : []);
  await expectLogged(inRewriter ? "rewriter-failed" : "internal-error");
});

test.each(LATE_STAGES)("a throw in %s, behind the edit, still gives the whole page", async (stage) => {
  const sent = page("", randomBytes(400_000).toString("hex"));
  const gzip = { ...HTML, "content-encoding": "gzip" };
  for (const [body, headers] of [
    [sent, HTML],
    [gzipSync(sent), gzip],
  ]) {
    site.origin.handle = (_, response) =>
      response.writeHead(200, { ...headers, "content-length": body.length }).end(body);
    const answer = await site[stage].send("/a", { headers: { "accept-encoding": "gzip" } });
    const text = String(answer.headers["content-encoding"] ? gunzipSync(answer.body) : answer.body);
    expect(text.replace(`<link rel="canonical" href="${SITE}/a"/>`, "") === sent).toBe(true);
  }
  await expectLogged("internal-error", "internal-error");
});

test("a throw before the origin is asked does not keep the page from the visitor", async () => {
  site.origin.handle = reply(page());
  expect(canonicalsIn((await site.translateConditions.send("/a?gclid=secret")).text)).toEqual([`${SITE}/a`]);
  await expectLogged("internal-error");
});

test("a set that is ignored is logged without its query", async () => {
  site.origin.handle = reply(page(), { ...HTML, "canonical-set": "b?token=secret" });
  await site.worker.send("/a");
  await expectLogged("set-ignored");
});

test.each([
  [2 * 1024 * 1024, true],
  [2 * 1024 * 1024 + 1, false],
])("a head of %i bytes: tagged %s", async (size, tagged) => {
  const sent = `${"<head><script>".padEnd(size - "</script></head>".length, "a")}</script></head><body>x`;
  site.origin.handle = reply(sent);
  const { text, headers } = await site.worker.send("/a");
  expect([text === sent, text.endsWith(`<link rel="canonical" href="${SITE}/a"/></head><body>x`)]).toEqual([
    !tagged,
    tagged,
  ]);
  expect(headerCanonicals(headers)).toEqual(tagged ? [] : [`${SITE}/a`]);
  await expectLogged(...(tagged ? [] : ["head-too-large"]));
});

test("a long body after a head that is never closed is no large head", async () => {
  const body = "<p>text".repeat(500_000);
  site.origin.handle = reply(`<head><title>t</title>${body}`);
  const { text } = await site.worker.send("/a");
  expect(text === `<head><title>t</title><link rel="canonical" href="${SITE}/a"/>${body}`).toBe(true);
  await expectLogged();
});

test("a URL over the limit passes untouched", async () => {
  site.origin.handle = reply(page());
  expect((await site.worker.send(`/a?secret=${"a".repeat(16_384)}`)).text).toBe(page());
  await expectLogged("url-too-long");
});
