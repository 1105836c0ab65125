/** Silence means something: what a run says of what it did not see. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { audit, deployed, lastLine, NOINDEX, preview, withSettings } from "../support/audits.js";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages, startSite } from "../support/sites.js";

const numbered = (size, answer) => (origin) =>
  Object.fromEntries(
    Array.from({ length: size }, (_, n) => [
      `/p/${n}`,
      answer?.(n) ?? framed(article(`${n}`), canonical(`${origin}/p/${n}`)),
    ]),
  );
const inTerminal = (site, ...args) => inProcess(scratch(), ["audit", site.url, ...args]);

test("a whole run says no faults, and counts what was not judged", async () => {
  const site = await startPages((origin) => ({
    ...numbered(2)(origin),
    "/robots.txt": "User-agent: *\nDisallow: /secret",
    "/secret": "",
    "/hidden": framed("", NOINDEX),
    "/gone": { status: 404 },
  }));
  const result = await inTerminal(site, "--list-skipped");
  expect(result.stdout.match(/\/\w+$/gm)).toEqual(["/gone", "/secret", "/hidden"]);
  expect([result.code, lastLine(result)]).toEqual([
    0,
    "5 URLs fetched: no faults in the 3 pages checked. Not checked: 1 skipped, 1 not found, 1 noindex.",
  ]);
  expect((await audit(site)).json).toMatchObject({
    coverage: { complete: true, judged: 3, skipped: 1, blind: [] },
    exempt: [{ url: `${site.url}/hidden`, why: "it is noindex" }],
  });
});

test("a redirect in a circle, or to a login although one was sent, leaves the run incomplete", async () => {
  const to = (location) => ({ status: 302, headers: { location } });
  const site = await startPages((origin) => ({
    ...numbered(3)(origin),
    "/moved": to("/p/0"),
    "/ping": to("/pong"),
    "/pong": to("/ping"),
    "/members": to("/login"),
    "/login": to("/login/"),
    "/login/": framed('<input type="password">', NOINDEX),
  }));
  const gapsUnder = async (args) => {
    const { coverage, skipped } = (await audit(site, args)).json;
    return [coverage.complete, coverage.failed, ...skipped.map(({ url }) => url.replace(site.url, ""))];
  };
  expect(await gapsUnder([])).toEqual([false, 2, "/ping", "/pong"]);
  expect(await gapsUnder(["-H", "Cookie: session=old", "--skip", "/p*ng"])).toEqual([
    false,
    1,
    "/members",
    "/ping",
    "/pong",
  ]);
});

test("a run that a limit cut short does not say no faults, and can list every URL", async () => {
  const site = await startPages(numbered(40));
  const folder = scratch();
  const result = await inProcess(folder, [
    "audit",
    site.url,
    "--max-pages",
    "5",
    "--list-skipped",
    "--csv",
    "out.csv",
  ]);
  expect([result.code, lastLine(result)]).toEqual([
    0,
    "5 URLs fetched: incomplete, with nothing found in the 5 pages checked. Not checked: 36 cut off by a limit. Stopped at --max-pages.",
  ]);
  expect(result.stdout.match(/\/p\/\d+$/gm)).toHaveLength(36);
  expect(readFileSync(join(folder, "out.csv"), "utf8").match(/^skipped,/gm)).toHaveLength(36);
});

test.for([
  ["most URLs are refused", numbered(5, () => ({ status: 403 })), "Most URLs failed"],
  ["every page is noindex", () => ({ "/": framed(article("home"), NOINDEX) }), "Every page is noindex"],
])("there is no verdict where %s", async ([, pages, why]) => {
  const result = await inTerminal(await startPages(pages));
  expect([result.code, lastLine(result)]).toEqual([2, expect.stringContaining("no verdict")]);
  expect(result.stdout).toContain(why);
});

test("a run whose canonicals are all on another host is incomplete", async () => {
  const site = await startPages(() => ({ "/": framed(article("home"), canonical("https://example.com/")) }));
  expect(lastLine(await inTerminal(site))).toMatch(/incomplete.*Canonicals not checked: 1\.$/);
});

test("a run that had no room to try a tracker is incomplete", async () => {
  const site = await startPages(numbered(2));
  const { coverage, notes, stopped } = (await audit(site, ["--max-pages", "3"])).json;
  expect([coverage.complete, stopped, notes]).toEqual([
    false,
    null,
    [expect.stringContaining("2 URL patterns")],
  ]);
});

test("a run that lost its login has no verdict", async () => {
  let left = 6;
  const site = await startSite(({ origin, pathname }) => {
    if (pathname === "/login") return framed('<form><input type="password"></form>', NOINDEX);
    if (pathname.includes(".")) return undefined;
    if (left-- <= 0) return { status: 302, headers: { location: "/login" } };
    return framed(article(pathname) + links(Object.keys(numbered(10)(origin))), canonical(origin + pathname));
  });
  const { code, json } = await audit(site, ["--header", "Cookie: session=1"]);
  expect([code, json.coverage.complete, json.coverage.blind]).toEqual([
    2,
    false,
    [expect.stringContaining("login")],
  ]);
});

test("the preview keeps replaced, added, respelled and unchanged apart", async () => {
  const site = await startPages(() => ({
    "/added": framed(article("added")),
    "/file": framed(article("file"), canonical("file:///C:/site/file.html")),
    "/caf%C3%A9": framed(article("café"), canonical("https://example.com/caf%c3%a9")),
    "/relative": framed(article("relative"), canonical("/relative")),
    "/same": framed(article("same"), canonical("https://example.com/same")),
  }));
  const { json } = await preview(site, "");
  const rows = (list) => list.map(({ url, from, to }) => [url.replace(site.url, ""), from, to]);
  expect(rows(json.changes)).toEqual([
    ["/", `${site.url}/`, "https://example.com/"],
    ["/added", null, "https://example.com/added"],
    ["/file", "file:///C:/site/file.html", "https://example.com/file"],
  ]);
  expect(rows(json.respelled)).toEqual([
    ["/caf%C3%A9", "https://example.com/caf%c3%a9", "https://example.com/caf%C3%A9"],
    ["/relative", "/relative", "https://example.com/relative"],
  ]);
  expect(json.unchanged).toEqual([`${site.url}/same`]);
  const { stdout } = await inProcess(withSettings(""), ["audit", site.url, "--preview"]);
  expect(stdout.match(/\w+ \(\d+\)/g)).toEqual(["page (1)", "added (1)", "changes (3)", "Unchanged (1)"]);
});

test("a deployed Worker is previewed only where it shows the original", async () => {
  const site = await startPages(() => ({
    "/a": framed(article("a"), canonical("https://example.com/wrong")),
  }));
  const { json } = await preview(await deployed(site, { debug: true }), "");
  expect(json.changes.at(-1)).toMatchObject({
    from: "https://example.com/wrong",
    to: "https://example.com/a",
  });
  expect(await preview(await deployed(site), "")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/own output.*debug = true/),
  });
});
