/** Shows that memory does not grow with the body. */
import { once } from "node:events";
import type { IncomingMessage, RequestListener } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { PASS_THROUGH } from "./baselines.ts";
import { generatePage } from "./pages.ts";
import { printTable, type Rig, startRig, write } from "./rig.ts";

const MB = 1024 * 1024;

interface Load {
  name: string;
  headBytes: number;
  bodyMb: number;
  readers: number;
}

const LOADS: Load[] = [
  { name: "a 20 MB page to a slow reader", headBytes: 64_000, bodyMb: 20, readers: 1 },
  { name: "a 200 MB page to a slow reader", headBytes: 64_000, bodyMb: 200, readers: 1 },
  { name: "100 pages of 8 MB in flight, heads of 64 KB", headBytes: 64_000, bodyMb: 8, readers: 100 },
  { name: "100 pages of 8 MB in flight, heads of 500 KB", headBytes: 500_000, bodyMb: 8, readers: 100 },
  { name: "100 pages of 8 MB in flight, heads of 1 MB", headBytes: 1_000_000, bodyMb: 8, readers: 100 },
];

function originFor({ headBytes, bodyMb }: Load): RequestListener {
  const start = generatePage(headBytes, 1000);
  const piece = Buffer.alloc(MB / 16, "<p>text");
  return async ({ url }, response) => {
    await write(response.writeHead(200, { "content-type": "text/html" }), start);
    for (let sent = 0; url === "/long" && sent < bodyMb * MB; sent += piece.length)
      await write(response, piece);
    response.end();
  };
}

/** Pauses after each megabyte. */
async function readSlowly(rig: Rig, pauseMs: number): Promise<void> {
  let sincePause = MB;
  const slowly = (response: IncomingMessage, bytes: number): void => {
    sincePause += bytes;
    if (sincePause < MB) return;
    sincePause = 0;
    response.pause();
    setTimeout(() => response.resume(), pauseMs);
  };
  if (!(await rig.get("worker", "/long", slowly)).ok) throw new Error("A long page failed.");
}

/** The isolate's heap and buffers, garbage included, as its inspector reports them. */
async function isolateMb(inspector: WebSocket): Promise<number> {
  inspector.send(JSON.stringify({ id: 1, method: "Runtime.getHeapUsage" }));
  const [{ data }] = (await once(inspector, "message")) as [MessageEvent];
  const { result } = JSON.parse(data) as {
    result: Record<"usedSize" | "embedderHeapUsedSize" | "backingStorageSize", number>;
  };
  return (result.usedSize + result.embedderHeapUsedSize + result.backingStorageSize) / MB;
}

/** In a fresh workerd: the isolate's peak, and how far the whole process rose. */
async function peaksFor(script: string, load: Load): Promise<{ isolate: number; process: number }> {
  const rig = await startRig(originFor(load), { worker: script }, { inspect: true });
  const inspector = new WebSocket(await rig.inspectorUrl("worker"));
  try {
    await once(inspector, "open");
    await rig.get("worker", "/short");
    const before = rig.residentMb();
    const peaks = { isolate: 0, process: 0 };
    const readers = Promise.all(
      Array.from({ length: load.readers }, () => readSlowly(rig, load.readers > 1 ? 500 : 25)),
    );
    do {
      peaks.isolate = Math.max(peaks.isolate, await isolateMb(inspector));
      peaks.process = Math.max(peaks.process, rig.residentMb() - before);
    } while (!(await Promise.race([readers, sleep(10)])));
    return peaks;
  } finally {
    inspector.close();
    await rig.close();
  }
}

/** Returns whether the isolate stayed below its limit. */
export async function measureMemory(product: string): Promise<boolean> {
  const rows: [string, number, number, number][] = [];
  for (const load of LOADS) {
    const ours = await peaksFor(product, load);
    rows.push([load.name, ours.isolate, ours.process, (await peaksFor(PASS_THROUGH, load)).process]);
  }
  printTable("Peak memory in MB (an isolate may use 128)", [
    ["", "isolate", "rise of the process", "that under pass-through"],
    ...rows,
  ]);
  return rows.every(([, isolate]) => isolate < 128);
}
