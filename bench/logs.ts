/** Shows that reading a log takes time in proportion to its lines, and no more memory as it grows. */
import { spawn } from "node:child_process";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { printTable } from "./rig.ts";

const SIZES = [1_000_000, 3_000_000, 10_000_000];
/** `audit`'s default. */
const MAX_PAGES = 20_000;
/** 1 is no growth. The rest is for noise, most of it from when garbage is collected. */
const MAX_GROWTH = 1.3;
const LINES_PER_WRITE = 1000;

const moduleOf = (path: string): string => JSON.stringify(new URL(`../src/cli/${path}`, import.meta.url));
/** Reads standard input in a process of its own, so that the peak memory is the reader's. */
const READER = `import { Scope } from ${moduleOf("url/scope.ts")};
import { readUrlLists } from ${moduleOf("url-lists/read-url-lists.ts")};
const scope = new Scope(new URL("https://example.com"));
const { urls, leftOut } = await readUrlLists({ urls: ["-"], maxPages: ${MAX_PAGES} }, scope);
console.log(JSON.stringify({ chosen: urls.length, leftOut, ...process.resourceUsage() }));`;

/** The worst case: every line is a search crawler's, and has a URL of its own. */
function lineOf(number: number): string {
  const paths = [`/products/tea-${number}`, `/shop?page=${number}&sort=price`, `/blog/2026/post-${number}/`];
  return `192.0.2.1 - - [31/Jan/2026:10:00:00 +0000] "GET ${paths[number % paths.length]} HTTP/1.1" 200 5120 "-" "Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)"\n`;
}

function* logOf(lines: number): Generator<string> {
  for (let first = 0; first < lines; first += LINES_PER_WRITE)
    yield Array.from({ length: LINES_PER_WRITE }, (_, offset) => lineOf(first + offset)).join("");
}

interface Cost {
  lines: number;
  cpuSeconds: number;
  megabytes: number;
  counted: number;
}

async function costOf(lines: number): Promise<Cost> {
  const child = spawn(process.execPath, ["--input-type=module", "--eval", READER], {
    cwd: tmpdir(),
    stdio: ["pipe", "pipe", "inherit"],
  });
  const [output] = await Promise.all([text(child.stdout), pipeline(logOf(lines), child.stdin)]);
  const used = JSON.parse(output) as NodeJS.ResourceUsage & { chosen: number; leftOut: number };
  // The start URL takes one place.
  const room = MAX_PAGES - 1;
  if (used.chosen !== room) throw new Error(`${used.chosen} URLs were chosen of ${lines}, not ${room}.`);
  const cpuSeconds = (used.userCPUTime + used.systemCPUTime) / 1e6;
  return { lines, cpuSeconds, megabytes: used.maxRSS / 1024, counted: used.chosen + used.leftOut };
}

/** Returns whether no size took more time for a line, or more memory in all, than the first. */
export async function measureLogs(): Promise<boolean> {
  const rows: (string | number)[][] = [];
  let isGood = true;
  let first: Cost | undefined;
  for (const size of SIZES) {
    const cost = await costOf(size);
    first ??= cost;
    const { lines, cpuSeconds, megabytes, counted } = cost;
    const growths = [cpuSeconds / lines / (first.cpuSeconds / first.lines), megabytes / first.megabytes];
    rows.push([`${lines} lines`, cpuSeconds, megabytes, ...growths, counted / lines]);
    if (growths.some((growth) => growth > MAX_GROWTH)) isGood = false;
  }
  printTable("Reading an access log in which every URL is different. Growth is against the first row.", [
    ["", "CPU seconds", "peak MB", "growth of CPU a line", "growth of memory", "share of URLs counted"],
    ...rows,
  ]);
  return isGood;
}
