/** `--archive`: what is stored, and which stored answer stands for a request. */
import { appendFileSync, copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { WARCParser } from "warcio";
import { GzipMembers } from "../../src/cli/fetch/archive/gzip-members.ts";
import { Pace } from "../../src/cli/fetch/pace.ts";
import { scratch } from "../support/cli.js";
import { clientFor } from "../support/client.js";
import { prose, startSite } from "../support/sites.js";

beforeEach(() => {
  const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  return () => stderr.mockRestore();
});

/** A site whose pages count their requests. `run` makes requests as one run would, and gives what it saw. */
async function archived(answer = () => undefined) {
  let visits = 0;
  const site = await startSite((url, request) => answer(url, request) ?? `${url.pathname} ${++visits}`);
  const file = join(scratch(), "crawl.warc.gz");
  async function run(paths, { changes, url = site.url, ...options } = {}) {
    const before = site.requests.length;
    const client = clientFor({ url }, { archive: file, ...options });
    onTestFinished(() => client.close());
    const answers = [];
    for (const path of paths)
      answers.push(await client.get(site.url + path, changes).catch((error) => error));
    const asked = [...new Set(site.asked().slice(before))];
    return { client, answers, asked, texts: answers.map(({ body }) => `${body}`) };
  }
  return { site, file, run, text: () => gunzipSync(readFileSync(file)).toString("latin1") };
}

test("the nth request gets the nth record, and the same run again asks and writes nothing", async () => {
  const { run, file } = await archived();
  const paths = ["/a", "/b", "/a", `/${prose("long", 900).replace(/\W/g, "")}`];
  const first = await run(paths);
  const bytes = readFileSync(file);
  const again = await run(paths);
  expect(first.texts[0]).not.toBe(first.texts[2]);
  expect([again.texts, again.asked, readFileSync(file).equals(bytes)]).toEqual([first.texts, [], true]);
  expect(again.client.archive.use).toMatchObject({ file, fromArchive: 4, fromSite: 0 });
  expect(again.client.notes).toEqual([
    expect.stringMatching(/^4 answers came from the archive .* old\), and 0 /),
  ]);
  expect((await run(["/a", "/b", "/b"])).asked).toEqual(["/b"]);
});

test("Crawl-delay does not hold for archived answers", async () => {
  const { run, site } = await archived(({ pathname }) =>
    pathname === "/robots.txt"
      ? { headers: { "content-type": "text/plain" }, body: "User-agent: *\nCrawl-delay: 999" }
      : undefined,
  );
  await run(["/robots.txt"], { changes: { wanted: () => true } });
  const { texts } = await run(["/a", "/b"]);
  const { client } = await run([]);
  await client.readRobots(true);
  for (const path of ["/a", "/b"]) expect(texts).toContain(`${(await client.get(site.url + path)).body}`);
  expect(client.gapMs).toBe(999_000);
});

test("a busy or failing server, a challenge and no answer are asked again, and a 404 or 403 is not", async () => {
  const { run } = await archived(({ pathname }, request) => {
    if (pathname === "/none") return request.destroy();
    if (pathname === "/challenge") return { status: 403, headers: { "cf-mitigated": "challenge" } };
    return { status: Number(pathname.slice(1)) };
  });
  // The waits between tries have tests of their own.
  const backOff = vi.spyOn(Pace.prototype, "backOff").mockReturnValue();
  onTestFinished(() => backOff.mockRestore());
  const passing = ["/429", "/503", "/challenge", "/none"];
  await run([...passing, "/404", "/403"]);
  expect((await run([...passing, "/404", "/403"])).asked).toEqual(passing);
});

test("a body that was not read, or only to --max-size, serves no run that needs more", async () => {
  const { run } = await archived(({ pathname }) => {
    if (pathname === "/short")
      return { headers: { "content-encoding": "gzip" }, body: gzipSync(prose("a", 99)).subarray(0, 99) };
    return pathname === "/a.js"
      ? { headers: { "content-type": "text/javascript" }, body: "a()" }
      : "x".repeat(5000);
  });
  const sizes = async (maxSize) => {
    const { answers, asked } = await run(["/big"], { maxSize: maxSize / 1024 / 1024 });
    return [answers[0].body.length, answers[0].cut, asked.length];
  };
  expect(await sizes(2000)).toEqual([2000, true, 1]);
  expect(await sizes(2000)).toEqual([2000, true, 0]);
  expect(await sizes(9000)).toEqual([5000, false, 1]);
  expect(await sizes(3000)).toEqual([3000, true, 0]);
  await run(["/a.js", "/short"]);
  expect(await run(["/a.js", "/short"])).toMatchObject({ asked: [], answers: [{}, { cutShort: true }] });
  expect((await run(["/a.js"], { changes: { wanted: () => true } })).texts).toEqual(["a()"]);
});

