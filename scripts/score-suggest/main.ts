/**
 * Runs `suggest` on real WordPress, MediaWiki and DokuWiki, puts the real Worker in front with the result,
 * and scores its canonicals against pages that are known to be the same. `cms.sh` says what it needs.
 * `--port` is the first port, and `--running` uses programs that `cms.sh` has started already.
 */
import { execFile } from "node:child_process";
import { chmod, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { readPage } from "../../src/cli/page/read-page.ts";
import { keyOf } from "../../src/cli/url/key.ts";
import { COMPATIBILITY, startWorkerd, workerScript } from "../../src/cli/workerd/local-worker.ts";
import { writeStandalone } from "../bundle.ts";
import { PROGRAMS, type Program } from "./programs.ts";

type Get = (
  url: string,
) => Promise<Pick<Response, "status" | "arrayBuffer"> & { headers: Iterable<[string, string]> }>;

const MAX_SECONDS = 60;
const CMS = fileURLToPath(new URL("cms.sh", import.meta.url));
const CLI = fileURLToPath(new URL("../../src/cli/main.ts", import.meta.url));
const run = promisify(execFile);

/** A page with no canonical stands for itself. */
async function canonicalOf(get: Get, url: string): Promise<string> {
  const response = await get(url);
  const body = Buffer.from(await response.arrayBuffer());
  const { page } = readPage(url, {
    status: response.status,
    headers: new Headers([...response.headers]),
    body,
    cut: false,
  });
  if (page.status !== 200 || page.noindex)
    throw new Error(`${url} is no indexable page. Correct programs.ts.`);
  return keyOf(page.canonical ?? url);
}

/** A canonical is wrong unless it is one of the page's known URLs. */
async function score(
  { pages }: Program,
  origin: string,
  get: Get,
): Promise<{ wrong: string[]; left: string[] }> {
  const wrong: string[] = [];
  const left: string[] = [];
  for (const paths of pages) {
    const known = new Set(paths.map((path) => keyOf(origin + path)));
    const named = new Set<string>();
    for (const path of paths) {
      const canonical = await canonicalOf(get, origin + path);
      if (!known.has(canonical)) wrong.push(`${path} names ${canonical}`);
      else if (named.size > 0 && !named.has(canonical)) left.push(path);
      if (known.has(canonical)) named.add(canonical);
    }
  }
  return { wrong, left };
}

/** Says whether the program passes. */
async function tryProgram(program: Program, origin: string, folder: string): Promise<boolean> {
  const started = performance.now();
  const { stdout } = await run(process.execPath, [CLI, "suggest", origin, "--json"], { cwd: folder });
  const seconds = (performance.now() - started) / 1000;
  const { settings } = JSON.parse(stdout) as { settings: unknown };
  const bindings = { CANONICAL: JSON.stringify(settings) };
  const worker = await startWorkerd({
    ...COMPATIBILITY,
    modules: true,
    script: await workerScript(),
    bindings,
  });
  try {
    const before = await score(program, origin, (url) => fetch(url, { redirect: "manual" }));
    const after = await score(program, origin, (url) => worker.dispatchFetch(url, { redirect: "manual" }));
    console.log(
      `\n${program.name}: ${seconds.toFixed(0)} s; ${program.pages.flat().length} URLs of ${program.pages.length} pages`,
    );
    console.log(`  settings: ${bindings.CANONICAL}`);
    console.log(`  wrong canonicals: ${before.wrong.length} before, ${after.wrong.length} after`);
    console.log(`  duplicates left: ${before.left.length} before, ${after.left.length} after`);
    for (const line of [...after.wrong, ...after.left]) console.log(`    ${line}`);
    return after.wrong.length === 0 && seconds < MAX_SECONDS;
  } finally {
    await worker.dispose();
  }
}

const { values } = parseArgs({
  options: { port: { type: "string", default: "9100" }, running: { type: "boolean" } },
});
const portOf = ({ offset }: Program): string => `${Number(values.port) + offset}`;
const folder = await mkdtemp(join(tmpdir(), "cms-"));
try {
  await writeStandalone();
  // Apache's own user must be able to read it.
  await chmod(folder, 0o755);
  if (!values.running) await run("bash", [CMS, "start", folder, ...PROGRAMS.map(portOf)]);
  for (const program of PROGRAMS)
    if (!(await tryProgram(program, `http://localhost:${portOf(program)}`, folder))) process.exitCode = 1;
} finally {
  await run("bash", [CMS, "stop", folder]);
  await rm(folder, { recursive: true, force: true });
}
