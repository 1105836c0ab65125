/** Shows that an audit's time is linear in the pages, and that its memory stays small. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { ROOT } from "../scripts/bundle.ts";
import { prose } from "./prose.ts";
import { printTable } from "./rig.ts";

const MENU = Array.from(
  { length: 40 },
  (_, n) => `<li><a href="/p/${n}">${prose(`menu ${n}`, 4)}</a></li>`,
).join("");
const FOOTER = prose("footer", 300);

/** About 10 KB: a menu and footer that are not marked as such, 500 words of its own, and a token. */
function pageOf(origin: string, number: number, pages: number): string {
  const children = [1, 2, 3, 4].map((step) => number * 4 + step).filter((child) => child < pages);
  const paragraphs = Array.from({ length: 10 }, (_, index) => `<p>${prose(`${number} ${index}`, 50)}</p>`);
  return `<!doctype html><html><head><title>Page ${number}</title><link rel="canonical" href="${origin}/p/${number}"></head>
<body><ul>${MENU}</ul><div><h1>Page ${number}</h1>${paragraphs.join("")}${children.map((child) => `<a href="/p/${child}">next</a>`).join(" ")}</div>
<div>${FOOTER} ${crypto.randomUUID()}</div></body></html>`;
}

async function auditOf(pages: number): Promise<{ seconds: number; megabytes: number }> {
  const server = createServer(({ url = "", headers }, response) => {
    const number = /^\/p\/(\d+)$/.exec(url)?.[1];
    response.writeHead(number ? 200 : 404, { "content-type": "text/html" });
    response.end(number && pageOf(`http://${headers.host}`, Number(number), pages));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const start = `http://127.0.0.1:${(server.address() as AddressInfo).port}/p/0`;
  const began = performance.now();
  const command = [`${ROOT}src/cli/main.ts`, "audit", start, "--json", "--max-time", "300"];
  const child = spawn(process.execPath, command, { cwd: tmpdir(), stdio: ["ignore", "pipe", "ignore"] });
  let peakKb = 0;
  const watch = setInterval(() => {
    if (child.exitCode !== null) return;
    peakKb = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1] ?? peakKb);
  }, 20);
  const [output] = await Promise.all([text(child.stdout), once(child, "exit")]);
  clearInterval(watch);
  server.close();
  const report = JSON.parse(output) as { pages: number; findings: unknown[] };
  if (report.pages !== pages || report.findings.length > 0) {
    throw new Error(
      `The audit of ${pages} sound pages fetched ${report.pages}, with ${report.findings.length} findings.`,
    );
  }
  return { seconds: (performance.now() - began) / 1000, megabytes: peakKb / 1024 };
}

/** Returns whether 10,000 pages took under a minute and 500 MB. */
export async function measureCrawl(): Promise<boolean> {
  const rows: [string, number, number, number][] = [];
  for (const pages of [1000, 3000, 10_000]) {
    const { seconds, megabytes } = await auditOf(pages);
    rows.push([`${pages} pages`, seconds, (seconds * 1000) / pages, megabytes]);
  }
  printTable("Audit of a generated site", [["", "seconds", "ms/page", "peak MB"], ...rows]);
  return rows.every(([, seconds, , megabytes]) => seconds < 60 && megabytes < 500);
}