test("no login or cookie is stored, and each login has records of its own", async () => {
  const { run, text, site, file } = await archived((_, { headers }) => ({
    headers: {
      "set-cookie": "sid=SECRET1",
      "x-csrf-token": "SECRET2",
      "x-stage": headers["x-stage"] ?? "",
      "x-echo": headers.authorization ?? "",
    },
    body: "page",
  }));
  const logins = [
    { header: ["Cookie: user=SECRET3"] },
    { header: ["Cookie: user=SECRET4"] },
    { header: ["X-Stage: SECRET5"] },
    { url: site.url.replace("//", "//ann:SECRET6@") },
    {},
  ];
  for (const login of logins) expect((await run(["/"], login)).asked).toEqual(["/"]);
  for (const login of logins) expect((await run(["/"], login)).asked).toEqual([]);
  expect(text()).not.toMatch(new RegExp(`SECRET|cookie|authorization|${btoa("ann:SECRET6")}`, "i"));
  if (process.platform !== "win32") expect(statSync(file).mode & 0o077).toBe(0);
});

test("a run that fetches new pages checks its login on the site, and not in the archive", async () => {
  const { run } = await archived();
  const login = { header: ["Cookie: user=1"] };
  await run(["/a", "/a"], login);
  const longer = await run(["/a", "/b", "/a"], login);
  expect(longer.asked).toEqual(["/b", "/a"]);
  expect(await run(["/a", "/b", "/a"], login)).toMatchObject({ asked: [], texts: longer.texts });
});

const PREVIEW = {
  original: true,
  preview: true,
  changes: { headers: { "x-forwarded-host": "example.com" } },
};

test("a preview and suggest use a plain run's records, and a plain run uses none that was forwarded", async () => {
  const { run } = await archived();
  await run(["/a"]);
  expect((await run(["/a", "/b"], PREVIEW)).asked).toEqual(["/b"]);
  expect((await run(["/a", "/c"], { original: true })).asked).toEqual(["/c"]);
  expect((await run(["/a", "/b", "/c"])).asked).toEqual(["/b"]);
});

test("what a deployed Worker may have edited is never taken for the origin's, although it left no mark", async () => {
  let worker;
  const { run } = await archived((_, { headers }) => {
    if (!worker) return "origin";
    if (!headers["canonical-original"]) return "edited";
    return { headers: { "canonical-original": worker }, body: worker === "on" ? "origin" : "edited" };
  });
  await run(["/before"]);
  worker = "off";
  await run(["/before", "/a"]);
  expect((await run(["/a"], PREVIEW)).client.original).toBe("off");
  worker = "on";
  expect(await run(["/before", "/a"], PREVIEW)).toMatchObject({ asked: ["/a"], texts: ["origin", "origin"] });
  await run(["/b"], { original: true });
  expect((await run(["/a", "/b"])).texts).toEqual(["edited", "edited"]);
});

test("a Worker whose route covers one folder is noticed, at one more request for each URL template", async () => {
  const { run, site } = await archived(({ pathname }, { headers }) => {
    if (!pathname.startsWith("/blog/")) return "origin";
    return headers["canonical-original"]
      ? { headers: { "canonical-original": "on" }, body: "origin" }
      : "edited";
  });
  await run(["/a", "/b", "/blog/a", "/shop/a"]);
  expect(site.asked()).toEqual(["/a", "/a", "/b", "/blog/a", "/blog/a", "/shop/a"]);
  expect((await run(["/blog/a"], PREVIEW)).texts).toEqual(["origin"]);
});

async function recordsIn(file) {
  const records = [];
  for await (const record of new WARCParser([readFileSync(file)]))
    records.push([
      record.warcType,
      record.warcTargetURI,
      record.httpHeaders?.statusCode,
      await record.contentText(),
    ]);
  return records;
}

