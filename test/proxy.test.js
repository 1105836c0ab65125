/** The proxy is transparent. Every request here goes from a raw client to workerd's own port. */
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import zlib from "node:zlib";
import { expect, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { canonicalsIn, headerCanonicals } from "./support/head.js";
import { HTML, page, read, reply, send } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const site = useSite({
  worker: {},
  debug: { debug: true, routes: [{ path: "/thé/:id", canonical: "/b/:id" }, { path: "/b/:id" }] },
});
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
const BIG_PAGE = page("", `<p>${randomBytes(300_000).toString("hex")}</p>`);

test("the origin gets the request as sent, with X-Forwarded-* set by us", async () => {
  site.origin.handle = reply(page());
  const sent = {
    cookie: "a=1",
    "x-forwarded-host": "forged.example",
    "x-forwarded-proto": "https",
    "accept-encoding": "gzip, deflate, br, zstd",
  };
  await site.worker.send("//other.example.org/a%2fb?z=1&utm_source=x&&a=%e9", {
    method: "DELETE",
    headers: sent,
  });
  const [{ method, url, headers }] = site.origin.requests;
  expect([method, url]).toEqual(["DELETE", "//other.example.org/a%2fb?z=1&utm_source=x&&a=%e9"]);
  expect(headers).toMatchObject({
    host: site.origin.host,
    cookie: "a=1",
    "x-forwarded-host": "example.com",
    "x-forwarded-proto": "http",
    "accept-encoding": "gzip, br",
  });
});

test("a login: the redirect is passed on, cookies stay separate, and Location is mapped", async () => {
  const cookies = ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "b=2; HttpOnly"];
  site.origin.handle = reply(
    "",
    { location: `${site.origin.url}/account?next=%2f#top`, "set-cookie": cookies },
    302,
  );
  const { status, headers } = await site.worker.send("/login", { method: "POST", body: "user=a" });
  expect([status, headers.location, headers["set-cookie"]]).toEqual([
    302,
    "http://example.com/account?next=%2f#top",
    cookies,
  ]);
  expect(site.origin.requests).toHaveLength(1);
});

test.each(["/b", "https://other.example.org/b", "http://127.0.0.1:1/b"])(
  "the Location %s is not touched",
  async (location) => {
    site.origin.handle = reply("", { location }, 301);
    expect((await site.worker.send("/a")).headers.location).toBe(location);
  },
);

test("a redirect that would loop is a 502 that says what to fix, unless it sets a cookie", async () => {
  const location = `https://${site.origin.host}/a`;
  site.origin.handle = reply("", { location }, 301);
  expect(await site.worker.send("/a")).toMatchObject({
    status: 502,
    text: expect.stringContaining("Set origin to the scheme and host"),
  });
  site.origin.handle = reply("", { location, "set-cookie": "seen=1" }, 302);
  expect((await site.worker.send("/a")).status).toBe(302);
});

test("a 20 MB upload arrives whole, with its length", async () => {
  const body = randomBytes(20 * 1024 * 1024);
  site.origin.handle = async (request, response) =>
    response.end(`${request.headers["content-length"]} ${digest(await buffer(request))}`);
  expect((await site.worker.send("/upload", { method: "PUT", body })).text).toBe(
    `${body.length} ${digest(body)}`,
  );
});

test("a WebSocket echoes", async ({ onTestFinished }) => {
  const server = new WebSocketServer({ server: site.origin.server });
  server.on("connection", (socket) => socket.on("message", (message) => socket.send(`echo ${message}`)));
  const client = new WebSocket(`ws://${site.debug.url.host}/socket`);
  onTestFinished(() => {
    client.terminate();
    server.close();
  });
  await once(client, "open");
  client.send("hello");
  expect(String((await once(client, "message"))[0])).toBe("echo hello");
});

/** The origin sends `first`, and `rest` only once the visitor has had all up to `marker`. */
async function inTwoParts(headers, first, marker, rest) {
  let upstream;
  site.origin.handle = (_, response) => {
    upstream = response.writeHead(200, headers);
    upstream.write(first);
  };
  const response = await site.worker.open("/a");
  let early = "";
  while (!early.includes(marker)) early += (await once(response, "data"))[0];
  const later = read(response);
  upstream.end(rest);
  return { early, later: (await later).text };
}

