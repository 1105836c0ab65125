/** Shows that an audit's time and memory grow no faster than the pages. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { ROOT } from "../scripts/bundle.ts";
import { prose } from "./prose.ts";
import { printTable } from "./rig.ts";

const MENU = Array.from(
  { length: 40 },
  (_, n) => `<li><a href="/p/${n}">${prose(`menu ${n}`, 4)}</a></li>`,
).join("");
const FOOTER = prose("footer", 300);
/** 1 is linear. The rest is for noise. */
const MAX_GROWTH = 1.1;

/** About 10 KB: a menu and footer that are not marked as such, 500 words of its own, and a token. */
function pageOf(origin: string, number: number, pages: number): string {
  const children = [1, 2, 3, 4].map((step) => number * 4 + step).filter((child) => child < pages);
  const paragraphs = Array.from({ length: 10 }, (_, index) => `<p>${prose(`${number} ${index}`, 50)}</p>`);
  return `<!doctype html><html><head><title>Page ${number}</title><link rel="canonical" href="${origin}/p/${number}"></head>
<body><ul>${MENU}</ul><div><h1>Page ${number}</h1>${paragraphs.join("")}${children.map((child) => `<a href="/p/${child}">next</a>`).join(" ")}</div>
<div>${FOOTER} ${crypto.randomUUID()}</div></body></html>`;
}

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

/** Runs in the audit's process, and writes what that has used to a pipe of its own. */
const REPORT_USAGE = `data:text/javascript,import { writeSync } from "node:fs";
process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** `root` is the checkout whose CLI is run. */
export async function auditOf(pages: number, root = ROOT): Promise<Cost> {
  const server = createServer(({ url = "", headers }, response) => {
    const number = /^\/p\/(\d+)$/.exec(url)?.[1];
    response.writeHead(number ? 200 : 404, { "content-type": "text/html" });
    response.end(number && pageOf(`http://${headers.host}`, Number(number), pages));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const start = `http://127.0.0.1:${(server.address() as AddressInfo).port}/p/0`;
  const began = performance.now();
  const limits = ["--max-pages", String(pages * 2), "--max-time", "900"];
  const command = ["--import", REPORT_USAGE, `${root}src/cli/main.ts`, "audit", start, "--json", ...limits];
  const child = spawn(process.execPath, command, {
    cwd: tmpdir(),
    stdio: ["ignore", "pipe", "ignore", "pipe"],
  });
  const [output, used] = await Promise.all([
    text(child.stdout as Readable),
    text(child.stdio[3] as Readable),
  ]);
  server.close();
  const report = JSON.parse(output) as { pages: number; findings: unknown[] };
  if (report.pages !== pages || report.findings.length > 0) {
    throw new Error(
      `The audit of ${pages} sound pages fetched ${report.pages}, with ${report.findings.length} findings.`,
    );
  }
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(used) as NodeJS.ResourceUsage;
  const seconds = (performance.now() - began) / 1000;
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** Returns whether 10,000 pages took under a minute and 500 MB, and no size cost more a page than the one before. */
export async function measureCrawl(): Promise<boolean> {
  const rows: (string | number)[][] = [];
  let isGood = true;
  let before: (Cost & { pages: number }) | undefined;
  for (const pages of [1000, 3000, 10_000, 30_000]) {
    const cost = await auditOf(pages);
    const growthOf = (figure: keyof Cost): number[] =>
      before ? [cost[figure] / before[figure] / (pages / before.pages)] : [];
    const growths = [...growthOf("cpuSeconds"), ...growthOf("megabytes")];
    rows.push([`${pages} pages`, cost.seconds, cost.cpuSeconds, cost.megabytes, ...growths]);
    if (growths.some((growth) => growth > MAX_GROWTH)) isGood = false;
    if (pages === 10_000 && (cost.seconds >= 60 || cost.megabytes >= 500)) isGood = false;
    before = { ...cost, pages };
  }
  printTable(
    "Audit of a generated site. Growth is the cost of a page, as a share of that in the row above.",
    [["", "seconds", "CPU seconds", "peak MB", "CPU growth", "memory growth"], ...rows],
  );
  return isGood;
}
