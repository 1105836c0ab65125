/** Follows the steps that `init` prints for an app, and compares the site before and after them. */
import { execSync, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import jsonc from "jsonc-parser";
import * as toml from "smol-toml";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../../test/support/cli.js";
import { canonicalsIn } from "../../test/support/head.js";
import { pack } from "../../test/support/pack.js";
import { APP_ENV, CACHE, sourceOf, startApp } from "./apps.js";

const SITE = "https://www.example.com";
const MANUAL = readFileSync(join(ROOT, "docs/existing-worker.md"), "utf8");
const html = (title) => `<!doctype html><title>${title}</title><p>${title}</p>`;

const staticFiles = (assets, rules = assets) => ({
  [`${assets}/file.html`]: html("File"),
  [`${assets}/folder/index.html`]: html("Folder"),
  [`${assets}/robots.txt`]: "User-agent: *",
  [`${rules}/_redirects`]: "/old /none 301\n/p/1 /p/7 301\n",
  [`${rules}/_headers`]: "/file\n  x-rule: applied\n",
});
const plainWorker = (assets) => ({
  "package.json": JSON.stringify({
    private: true,
    type: "module",
    devDependencies: { wrangler: "^4.173.1" },
  }),
  "wrangler.toml": `name = "plain"\nmain = "src/index.js"\ncompatibility_date = "2026-11-01"\n${assets}
durable_objects.bindings = [{ name = "ROOM", class_name = "Room" }]
migrations = [{ tag = "v1", new_sqlite_classes = ["Room"] }]`,
  "src/index.js": `export class Room { fetch() { return new Response("room"); } }
export default {
  async fetch(request, env) {
    const { pathname } = new URL(request.url);
    if (pathname === "/room") return env.ROOM.getByName("a").fetch(request);
    if (pathname.startsWith("/folder/")) return new Response("Log in", { status: 401 });
    if (request.method === "POST") return new Response(await request.text());
    return new Response(${JSON.stringify(html("App"))}, { headers: { "content-type": "text/html" } });
  },
};`,
});

const PAGES = ["/none", "/own", "/p/7", "/file"];
const OTHERS = [
  "/pre",
  "/pre/",
  "/pre.html",
  "/file.html",
  "/folder",
  "/folder/",
  "/old",
  "/p/1",
  "/robots.txt",
  "/missing",
  "/room",
];
const APPS = [
  { name: "astro", files: staticFiles("public"), pages: [...PAGES, "/folder/", "/pre/"], inManual: true },
  {
    name: "svelte",
    files: staticFiles("static", "."),
    pages: [...PAGES, "/folder/", "/pre"],
    inManual: true,
  },
  { name: "plain", files: plainWorker(""), pages: PAGES, inManual: true },
  {
    name: "plain-with-assets",
    files: { ...plainWorker('assets.directory = "public"'), ...staticFiles("public") },
    pages: [...PAGES, "/folder/"],
  },
  {
    name: "plain-with-login",
    files: {
      ...plainWorker('assets = { directory = "public", run_worker_first = ["/folder/*", "!/folder/*.css"] }'),
      ...staticFiles("public"),
      "public/folder/a.css": "p {}",
    },
    pages: PAGES,
    others: ["/folder/a.css", "/folder/index.html", "/%66older/"],
  },
  {
    name: "plain-with-404-page",
    files: {
      ...plainWorker(
        'assets = { directory = "public", not_found_handling = "404-page", run_worker_first = ["/none", "/room"] }',
      ),
      ...staticFiles("public"),
      "public/404.html": html("Not found"),
    },
    pages: ["/none", "/file"],
  },
];

const packing = mkdtempSync(join(tmpdir(), "edge-canonical-pack-"));
let tarball;
beforeAll(() => {
  tarball = pack(packing);
});
afterAll(() => rmSync(packing, { recursive: true }));

function merge(table, keys) {
  const entries = Object.entries(keys).map(([key, value]) => [
    key,
    typeof value === "object" && !Array.isArray(value) ? merge(table?.[key], value) : value,
  ]);
  return { ...table, ...Object.fromEntries(entries) };
}

describe.each(APPS)("$name", ({ name, files, pages, others = [], inManual }) => {
  const isPlain = name.startsWith("plain");
  // The plain Workers run one after another, and share their installation.
  const folder = join(CACHE, `wrapped-${isPlain ? "plain" : name}`);
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const shell = (command) =>
    execSync(command, { cwd: folder, env: APP_ENV, encoding: "utf8", stdio: "pipe" });
  const cli = (...args) => {
    const { status, stdout } = spawnSync("npx", ["edge-canonical", ...args, "--json"], {
      cwd: folder,
      env: APP_ENV,
      encoding: "utf8",
    });
    return { status, ...JSON.parse(stdout) };
  };
  // Each app is served by `wrangler dev`, as the Astro app is.
  const start = () => startApp("astro", folder);
  let steps, deploy, before, after, server;

  function write(file, text) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }

  function follow({ text, code }) {
    const file = /(?:Create|[Ii]n) (\S+\.\w+)[:,]/.exec(text)?.[1];
    if (!file) shell(code.replace("wrangler deploy", "wrangler deploy --dry-run"));
    else if (text.includes("Create ")) write(file, code);
    else if (file === "wrangler.toml")
      write(file, toml.stringify(merge(toml.parse(read(file)), toml.parse(code))));
    else if (file === "wrangler.jsonc")
      write(file, JSON.stringify(merge(jsonc.parse(read(file)), JSON.parse(code)), null, 2));
    else if (file === "package.json")
      write(
        file,
        read(file).replace(/"build": ".*"/, () => code),
      );
    else write(file, read(file).replace("adapter()", code));
  }

  async function visit({ url }) {
    const seen = {};
    const requests = [
      ...[...PAGES, ...OTHERS, ...others].map((path) => [path]),
      ["/none", { method: "POST", body: "sent" }],
    ];
    for (const [path, init] of requests) {
      const response = await fetch(`${url}${path}?utm_source=a`, { redirect: "manual", ...init });
      const text = await response.text();
      const [location, rule] = ["location", "x-rule"].map((header) => response.headers.get(header));
      // A page's scripts differ from build to build.
      const content = /<(?:title|h1)>(.*?)<\//.exec(text)?.[1] ?? text;
      seen[(init?.method ?? "") + path] = { status: response.status, location, rule, content };
    }
    return seen;
  }

  beforeAll(async () => {
    for (const entry of existsSync(folder) ? readdirSync(folder) : [])
      if (entry !== "node_modules") rmSync(join(folder, entry), { recursive: true });
    if (!isPlain) cpSync(sourceOf(name), folder, { recursive: true });
    for (const [file, text] of Object.entries(files)) write(file, text);
    shell(`npm install --include=dev --no-audit --no-fund --prefer-offline ${JSON.stringify(tarball)}`);
    shell("npm run build --if-present");
    server = await start();
    before = await visit(server).finally(server.close);

    steps = cli("init", "--site", SITE).steps.filter(({ code }) => code);
    for (const step of steps) follow(step);
    // A second build and deploy must find the entry as the first left it.
    deploy = steps.at(-1);
    follow(deploy);
    server = await start();
    after = await visit(server);
  });
  afterAll(() => server?.close());

  test.runIf(inManual)("the manual gives the same steps", () => {
    const lines = steps.flatMap(({ code }) => code.split("\n").map((line) => line.trim()));
    expect(lines.filter((line) => !MANUAL.includes(line))).toEqual([]);
  });

  test("every URL answers as it did", () => {
    expect(before["/none"].status).toBe(200);
    expect(after).toEqual(before);
  });

  test.each(pages)("%s has its canonical", async (path) => {
    const response = await fetch(`${server.url}${path}?utm_source=a`);
    expect(canonicalsIn(await response.text())).toEqual([SITE + path]);
  });

  test("check finds nothing, and explain reads the settings", () => {
    expect(cli("check")).toMatchObject({ status: 0, problems: [], warnings: [] });
    expect(shell("npx edge-canonical explain /a?utm_source=a")).toContain(`${SITE}/a`);
  });

  test("bad settings stop the deploy", async ({ onTestFinished }) => {
    // It watches the wrangler file, and would report the same error.
    await server.close();
    const file = isPlain ? "wrangler.toml" : "wrangler.jsonc";
    const good = read(file);
    onTestFinished(() => write(file, good));
    write(file, good.replace(SITE, "www.example.com"));
    expect(() => follow(deploy)).toThrow("vars.CANONICAL.site");
  });
});
