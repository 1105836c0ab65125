/** Runs a crawler in a process of its own, against a site that this process serves, and measures what it used. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { ROOT } from "../scripts/bundle.ts";

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  /** How many requests the site answered. */
  requests: number;
}

export interface Site {
  origin: string;
  /** Runs a script with Node, and gives what it printed. */
  measure(command: readonly string[]): Promise<{ cost: Cost; output: string }>;
}

/** Runs in the measured process, and writes what that has used to a pipe of its own. */
const REPORT_USAGE = `data:text/javascript,import { writeSync } from "node:fs";
process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

export function auditCommand(start: string, maxPages: number): string[] {
  const limits = ["--max-pages", String(maxPages), "--max-time", "3600"];
  return [`${ROOT}src/cli/main.ts`, "audit", start, "--json", ...limits];
}

export async function withSite<Result>(
  answer: RequestListener,
  use: (site: Site) => Promise<Result>,
): Promise<Result> {
  let requests = 0;
  const server = createServer(answer).on("request", () => requests++);
  await once(server.listen(0, "127.0.0.1"), "listening");

  const measure: Site["measure"] = async (command) => {
    requests = 0;
    const began = performance.now();
    const child = spawn(process.execPath, ["--import", REPORT_USAGE, ...command], {
      cwd: tmpdir(),
      stdio: ["ignore", "pipe", "ignore", "pipe"],
    });
    const [output, used] = await Promise.all([
      text(child.stdout as Readable),
      text(child.stdio[3] as Readable),
    ]);
    if (!output || !used) throw new Error(`This command ended without a result: node ${command.join(" ")}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(used) as NodeJS.ResourceUsage;
    const seconds = (performance.now() - began) / 1000;
    const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
    return { cost: { seconds, cpuSeconds, megabytes: maxRSS / 1024, requests }, output };
  };

  try {
    return await use({ origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, measure });
  } finally {
    server.close();
  }
}
