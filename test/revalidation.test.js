import { describe, expect, test } from "vitest";
import { canonicalsIn } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const site = useSite({ before: {}, after: { exclude: ["x"] } });
const DATE = "Mon, 01 Jun 2026 10:00:00 GMT";
const browser = { accept: "text/html,*/*" };

function validating(name, condition, value, type = HTML) {
  const headers = { ...type, [name]: value, link: "</old>; rel=canonical" };
  return (request, response) =>
    request.headers[condition] === value
      ? response.writeHead(304, headers).end()
      : reply(page(), headers)(request, response);
}

describe.each([
  ["a strong ETag", "etag", "if-none-match", '"v,1"', '"v2"'],
  ["a weak ETag", "etag", "if-none-match", 'W/"v1"', 'W/"v2"'],
  ["a date", "last-modified", "if-modified-since", DATE, "Tue, 02 Jun 2026 10:00:00 GMT"],
])("an origin that validates by %s", (_, name, condition, value, newer) => {
  const ask = (worker, headers) => site[worker].send("/a?x=1", { headers: { ...browser, ...headers } });
  const heldPage = async () => {
    site.origin.handle = validating(name, condition, value);
    const { headers } = await ask("before");
    expect(headers["last-modified"]).toBeUndefined();
    return { "if-none-match": headers.etag };
  };

  test("a client with the current page gets 304, without the origin's validators or canonical", async () => {
    const held = await heldPage();
    const { status, headers } = await ask("before", {
      ...held,
      "if-modified-since": "Sun, 01 Jan 2090 00:00:00 GMT",
    });
    expect([status, headers.etag, headers["last-modified"], headers.link]).toEqual([
      304,
      held["if-none-match"],
      undefined,
      undefined,
    ]);
  });

  test("after a change of settings it gets the new page, whatever it accepts", async () => {
    const held = await heldPage();
    for (const accept of [browser.accept, "*/*"])
      expect(canonicalsIn((await ask("after", { ...held, accept })).text)).toEqual([`${SITE}/a`]);
  });

  test("after a change at the origin it gets the new page", async () => {
    const held = await heldPage();
    site.origin.handle = validating(name, condition, newer);
    expect((await ask("before", held)).status).toBe(200);
  });

  test("a client with a page from before the Worker gets the new page", async () => {
    site.origin.handle = validating(name, condition, value);
    expect(canonicalsIn((await ask("before", { [condition]: value })).text)).toEqual([`${SITE}/a?x=1`]);
  });

  test("an asset revalidates as ever", async () => {
    site.origin.handle = validating(name, condition, value, { "content-type": "image/png" });
    const { status, headers } = await ask("before", { accept: "image/*", [condition]: value });
    expect([status, headers[name]]).toEqual([304, value]);
  });
});

test("a changed Canonical-Set reaches a client that holds the page, and an unchanged one gives 304", async () => {
  const steered = (set) => validating("etag", "if-none-match", '"1"', { ...HTML, "canonical-set": set });
  site.origin.handle = steered("/one");
  const held = { headers: { "if-none-match": (await site.before.send("/a")).headers.etag } };
  expect((await site.before.send("/a", held)).status).toBe(304);
  site.origin.handle = steered("/two");
  expect(canonicalsIn((await site.before.send("/a", held)).text)).toEqual([`${SITE}/two`]);
});
