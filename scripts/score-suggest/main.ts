/**
 * Runs `suggest` on real programs, puts the real Worker in front with the result, and scores its canonicals.
 * Then it adds content to the Git sites, and checks that the written rules still hold.
 * `cms.sh` and `git-sites.sh` say what they need.
 *
 *   --port N     the first port
 *   --only NAME  one program (repeatable)
 *   --running    use programs that the scripts have started already, and add no content to them
 */
import { execFile } from "node:child_process";
import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { COMPATIBILITY, startWorkerd, workerScript } from "../../src/cli/workerd/local-worker.ts";
import { writeStandalone } from "../bundle.ts";
import { CMS, GIT_SITES, type Program } from "./programs.ts";
import { type Score, score } from "./score.ts";

const CLI = fileURLToPath(new URL("../../src/cli/main.ts", import.meta.url));
const run = promisify(execFile);

const { values } = parseArgs({
  options: {
    port: { type: "string", default: "9100" },
    only: { type: "string", multiple: true },
    running: { type: "boolean" },
  },
});
const folder = await mkdtemp(join(tmpdir(), "score-suggest-"));

function portOf({ offset }: Program): string {
  return `${Number(values.port) + offset}`;
}

function originOf(program: Program): string {
  return `http://${program.host}:${portOf(program)}`;
}

function isChosen({ name }: Program): boolean {
  return values.only?.some((only) => only.toLowerCase() === name.toLowerCase()) ?? true;
}

async function script(name: string, command: string, ports: readonly string[]): Promise<void> {
  await run("bash", [fileURLToPath(new URL(name, import.meta.url)), command, folder, ...ports]);
}

/** Exit code 1 means that it found faults, which the JSON lists. */
async function cli<Result>(command: string, program: Program, flags: readonly string[]): Promise<Result> {
  const args = [CLI, command, originOf(program), "--json", ...(program.flags ?? []), ...flags];
  if (program.givesUrls) {
    const file = join(folder, `${program.name}.txt`);
    await writeFile(file, [...program.pages, ...(program.apart ?? [])].flat().sort().join("\n"));
    args.push("--urls", file);
  }
  const { stdout } = await run(process.execPath, args, { cwd: folder, maxBuffer: Infinity }).catch(
    (error: { code: number; stdout: string }) => (error.code === 1 ? error : Promise.reject(error)),
  );
  return JSON.parse(stdout) as Result;
}

async function scoreBehindWorker(program: Program, settings: string): Promise<Score> {
  const bindings = { CANONICAL: settings };
  const worker = await startWorkerd({
    ...COMPATIBILITY,
    modules: true,
    script: await workerScript(),
    bindings,
  });
  try {
    return await score(program, originOf(program), (url) =>
      worker.dispatchFetch(url, { redirect: "manual" }),
    );
  } finally {
    await worker.dispose();
  }
}

function printScore(label: string, { wrong, left }: Score): void {
  console.log(`  ${label}: ${wrong.length} wrong canonicals, ${left.length} duplicates left`);
}

function fail(lines: readonly string[]): void {
  for (const line of lines) console.log(`    FAILED: ${line}`);
  if (lines.length > 0) process.exitCode = 1;
}

/** Returns the settings, as JSON. */
async function trySuggest(program: Program, includesReview: boolean): Promise<string> {
  const started = performance.now();
  // The second run reads what the first one fetched.
  const flags = ["--archive", `${program.name}.warc.gz`, ...(includesReview ? ["--include-review"] : [])];
  const result = await cli<{ settings: unknown }>("suggest", program, flags);
  const seconds = ((performance.now() - started) / 1000).toFixed(0);
  const settings = JSON.stringify(result.settings);
  const after = await scoreBehindWorker(program, settings);
  printScore(includesReview ? "with --include-review" : `written rules (${seconds} s)`, after);
  console.log(`    settings: ${settings}`);
  for (const path of after.left) console.log(`    left: ${path}`);
  fail([...after.wrong, ...(includesReview ? [] : after.joined)]);
  return settings;
}

/** Saves the written rules for `checkAfterGrowth`. */
async function tryProgram(program: Program): Promise<void> {
  const { name, pages } = program;
  console.log(`\n${name}: ${pages.flat().length} URLs of ${pages.length} pages`);
  printScore(
    "as served",
    await score(program, originOf(program), (url) => fetch(url, { redirect: "manual" })),
  );
  await writeFile(join(folder, `${name}.json`), await trySuggest(program, false));
  await trySuggest(program, true);
}

async function checkAfterGrowth(program: Program): Promise<void> {
  type Audit = { findings: { code: string; url: string }[] };
  const { findings } = await cli<Audit>("audit", program, ["--preview", "--config", `${program.name}.json`]);
  const wrong = findings.filter(({ code }) => code === "different-content");
  console.log(`\n${program.name}, with more content: ${wrong.length} pages name other content`);
  fail(wrong.map(({ url }) => url));
}

const [cms, gitSites] = [CMS.filter(isChosen), GIT_SITES.filter(isChosen)];
const gitPorts = GIT_SITES.slice(0, 1).map(portOf);
try {
  if (cms.length + gitSites.length === 0)
    throw new Error(`No program is called ${values.only}. See programs.ts.`);
  await writeStandalone();
  // The servers' own users must be able to read it.
  await chmod(folder, 0o755);
  if (!values.running && cms.length > 0) await script("cms.sh", "start", CMS.map(portOf));
  if (!values.running && gitSites.length > 0) await script("git-sites.sh", "start", gitPorts);
  for (const program of [...cms, ...gitSites]) await tryProgram(program);
  if (!values.running && gitSites.length > 0) {
    await script("git-sites.sh", "grow", gitPorts);
    for (const program of gitSites) await checkAfterGrowth(program);
  }
} finally {
  for (const name of ["cms.sh", "git-sites.sh"]) await script(name, "stop", []);
  await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