test("an event stream is passed on as it comes", async () => {
  expect(
    await inTwoParts({ "content-type": "text/event-stream" }, "data: 1\n\n", "\n\n", "data: 2\n\n"),
  ).toEqual({ early: "data: 1\n\n", later: "data: 2\n\n" });
});

test("an early-flushed head goes out at </head>, and a later link is still switched off", async () => {
  const { early, later } = await inTwoParts(
    HTML,
    "<!doctype html><head></head>",
    "</head>",
    "<link rel=canonical href=/old><body>x",
  );
  expect([canonicalsIn(early), later]).toEqual([[`${SITE}/a`], '<link rel="was-canonical"><body>x']);
});

function withRanges(type, body) {
  return (request, response) => {
    const [, from, to] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? "") ?? [];
    const headers = { "content-type": type, "accept-ranges": "bytes", etag: '"1"' };
    if (!request.headers.range) return reply(body, headers)(request, response);
    if (!from)
      return reply("--b--", { "content-type": "multipart/byteranges; boundary=b" }, 206)(request, response);
    if (from >= body.length)
      return reply("", { "content-range": `bytes */${body.length}` }, 416)(request, response);
    reply(
      body.slice(from, Number(to) + 1),
      { ...headers, "content-range": `bytes ${from}-${to}/${body.length}` },
      206,
    )(request, response);
  };
}

test.each([
  ["bytes=2-4", 206],
  ["bytes=0-1,4-5", 206],
  ["bytes=900-999", 416],
])("the range %s gets %i of an asset, and the whole of a page", async (range, status) => {
  site.origin.handle = withRanges("video/mp4", "0123456789");
  const [direct, proxied] = [
    await send(site.origin.url, "/a", { headers: { range } }),
    await site.worker.send("/a", { headers: { range } }),
  ];
  expect([proxied.status, proxied.text, proxied.headers["content-range"]]).toEqual([
    status,
    direct.text,
    direct.headers["content-range"],
  ]);
  site.origin.handle = withRanges("text/html", page());
  const whole = await site.worker.send("/a", { headers: { range } });
  expect([whole.status, canonicalsIn(whole.text), whole.headers["accept-ranges"]]).toEqual([
    200,
    [`${SITE}/a`],
    undefined,
  ]);
});

test.each([
  [
    "a page",
    {
      ...HTML,
      etag: '"1"',
      "accept-ranges": "bytes",
      link: "</old>; rel=canonical",
      "canonical-exclude": "x",
    },
    false,
  ],
  ["a document", { "content-type": "application/pdf" }, true],
  ["an asset", { "content-type": "image/png" }, true],
])("HEAD of %s has the headers of GET", async (_, headers, keepsLength) => {
  site.origin.handle = reply(page(), headers);
  const [head, get] = [
    await site.worker.send("/a?x=1", { method: "HEAD" }),
    await site.worker.send("/a?x=1"),
  ];
  const comparable = ({ date, "transfer-encoding": coding, "content-length": length, ...rest }) => rest;
  expect(comparable(head.headers)).toEqual(comparable(get.headers));
  expect(head.headers["content-length"]).toBe(keepsLength ? `${page().length}` : undefined);
  expect(site.origin.requests[0].method).toBe("HEAD");
});

const packed = {
  gzip: (text) => zlib.gzipSync(text, { level: 1 }),
  br: zlib.brotliCompressSync,
  deflate: zlib.deflateSync,
  zstd: zlib.zstdCompressSync,
};
const sendPacked = async (coding, text, headers, status) => {
  const bytes = packed[coding](text);
  site.origin.handle = reply(bytes, { ...headers, "content-encoding": coding }, status);
  return { bytes, ...(await site.worker.send("/a", { headers: { "accept-encoding": "gzip, br" } })) };
};

