/** Logins that the user gives, and cookies that the site sets. */
import { expect, test } from "vitest";
import { HttpClient } from "../../src/cli/fetch/client.ts";
import { Scope } from "../../src/cli/url/scope.ts";
import { crawled, served } from "../support/crawled.js";
import { page } from "../support/http.js";
import { links, startSite } from "../support/sites.js";

const PATHS = ["/", "/p1", "/p2", "/p3", "/p4", "/p5"];
const FORM = page("", '<form><input type="password"></form>');
const content = (more = "") => page("", links(PATHS) + more);
const to = (location, headers) => ({ status: 302, headers: { location, ...headers } });
const LOGIN = { header: ["Cookie: session=1"], concurrency: 1 };

/** The session lasts for `lasts` pages. */
function startMembers({ member, stranger, lasts }) {
  let left = lasts;
  return startSite(({ pathname }) => {
    if (pathname === "/login") return FORM;
    if (PATHS.includes(pathname)) return left-- > 0 ? member(pathname) : stranger(pathname);
  });
}

test.each([
  { name: "401", stranger: () => ({ status: 401 }), sign: "answered 401" },
  { name: "404", stranger: () => ({ status: 404 }), sign: "answered 404" },
  { name: "a redirect", stranger: () => to("/login"), sign: "redirected to" },
  { name: "a form in the page's place", stranger: () => FORM, sign: "asked for a password" },
  {
    name: "the public page",
    member: () => content(links(["/logout"])),
    stranger: () => content(),
    sign: "lost its link",
  },
  {
    name: "a public home page",
    stranger: (path) => (path < "/p2" ? content() : to("/login")),
    sign: "/p2 worked at first",
  },
])("a login that ends in $name is noticed", async ({ member = () => content(), stranger, sign }) => {
  expect((await crawled(await startMembers({ member, stranger, lasts: 4 }), LOGIN)).loginLost).toContain(
    sign,
  );
  const lasting = await crawled(await startMembers({ member, stranger, lasts: 99 }), LOGIN);
  expect([lasting.loginLost, lasting.notes]).toEqual([undefined, []]);
});

test("a login that never worked is noticed", async () => {
  const closed = await startMembers({ stranger: () => to("/login"), lasts: 0 });
  expect((await crawled(closed, LOGIN)).loginLost).toContain("The login does not work");
  expect((await crawled(closed)).loginLost).toBeUndefined();
  const open = await startMembers({
    stranger: (path) => (path === "/" ? content() : to("/login")),
    lasts: 0,
  });
  expect((await crawled(open, LOGIN)).notes).toEqual([
    expect.stringContaining("check that it has not expired"),
  ]);
  await expect(
    crawled(await startMembers({ stranger: () => ({ status: 401 }), lasts: 0 }), LOGIN),
  ).rejects.toThrow("renew it");
});

test("a public site that only offers to log in gets a note", async () => {
  const notesOn = async (href) => {
    const site = await startSite(({ pathname }) =>
      pathname === "/" ? page("", `<a rel="nofollow" href="${href}">more</a>`) : undefined,
    );
    return (await crawled(site, LOGIN)).notes;
  };
  expect(await notesOn("/?do=login")).toEqual([expect.stringContaining("offers to log in")]);
  expect(await notesOn("/design-inspiration")).toEqual([]);
});

test("a login form in the first page's sidebar does not mean that the login has expired", async () => {
  const site = await startSite(({ pathname }) => ({ "/": to("/blog/"), "/blog/": FORM })[pathname]);
  expect((await crawled(site, LOGIN)).loginLost).toBeUndefined();
});

test.each([
  ["http", { cookie: "session=1", authorization: `Basic ${btoa("me:100%")}` }],
  ["https", {}],
])("a login given for %s goes to http as %j", async (scheme, sent) => {
  const site = await startSite(() => page());
  const scope = new Scope(new URL(site.url.replace("http://", `${scheme}://me:100%@`)));
  const client = new HttpClient(scope, { ...LOGIN, timeout: 10, maxSize: 1 }, new AbortController().signal);
  await client.get(`${site.url}/a`);
  const { cookie, authorization } = site.requests[0].headers;
  expect({ cookie, authorization }).toEqual(sent);
});

const SET = { "set-cookie": "pass=1; Path=/; Expires=Fri, 01 Jan 2100 00:00:00 GMT" };

test.each([
  { name: "a redirect to itself", away: (path) => to(path, SET) },
  { name: "a refusal", away: () => ({ status: 403, headers: SET }) },
  {
    name: "a stub that loads again",
    away: () => ({ headers: SET, body: '<meta http-equiv="refresh" content="0">' }),
  },
  { name: "a gate", away: (path) => to(`/gate?back=${path}`) },
  {
    name: "a gate before all but the home page",
    away: (path) => (path === "/" ? content() : to(`/gate?back=${path}`)),
  },
  { name: "one gate for many pages", away: (path) => (path === "/" ? content() : to("/gate?back=/p5")) },
  { name: "the home page", away: (path) => (path === "/" ? { headers: SET, body: content() } : to("/")) },
])("a cookie that lets a visitor in is kept: $name", async ({ away }) => {
  const site = await startSite(({ pathname, searchParams }, { headers }) => {
    if (pathname === "/gate") return to(searchParams.get("back"), SET);
    if (PATHS.includes(pathname)) return headers.cookie === "own=1; pass=1" ? content() : away(pathname);
  });
  const crawl = await crawled(site, { header: ["Cookie: own=1"] });
  expect([served(crawl), crawl.notes[0]]).toEqual([PATHS, expect.stringContaining("cookies (pass)")]);
});

test("other cookies are not kept, and cost few requests", async () => {
  const moved = Array.from({ length: 20 }, (_, n) => `/old/${n}`);
  const site = await startSite(({ pathname }) =>
    moved.includes(pathname)
      ? to("/p1", SET)
      : PATHS.includes(pathname)
        ? { headers: SET, body: content(links(moved)) }
        : undefined,
  );
  const crawl = await crawled(site, { concurrency: 1 });
  expect([served(crawl), crawl.notes]).toEqual([PATHS, []]);
  expect(site.requests.filter(({ headers }) => headers.cookie).map(({ url }) => url)).toEqual(
    moved.slice(0, 3),
  );
});

test("a loop that no cookie ends is given up", async () => {
  const site = await startSite(({ pathname }) =>
    pathname === "/" ? content() : to(pathname === "/p1" ? "/p2" : "/p1", SET),
  );
  expect(served(await crawled(site, { ignoreRobots: true }))).toEqual(["/"]);
  await expect(crawled(site, { start: "/p1" })).rejects.toThrow("too many other redirects");
});

test("Canonical-Original is sent when asked for, and the answer is known", async () => {
  const site = await startSite((_, { headers }) => ({
    headers: headers["canonical-original"] === "1" && { "canonical-original": "off" },
    body: page(),
  }));
  expect([
    (await crawled(site, { original: true })).client.original,
    (await crawled(site)).client.original,
  ]).toEqual(["off", undefined]);
});
