/** One loopback origin and one workerd, with the means to measure that process. Linux only: it reads /proc. */
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { COMPATIBILITY, startWorkerd } from "../src/cli/workerd/local-worker.ts";
import type { RouteSettings } from "../src/settings/settings.ts";

export interface Fetched {
  ok: boolean;
  bytes: number;
  firstByteMs: number;
}

export interface Rig {
  get(
    worker: string,
    path: string,
    onChunk?: (response: http.IncomingMessage, bytes: number) => void,
  ): Promise<Fetched>;
  /** The CPU time that workerd has used, over all its threads. */
  cpuMs(): number;
  residentMb(): number;
  inspectorUrl(worker: string): Promise<string>;
  close(): Promise<void>;
}

const HEADERS = { host: "example.com", accept: "text/html,*/*", "accept-encoding": "br, gzip" };

function statOf(pid: string): string {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8");
  } catch {
    // The process has ended since it was listed.
    return "";
  }
}

function workerdPid(): string {
  const isOurs = new RegExp(`\\(workerd\\) [^Z] ${process.pid} `);
  const pid = readdirSync("/proc").find((name) => /^\d+$/.test(name) && isOurs.test(statOf(name)));
  if (!pid) throw new Error("workerd's process was not found.");
  return pid;
}

export async function startRig(
  handle: http.RequestListener,
  scripts: Record<string, string>,
  { inspect = false, routes }: { inspect?: boolean; routes?: RouteSettings[] } = {},
): Promise<Rig> {
  if (!existsSync("/proc/self/schedstat"))
    throw new Error("The benchmark reads CPU time from /proc, so it needs Linux.");
  const origin = http.createServer({ keepAliveTimeout: 600_000, maxHeaderSize: 65_536 }, handle);
  await once(origin.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${(origin.address() as AddressInfo).port}`;
  // An external binding and direct sockets keep Miniflare's own Workers out of the figures.
  const miniflare = await startWorkerd({
    handleStructuredLogs: () => undefined,
    ...(inspect && { inspectorPort: 0 }),
    workers: Object.entries(scripts).map(([name, script]) => ({
      name,
      script,
      modules: true,
      ...COMPATIBILITY,
      bindings: { CANONICAL: JSON.parse(JSON.stringify({ site: "https://example.com", routes })) },
      serviceBindings: { ORIGIN: { external: { address, http: {} } } },
      unsafeDirectSockets: [{ port: 0 }],
    })),
  });
  const ports = new Map<string, string>();
  for (const name of Object.keys(scripts)) ports.set(name, (await miniflare.unsafeGetDirectURL(name)).port);
  const agent = new http.Agent({ keepAlive: true, timeout: 3000 });
  const pid = workerdPid();

  return {
    get: (worker, path, onChunk) =>
      new Promise((resolve) => {
        const began = performance.now();
        const fetched: Fetched = { ok: false, bytes: 0, firstByteMs: 0 };
        const options = { host: "127.0.0.1", port: ports.get(worker), path, agent, headers: HEADERS };
        const request = http.get(options, (response) => {
          response.on("data", (chunk: Buffer) => {
            fetched.firstByteMs ||= performance.now() - began;
            fetched.bytes += chunk.length;
            onChunk?.(response, chunk.length);
          });
          response.on("error", () => undefined);
          response.on("close", () =>
            resolve({ ...fetched, ok: response.complete && response.statusCode === 200 }),
          );
        });
        request.on("error", () => resolve(fetched));
      }),
    cpuMs: () =>
      readdirSync(`/proc/${pid}/task`).reduce(
        (sum, task) =>
          sum + Number.parseInt(readFileSync(`/proc/${pid}/task/${task}/schedstat`, "utf8"), 10) / 1e6,
        0,
      ),
    residentMb: () => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024,
    inspectorUrl: async (worker) => new URL(`/core:user:${worker}`, await miniflare.getInspectorURL()).href,
    async close() {
      agent.destroy();
      await miniflare.dispose();
      origin.closeAllConnections();
      origin.close();
    },
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

export function printTable(title: string, rows: readonly (readonly (string | number)[])[]): void {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? cell.toFixed(2) : cell)));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  console.log(`\n${title}`);
  for (const row of cells) {
    console.log(
      row.map((cell, at) => (at === 0 ? cell.padEnd(widthOf(at)) : cell.padStart(widthOf(at)))).join("  "),
    );
  }
}

/** Writes no faster than the other side reads. */
export async function write(response: http.ServerResponse, chunk: Buffer): Promise<void> {
  if (!response.write(chunk)) await once(response, "drain");
}
