/** `--archive` in whole runs of `audit` and `suggest`. */
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { audit, deployed } from "../support/audits.js";
import { cli, ROOT, run, scratch, wranglerToml } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, framed, links, startSite } from "../support/sites.js";

const ARCHIVE = ["--archive", "crawl.warc.gz", "--json"];

/** A tree of 40 pages, each with a copy. */
function tree({ pathname }) {
  const id = pathname === "/" ? 0 : Number(/^\/p\/(\d+)$/.exec(pathname)?.[1]);
  if (!(id < 40)) return undefined;
  const below = [1, 2, 3].map((n) => id * 3 + n).filter((n) => n < 40);
  return framed(
    `<h1>Page ${id}</h1>${article(`p${id}`, 80)}${links([...below.map((n) => `/p/${n}`), `${pathname}?ref=a`])}`,
  );
}

/** Runs a command in one folder, and gives the URLs that it asked the site for. */
function runner(site, files) {
  const folder = scratch(files);
  const command = async (name, ...args) => {
    const before = site.requests.length;
    const result = await inProcess(folder, [name, site.url, ...ARCHIVE, ...args]);
    return { ...result, asked: site.asked().slice(before) };
  };
  return { folder, command };
}

test("each command, run again, asks nothing and finds the same, although pages came in any order", async () => {
  let turn = 0;
  const site = await startSite((url) => sleep((++turn * 7) % 23, tree(url)));
  const { command } = runner(site, { "wrangler.toml": wranglerToml() });
  for (const [name, ...args] of [["audit"], ["audit", "--preview"], ["suggest"]]) {
    const first = await command(name, "--max-pages", "30", ...args);
    const again = await command(name, "--max-pages", "30", ...args);
    const pick = ({ code, json }) => [code, json.findings, json.changes, json.settings, json.skipped];
    expect(first.json.error).toBeUndefined();
    expect([again.asked, pick(again)]).toEqual([[], pick(first)]);
    expect(again.stdout).toMatch(/\d+ answers came from the archive/);
    if (args.length > 0) expect(first.asked.length).toBeLessThan(10);
  }
}, 120_000);

test.each([true, false])("a preview never uses what a Worker with debug = %s has edited", async (debug) => {
  const origin = await startSite(({ pathname }) => (pathname === "/" ? framed(article("home")) : undefined));
  const live = await deployed(origin, { site: "https://old.example", debug });
  const folder = scratch({ "wrangler.toml": wranglerToml() });
  await audit(live, ARCHIVE, folder);
  const { json, stderr } = await audit(live, [...ARCHIVE, "--preview"], folder);
  if (debug) expect(json.changes).toMatchObject([{ from: null, to: "https://example.com/" }]);
  else expect(stderr).toContain("has the Worker in front already");
});

test("a run that is killed behind a cookie gate goes on, and the next needs no site", async () => {
  let child;
  const site = await startSite((url, { headers }) => {
    if (url.pathname === "/gate")
      return { status: 302, headers: { location: url.searchParams.get("to"), "set-cookie": "pass=SECRET" } };
    if (!tree(url)) return undefined;
    if (!headers.cookie) return { status: 302, headers: { location: "/gate?to=/" } };
    if (site.requests.length === 30) child.kill("SIGKILL");
    return tree(url);
  });
  const { folder, command } = runner(site);
  const onStart = (started) => {
    child = started;
  };
  const killed = await cli(folder, ["audit", site.url, "--archive", "crawl.warc.gz"], { onStart });
  const resumed = await command("audit");
  const again = await command("audit");
  const { json: whole } = await audit(site);
  expect(killed.code).toBe(null);
  expect(resumed.asked).toContain("/p/39");
  expect(resumed.asked).not.toContain("/p/2");
  expect([again.asked, again.json.findings]).toEqual([[], resumed.json.findings]);
  expect(resumed.json.findings).toHaveLength(whole.findings.length);
  expect(again.stdout).toContain("only with its cookies (pass)");
  expect(gunzipSync(readFileSync(join(folder, "crawl.warc.gz"))).includes("SECRET")).toBe(false);
});

test.skipIf(process.platform === "win32")("a full disk ends the archive, and not the run", async () => {
  const site = await startSite(tree);
  const folder = scratch();
  const args = [process.execPath, join(ROOT, "src/cli/main.ts"), "audit", site.url, ...ARCHIVE];
  const env = { NODE_DISABLE_COMPILE_CACHE: "1" };
  const { stdout } = await run("sh", ["-c", 'ulimit -f 40; "$@"', "sh", ...args], { cwd: folder, env });
  expect(stdout).toMatch(/Cannot write crawl\.warc\.gz: .*later answers are not archived/);
  expect(site.asked()).toContain("/p/39");
  expect(gunzipSync(readFileSync(join(folder, "crawl.warc.gz"))).includes("Page 0")).toBe(true);
});

test("a run that a saved refusal ends says how to ask the site again", async () => {
  const { command } = runner(await startSite(() => ({ status: 403 })));
  expect((await command("audit")).stderr).not.toContain("Using the answers");
  const { stderr, asked } = await command("audit");
  expect(asked).toEqual([]);
  expect(stderr).toMatch(/^Using the answers saved in crawl.warc.gz.* delete that file.*\n.*answers 403/);
});

test.each(["./crawl.warc.gz", "link/crawl.warc.gz"])("--csv %s may not replace the archive", async (csv) => {
  const { folder, command } = runner(await startSite(tree), { "crawl.warc.gz": "" });
  symlinkSync(folder, join(folder, "link"), "junction");
  const { code, stderr, asked } = await command("audit", "--csv", csv);
  expect([code, asked]).toEqual([2, []]);
  expect(stderr).toContain("--archive and --csv both name");
});