test.each(["gzip", "br"])("a %s page is tagged, and has no stale header", async (coding) => {
  const stale = {
    "content-digest": "sha-256=:x:",
    "content-md5": "x",
    "last-modified": new Date(0).toUTCString(),
  };
  const { text, headers } = await sendPacked(coding, BIG_PAGE, { ...HTML, ...stale, etag: '"1"' });
  expect(text.replace(`<link rel="canonical" href="${SITE}/a"/>`, "") === BIG_PAGE && text !== BIG_PAGE).toBe(
    true,
  );
  for (const name of [...Object.keys(stale), "content-encoding", "content-length"])
    expect(headers[name]).toBeUndefined();
  expect(headers.etag).toMatch(/^W\//);
});

test.each([
  ["a deflate page", "deflate", BIG_PAGE, HTML, 200, [`${SITE}/a`]],
  ["a zstd page", "zstd", BIG_PAGE, HTML, 200, [`${SITE}/a`]],
  ["a no-transform page", "gzip", BIG_PAGE, { ...HTML, "cache-control": "no-transform" }, 200, [`${SITE}/a`]],
  ["a noindex page", "br", page("<meta name=robots content=noindex>"), HTML, 200, []],
  ["an error page", "gzip", BIG_PAGE, HTML, 500, []],
  ["a compressed asset", "gzip", BIG_PAGE, { "content-type": "text/css" }, 200, []],
])("%s comes out as the same compressed bytes", async (_, coding, text, sent, status, canonicals) => {
  const { bytes, body, headers } = await sendPacked(coding, text, sent, status);
  expect([body.equals(bytes), headers["content-encoding"], headers["content-length"]]).toEqual([
    true,
    coding,
    `${bytes.length}`,
  ]);
  expect(headerCanonicals(headers)).toEqual(canonicals);
});

test("straight to the origin and through the Worker, only what the docs list differs", async () => {
  const common = {
    "set-cookie": ["a=1", "b=2"],
    vary: "cookie",
    "cache-control": "max-age=5",
    "x-other": "1",
    etag: '"1"',
    "last-modified": new Date(0).toUTCString(),
    "accept-ranges": "bytes",
  };
  const without = (headers, names) =>
    Object.fromEntries(Object.entries(headers).filter(([name]) => !names.includes(name)));
  const HOP = ["date", "connection", "keep-alive", "transfer-encoding"];
  for (const method of ["GET", "HEAD", "POST", "PUT", "PATCH", "OPTIONS"]) {
    for (const status of [200, 201, 302, 404, 503]) {
      for (const type of ["text/html", "application/json", "application/pdf", "image/png"]) {
        const bodies = [];
        site.origin.handle = async (request, response) => {
          bodies.push(String(await buffer(request)));
          reply(
            status === 404 ? BIG_PAGE : page(),
            { ...common, "content-type": type },
            status,
          )(request, response);
        };
        const options = {
          method,
          headers: { accept: "*/*", authorization: "Basic eDp5" },
          body: method.startsWith("P") ? "a=1" : undefined,
        };
        const [direct, proxied] = [
          await send(site.origin.url, "/a?gclid=1", options),
          await site.worker.send("/a?gclid=1", options),
        ];
        const [asked, forwarded] = site.origin.requests.splice(0);
        // The runtime adds CF-Worker, and a length of 0 to an OPTIONS without a body.
        const OURS = [
          ...HOP,
          "host",
          "x-forwarded-host",
          "x-forwarded-proto",
          "cf-worker",
          method === "OPTIONS" && "content-length",
        ];
        expect([forwarded.method, forwarded.url, bodies[1], without(forwarded.headers, OURS)]).toEqual([
          method,
          asked.url,
          bodies[0],
          without(asked.headers, OURS),
        ]);

        const isRead = status === 200 && ["GET", "HEAD"].includes(method);
        const changed = isRead
          ? ({
              "text/html": ["content-length", "etag", "last-modified", "accept-ranges"],
              "application/pdf": ["link"],
            }[type] ?? [])
          : [];
        const text = changed.includes("etag")
          ? proxied.text.replace(`<link rel="canonical" href="${SITE}/a"/>`, "")
          : proxied.text;
        expect([
          proxied.status,
          text === direct.text,
          without(proxied.headers, [...HOP, ...changed]),
        ]).toEqual([status, true, without(direct.headers, [...HOP, ...changed])]);
      }
    }
  }
  expect(site.logs).toEqual([]);
});

test.each([
  ["/th%C3%A9/1", page(), HTML, 'route; matched="/th%C3%A9/:id"; won="/b/:id"'],
  ["/a", page(), HTML, "request"],
  ["/a", "<li>", HTML, "request; header=fragment"],
  ["/a", page(), { ...HTML, "x-robots-tag": "none" }, "noindex"],
  ["/a", "x", { "content-type": "text/css" }, "not-a-page"],
])("debug explains %s: $3", async (path, body, headers, reason) => {
  site.origin.handle = reply(body, headers);
  expect((await site.debug.send(path)).headers["canonical-reason"]).toBe(reason);
});
