/** `--render` through the commands, as users run them. */
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit, deployed, lastLine, preview, SHELL, withSettings } from "../support/audits.js";
import { cli, ROOT, run, scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { inBrowser, js, requestsTo, scripted, startPaths } from "../support/rendering.js";
import { article, canonical, links, startSite, summary } from "../support/sites.js";

const RENDER = ["--render", "--timeout", "60"];

/** Every page is the same shell. Its script asks for the content with `method`. */
function startApp(contentOf, method = "GET") {
  return startSite((url) => {
    if (url.pathname === "/main.js")
      return js(`const answer = await fetch("/api" + location.pathname + location.search, { method: "${method}" });
        document.querySelector("#root").innerHTML = await answer.text()`);
    const isCall = url.pathname.startsWith("/api/");
    const content = contentOf(isCall ? url.pathname.slice(4) : url.pathname, url.searchParams);
    return content && (isCall ? content : SHELL);
  });
}

const TWINS = {
  "/": article("home") + links(["/a", "/copy"]),
  "/a": article("a", 80),
  "/copy": article("a", 80),
};

/** A page whose framework adds a link of its own. */
const hydrating = (head = "") => scripted('canonical("https://example.com/theirs")', head, article("home"));

/** The ids of the processes below `pid`. */
function processesBelow(pid) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent) => rows.flatMap(([id, ppid]) => (ppid === parent ? [id, ...below(id)] : []));
  return below(pid);
}

/** A zombie has ended, though in a container nothing may reap it. */
function running(pids) {
  return execFileSync("ps", ["-A", "-o", "pid=,stat="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([id, state]) => pids.includes(Number(id)) && !state.startsWith("Z"));
}

describe("what --render lacks is named, with its fix", { timeout: 120_000 }, () => {
  /** A copy of the CLI that has every package but playwright-core. */
  function withoutPlaywright() {
    const folder = scratch();
    for (const name of ["src", "package.json"])
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    mkdirSync(join(folder, "node_modules"));
    for (const name of readdirSync(join(ROOT, "node_modules")))
      if (name !== "playwright-core")
        symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
    const env = { NODE_PATH: "" };
    return (args) => run(process.execPath, ["src/cli/main.ts", ...args], { cwd: folder, env });
  }

  test("playwright-core, which nothing else needs", async () => {
    const site = await startPaths({ "/": scripted("", canonical("https://example.com/")) });
    const bare = withoutPlaywright();
    for (const command of ["inspect", "audit", "suggest"]) {
      expect(await bare([command, site.url, "--render"])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("Run: npm install --save-dev playwright-core"),
      });
    }
    expect(site.requests).toEqual([]);
    expect((await bare(["inspect", site.url])).code).toBe(0);
  });

  test.for([
    { name: "a browser", env: { CHROMIUM: "" }, says: "none was found", only: "linux" },
    { name: "the file that CHROMIUM names", env: { CHROMIUM: "nothing" }, says: 'CHROMIUM is "nothing"' },
    { name: "a browser that starts", env: { CHROMIUM: process.execPath }, says: "did not start" },
  ])("$name", async ({ env, says, only = process.platform }, { skip }) => {
    skip(only !== process.platform, "a browser cannot be hidden here");
    const [site, folder] = [await startPaths({}), scratch()];
    const { code, stderr } = await cli(folder, ["inspect", site.url, "--render"], {
      env: { PATH: folder, PLAYWRIGHT_BROWSERS_PATH: folder, ...env },
    });
    expect([code, stderr]).toEqual([2, expect.stringContaining(says)]);
    expect(stderr).toContain("npx playwright-core install chromium");
  });

  test("--allow-post alone", async () => {
    expect((await audit(await startPaths({}), ["--allow-post"])).stderr).toContain("Add --render");
  });
});

