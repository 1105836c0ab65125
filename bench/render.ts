/** Shows how fast `audit --render` crawls a single-page app, and that its memory stays flat. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { ROOT } from "../scripts/bundle.ts";
import { findBrowsers, loadPlaywright } from "../src/cli/render/installed.ts";
import { prose } from "./prose.ts";
import { printTable } from "./rig.ts";

const PAGES = 1000;
/** Fewer give too few samples to compare. */
const MIN_PAGES = 40;
const SAMPLE_EVERY = 5;
/** 1 is flat. The rest is for noise, and for what the crawl keeps of each page. */
const MAX_GROWTH = 1.2;

const APP = `const { words, next } = await (await fetch("/data" + location.pathname)).json();
document.querySelector("#root").innerHTML =
  "<p>" + words + "</p>" + next.map((n) => '<a href="/p/' + n + '">next</a>').join(" ");`;

/** Each page is a shell, whose script fetches 500 words and the links. */
async function startApp(onPage: () => void): Promise<Server> {
  const server = createServer(({ url = "", headers }, response) => {
    const send = (type: string, body: string): unknown =>
      response.writeHead(200, { "content-type": type }).end(body);
    const [, isData, number] = /^(\/data)?\/p\/(\d+)$/.exec(url) ?? [];
    if (url === "/app.js") return send("text/javascript", APP);
    if (!number) return response.writeHead(404).end();
    if (isData) {
      onPage();
      const next = [1, 2, 3, 4].map((step) => Number(number) * 4 + step).filter((child) => child < PAGES);
      return send("application/json", JSON.stringify({ words: prose(number, 500), next }));
    }
    return send(
      "text/html",
      `<!doctype html><html><head><title>App</title><link rel="canonical" href="http://${headers.host}${url}">
<script type="module" src="/app.js"></script></head><body><div id="root"></div></body></html>`,
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** Resident megabytes. What the browser's processes share is counted for each of them. */
interface Memory {
  cli: number;
  browser: number;
  all: number;
}

async function memoryOf(cliPid: number | undefined): Promise<Memory> {
  const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pid=,ppid=,rss="]);
  const rows = stdout.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent: number | undefined): number =>
    rows.reduce((sum, [pid, ppid, kb = 0]) => (ppid === parent ? sum + kb / 1024 + below(pid) : sum), 0);
  const cli = (rows.find(([pid]) => pid === cliPid)?.[2] ?? 0) / 1024;
  const browser = below(cliPid);
  return { cli, browser, all: cli + browser };
}

function medianOfQuarter(figures: number[], quarter: number): number {
  const size = figures.length / 4;
  const sorted = figures.slice((quarter - 1) * size, quarter * size).sort((a, b) => a - b);
  return sorted[sorted.length >> 1] ?? Number.NaN;
}

/** Renders 1,000 pages, or as many as `seconds` allow. Returns whether memory stayed flat. */
export async function measureRender(seconds: number): Promise<boolean> {
  try {
    findBrowsers(loadPlaywright());
  } catch (error) {
    console.log(`\nRendering was not measured. ${(error as Error).message}`);
    return true;
  }
  const times: number[] = [];
  const sampling: Promise<Memory>[] = [];
  const server = await startApp(() => {
    if (times.push(performance.now()) % SAMPLE_EVERY === 0) sampling.push(memoryOf(child.pid));
  });
  const start = `http://127.0.0.1:${(server.address() as AddressInfo).port}/p/0`;
  const limits = ["--max-pages", String(PAGES * 2), "--max-time", String(seconds), "--timeout", "60"];
  const command = [`${ROOT}src/cli/main.ts`, "audit", start, "--render", "--json", ...limits];
  const child = spawn(process.execPath, command, { cwd: tmpdir(), stdio: ["ignore", "pipe", "ignore"] });
  const report = JSON.parse(await text(child.stdout)) as { error?: string; pages: number; findings: [] };
  server.close();
  if (report.error) throw new Error(report.error);
  if (report.pages < MIN_PAGES || report.findings.length > 0) {
    throw new Error(
      `The audit rendered ${report.pages} pages in ${seconds} s, with ${report.findings.length} findings. It takes ${MIN_PAGES} to measure: see --render-seconds.`,
    );
  }

  const samples = await Promise.all(sampling);
  const rowOf = (name: string, part: keyof Memory): [string, number, number, number] => {
    const figures = samples.map((sample) => sample[part]);
    const [early, late] = [medianOfQuarter(figures, 2), medianOfQuarter(figures, 4)];
    return [name, early, late, late / early];
  };
  const total = rowOf("both", "all");
  const perSecond = (times.length - 1) / (((times.at(-1) ?? 0) - (times[0] ?? 0)) / 1000);
  printTable(`Audit with --render: ${report.pages} pages, ${perSecond.toFixed(1)} a second`, [
    ["", "MB, second quarter", "MB, last quarter", "growth"],
    rowOf("the CLI", "cli"),
    rowOf("the browser", "browser"),
    total,
  ]);
  return total[3] <= MAX_GROWTH;
}
