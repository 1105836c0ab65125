import { expect, test } from "vitest";
import { canonicalsIn } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const routes = [
  { path: "/old/:id", canonical: "/new/:id" },
  { path: "/get.php", canonical: "/new/:id" },
  { path: "/tag/:name", canonical: "/list?tag=:name" },
  { path: "/guest", canonical: "https://partner.example.org/a" },
];
const site = useSite({
  worker: { redirect: true, routes, trailing_slash: "remove" },
  keep: { redirect: true, routes, existing: "keep" },
  mutual: { redirect: true, hosts: { "example.com": { site: "https://www.example.com" } } },
  twoOrigins: { redirect: true, hosts: { "example.com": { origin: "http://127.0.0.1:1" } } },
});

test.each([
  ["another path", "/old/1", `${SITE}/new/1`],
  ["the www twin", "http://www.example.com/a", `${SITE}/a`],
  [
    "parameters stay as sent, but for the one that moved",
    "/get.php?z=%7e&id=1&utm_source=x&a",
    `${SITE}/new/1?z=%7e&utm_source=x&a`,
  ],
  ["the query never overrides the path", "/tag/tea?tag=coffee&a=1", `${SITE}/list?a=1&tag=tea`],
  ["a path that looks like a host", "//other.example.org/", `${SITE}//other.example.org`],
  ["staging", "http://staging.example.com/old/1", undefined],
  ["the query alone", "/a?z=1&utm_source=x&a=2", undefined],
  ["escapes alone", "/caf%c3%a9/%7Eme/a[1]", undefined],
  ["a target on another site", "/guest", undefined],
  ["a session id in the path", "/old/1;jsessionid=A", undefined],
])("%s", async (_, target, location) => {
  site.origin.handle = reply(page());
  for (const method of ["GET", "HEAD"]) {
    const { status, headers } = await site.worker.send(target, { method });
    expect([status, headers.location]).toEqual([location ? 301 : 200, location]);
  }
  if (location) expect((await site.worker.send(location)).status).toBe(200);
});

test.each([
  ["redirects the other way", reply("", { location: "/a/" }, 301)],
  ["has no such page", reply(page(), HTML, 404)],
  ["fails there", (request) => request.socket.destroy()],
])("no redirect if the origin %s", async (_, atTarget) => {
  site.origin.handle = (request, response) =>
    (request.url === "/a" ? atTarget : reply(page()))(request, response);
  const { status, text } = await site.worker.send("/a/");
  expect([status, canonicalsIn(text)]).toEqual([200, [`${SITE}/a`]]);
});

test.each([
  ["a set", "worker", reply(page('<canonical:set uri="/new/1" />'))],
  ["noindex", "worker", reply(page("<meta name=robots content=noindex>"))],
  ["the origin's canonical", "keep", reply(page("<link rel=canonical href=/new/1>"))],
  ["a document", "worker", reply("%PDF", { "content-type": "application/pdf" })],
])("%s never redirects, by GET or HEAD", async (_, worker, handle) => {
  site.origin.handle = handle;
  for (const method of ["GET", "HEAD"])
    expect((await site[worker].send("/old/1", { method })).status).toBe(200);
});

test.each(["mutual", "twoOrigins"])(
  "the target is checked with its own host's settings: %s",
  async (worker) => {
    site.origin.handle = reply(page());
    expect((await site[worker].send("http://www.example.com/a")).status).toBe(200);
  },
);

test("a private page's redirect is private", async () => {
  const headers = { "cache-control": "no-store", vary: "cookie", "strict-transport-security": "max-age=9" };
  site.origin.handle = reply(page(), { ...HTML, ...headers });
  expect(await site.worker.send("/old/1")).toMatchObject({ status: 301, headers });
});

test("POST is never redirected or sent twice", async () => {
  site.origin.handle = reply(page());
  expect((await site.worker.send("/old/1", { method: "POST", body: "a" })).status).toBe(200);
  expect(site.origin.requests).toHaveLength(1);
});

test("the target is checked as the visitor would ask for it, and the first answer's cookies are kept", async () => {
  site.origin.handle = reply(page(), { ...HTML, "set-cookie": ["a=1", "b=2"] });
  const { headers } = await site.worker.send("http://www.example.com/a", {
    headers: { cookie: "c=3", "if-none-match": '"1"' },
  });
  expect(headers["set-cookie"]).toEqual(["a=1", "b=2"]);
  const probe = site.origin.requests[1].headers;
  expect([
    probe.cookie,
    probe["x-forwarded-host"],
    probe["x-forwarded-proto"],
    probe["if-none-match"],
  ]).toEqual(["c=3", "example.com", "https", undefined]);
});