inBrowser("under --render", () => {
  test("inspect shows both heads, and what a script changed", async () => {
    const site = await startPaths({ "/": hydrating(canonical("https://example.com/")) });
    const { code, stdout } = await inProcess(scratch(), ["inspect", site.url, ...RENDER]);
    expect(stdout).toMatch(/as sent +as rendered\n +canonical .* ≠ .*\n +https:\/\/example\.com\/theirs/);
    expect(stdout).toMatch(/changed-by-script: .*\/theirs.*sync_rendered/);
    expect(code).toBe(1);
  });

  test("audit crawls a single-page app behind a login, and compares its pages", async () => {
    const site = await startApp((path) => TWINS[path]);
    const { json, stderr } = await audit(site, [...RENDER, "--header", "Authorization: Bearer a"]);
    expect(json.duplicates.map(({ urls }) => urls)).toEqual([[`${site.url}/a`, `${site.url}/copy`]]);
    expect([json.pages, json.skipped]).toEqual([3, []]);
    expect(stderr).toContain("Crawling 3/3");
    expect(site.requests.find(({ url }) => url === "/api/a").headers.authorization).toBe("Bearer a");
  });

  test("pages whose POST was blocked are listed, and are copies only once it is allowed", async () => {
    const site = await startSite(({ pathname }) => {
      if (pathname === "/api") return "";
      return TWINS[pathname] && scripted('fetch("/api", { method: "POST" })', "", TWINS[pathname]);
    });
    const blocked = (await audit(site, RENDER)).json;
    expect(blocked.duplicates).toEqual([]);
    expect(blocked.skipped.map(({ why }) => why)).toEqual(
      Array(3).fill("it was not fully rendered: a POST to /api was blocked (see --allow-post)"),
    );
    expect(requestsTo(site)).not.toContain("POST /api");
    const allowed = (await audit(site, [...RENDER, "--allow-post"])).json;
    expect([allowed.duplicates.length, allowed.skipped]).toEqual([1, []]);
  });

  test("pages that misbehave are listed, and the crawl goes on past them", async () => {
    const scripts = {
      "/dialog": "for (;;) alert(1)",
      "/pop-up": 'open("/elsewhere")',
      "/spins": "for (;;);",
      "/ticks": "setInterval(() => document.body.append('.'), 50)",
    };
    const site = await startSite(({ pathname }) => {
      if (pathname === "/") return scripted("", "", article("home") + links(Object.keys(scripts)));
      if (pathname === "/last") return scripted("", "", article("last"));
      return scripts[pathname] && scripted(scripts[pathname], "", article(pathname) + links(["/last"]));
    });
    const { json } = await audit(site, ["--render", "--timeout", "4"]);
    for (const path of Object.keys(scripts))
      expect(json.skipped).toContainEqual({
        url: site.url + path,
        why: expect.stringContaining("not fully rendered"),
      });
    expect([json.pages, site.asked().includes("/elsewhere")]).toEqual([6, false]);
  });

  test("an app that could not be rendered does not end as clean", async () => {
    const site = await startApp((path) => TWINS[path], "POST");
    const result = await inProcess(scratch(), ["audit", site.url, ...RENDER]);
    expect(result.stdout).toContain("--allow-post");
    expect(lastLine(result)).not.toContain("no faults");
    expect(result.code).not.toBe(0);
  });

  test("the preview shows a framework's second link, and that sync_rendered fixes it", async () => {
    const site = await startPaths({ "/": hydrating() });
    const off = await preview(site, 'existing = "replace"', RENDER);
    expect(summary(off.json, site)).toContain("changed-by-script /");
    const on = await preview(site, 'existing = "replace"\nsync_rendered = true', RENDER);
    expect([on.code, on.json.findings, on.json.skipped]).toEqual([0, [], []]);
    expect(on.json.canonicals.map((one) => one.canonical)).toEqual(["https://example.com/"]);
  });

  test("the preview names sync_rendered where it switches the link off on a page that moves", async () => {
    const site = await startPaths({
      "/": scripted('history.replaceState(null, "", "/elsewhere")', "", article("home")),
    });
    const { json } = await preview(site, "sync_rendered = true", RENDER);
    expect(json.findings.map(({ message }) => message)).toEqual([
      expect.stringContaining("`sync_rendered` switches its link off"),
      expect.stringContaining("It was sent with one."),
    ]);
  });

  test("the preview of a deployed Worker renders the original, and fetches a script once", async () => {
    const site = await startApp((path) => TWINS[path]);
    const live = await deployed(site, { debug: true, site: "https://old.example" });
    const { json } = await preview(live, "", RENDER);
    expect(json.changes.map(({ from, to }) => [from, to])).toEqual(
      Object.keys(TWINS).map((path) => [null, `https://example.com${path}`]),
    );
    expect(requestsTo(site).filter((line) => line.includes("main.js"))).toHaveLength(1);
  });

  test("suggest tells a parameter that an app's script reads from one that it ignores", async () => {
    const site = await startApp((path, query) => {
      if (path === "/") return article("home") + links(["/item?id=1&ref=home", "/item?id=2&ref=home"]);
      return path === "/item" && article(`item ${query.get("id")}`, 80);
    });
    const { stdout } = await inProcess(scratch(), [
      "suggest",
      site.url,
      "--site",
      "https://example.com",
      "--verbose",
      ...RENDER,
    ]);
    expect(stdout).toMatch(/id: kept: it changed 2 of 2 URLs/i);
    expect(stdout).toContain('exclude = ["ref"]');
  });

  test.skipIf(process.platform === "win32")("Ctrl-C writes the report, and leaves no process", async () => {
    let child;
    let started;
    const site = await startPaths({
      "/": scripted("", "", article("home") + links(["/spins", "/a", "/b"])),
      "/spins": scripted('fetch("/now"); onload = () => setTimeout(() => { for (;;); })'),
      "/now": () => {
        started = processesBelow(child.pid);
        child.kill("SIGINT");
      },
    });
    const [folder, temporary] = [withSettings(""), scratch()];
    const args = ["audit", site.url, "--preview", "--json", "--html", "report.html", ...RENDER];
    const { json } = await cli(folder, args, { env: { TMPDIR: temporary }, onStart: (one) => (child = one) });
    expect([json.stopped, json.changes[0].to]).toEqual(["interrupted", "https://example.com/"]);
    expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("</html>");
    expect(started.length).toBeGreaterThan(2);
    await expect.poll(() => running(started), { timeout: 20_000 }).toEqual([]);
    expect(readdirSync(temporary).filter((name) => name.startsWith("playwright"))).toEqual([]);
  });
});