test("warcio reads it, after two runs have written to it at once", async () => {
  const { run, file, site } = await archived(({ pathname }) => ({
    headers: { "content-encoding": "gzip" },
    body: gzipSync(`thé ${pathname}`),
  }));
  await Promise.all([run(["/a", "/b"]), run(["/c", "/d"])]);
  const records = await recordsIn(file);
  expect(records.filter(([type]) => type === "warcinfo")).toHaveLength(2);
  const paths = ["/a", "/b", "/c", "/d"];
  for (const path of paths) expect(records).toContainEqual(["response", site.url + path, 200, `thé ${path}`]);
  expect((await run(paths)).asked).toEqual([]);
});

test("a file that is cut anywhere goes on from its last whole record, and is whole again", async () => {
  const { run, file, text } = await archived();
  const paths = ["/a", "/b", "/c"];
  await run(paths);
  const whole = readFileSync(file);
  for (let size = whole.length - 1; size > 0; size = size > 99 ? size - 97 : size - 7) {
    writeFileSync(file, whole.subarray(0, size));
    const { asked } = await run(paths);
    expect(asked).toEqual(size === whole.length - 1 ? ["/c"] : paths.slice(-asked.length));
    expect(text()).toContain("/c");
    expect((await run(paths)).asked).toEqual([]);
  }
});

test("damage costs only the records that it touches", async () => {
  const { run, file } = await archived();
  await run(["/a"]);
  const start = statSync(file).size;
  await run(["/b"]);
  const end = statSync(file).size;
  await run(["/c"]);
  const whole = readFileSync(file);
  for (const [from, to] of [
    [start + 5, end - 5],
    [end - 30, end - 20],
  ]) {
    writeFileSync(file, Buffer.from(whole).fill(0, from, to));
    appendFileSync(file, Buffer.alloc(99));
    const { asked, texts } = await run(["/a", "/b", "/c"]);
    expect([texts.map((text) => text.slice(0, 2)), asked.filter((path) => path !== "/b")]).toEqual([
      ["/a", "/b", "/c"],
      [],
    ]);
  }
});

test("another tool's records that were joined to the end are not removed", async () => {
  const { run, file, text } = await archived();
  await run(["/a"]);
  appendFileSync(file, gzipSync("another tool's record"));
  expect((await run(["/a", "/b"])).asked).toEqual(["/b"]);
  expect((await run(["/a", "/b"])).asked).toEqual([]);
  expect(text()).toContain("another tool's record");
});

test.each([
  ["text", Buffer.from("url,canonical\n")],
  ["gzip", gzipSync("notes")],
  ["another tool's WARC", gzipSync("WARC/1.1\r\nWARC-Type: warcinfo\r\nContent-Length: 0\r\n\r\n\r\n\r\n")],
])("%s is refused, and left untouched", async (_, bytes) => {
  const { run, file } = await archived();
  writeFileSync(file, bytes);
  await expect(run(["/"])).rejects.toThrow("is not an archive that edge-canonical made");
  expect(readFileSync(file)).toEqual(bytes);
});

test("a folder and a later format are refused", async () => {
  const { run, file } = await archived();
  await expect(run([], { archive: scratch() })).rejects.toThrow("is not an archive");
  const members = new GzipMembers(file, 0o600);
  members.append(Buffer.from("WARC/1.1\r\nEdge-Canonical-Format: 2\r\n\r\n"));
  members.close();
  await expect(run([])).rejects.toThrow("later release");
});

test("an archive of format 1 still opens", async () => {
  const archive = join(scratch(), "old.warc.gz");
  copyFileSync(new URL("../cases/archive-format-1.warc.gz", import.meta.url), archive);
  const url = "http://127.0.0.1:9871";
  const textFor = async (options, changes) => {
    const client = clientFor({ url }, { archive, ...options });
    onTestFinished(() => client.close());
    const request = { headers: {}, maxBytes: 99, wanted: () => true, ...changes };
    return client.archive.take({ url: `${url}/`, options: request })?.fetched.body.toString();
  };
  expect(await textFor({})).toBe("for anyone");
  expect(await textFor({ original: true })).toBe("for anyone");
  expect(await textFor({ header: ["Cookie: user=ann"] })).toBe("for user=ann");
  expect(await textFor({}, { headers: { accept: "application/json" } })).toBe("for a script");
});
