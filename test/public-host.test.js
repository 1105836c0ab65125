/** With `origin` set, its host stays out of `Refresh` and cookies. */
import { expect, test } from "vitest";
import { moveCookie } from "../src/http/cookies.ts";
import { HTML, page, reply } from "./support/http.js";
import { useSite } from "./support/worker.js";

const site = useSite({ worker: {} });

test.each([
  ["5; url=ORIGIN/b?c=$&", "5; url=http://example.com/b?c=$&"],
  ["0;URL='ORIGIN/b'", "0;URL='http://example.com/b'"],
  ["0; url=https://example.org/b", "0; url=https://example.org/b"],
  ["30", "30"],
])("Refresh: %s", async (sent, mapped) => {
  site.origin.handle = reply(page(), { ...HTML, refresh: sent.replace("ORIGIN", site.origin.url) });
  expect((await site.worker.send("/a")).headers.refresh).toBe(mapped);
});

test("a cookie for the origin's host becomes one for the visitor's", async () => {
  const others = ["b=2; Expires=Wed, 01 Jan 2031 00:00:00 GMT", "c=3; Domain=example.com"];
  site.origin.handle = reply("", { "set-cookie": ["a=1; DOMAIN=127.0.0.1; HttpOnly", ...others] }, 204);
  const { headers } = await site.worker.send("/login", { method: "POST" });
  expect(headers["set-cookie"]).toEqual(["a=1; HttpOnly", ...others]);
});

test.each([
  [".Origin.example.com", "www.example.com", false],
  ["example.com", "www.example.com", true],
  ["example.com", "www.example.org", false],
  ["example.com", "notexample.com", false],
  ["example.net", "www.example.com", true],
])("origin.example.com's cookie for %s, on %s: Domain stays %s", (domain, visitor, stays) => {
  const cookie = `a=domain=1; Domain=${domain}; Path=/`;
  expect(moveCookie(cookie, "origin.example.com", visitor)).toBe(stays ? cookie : "a=domain=1; Path=/");
});
