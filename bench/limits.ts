/** Shows that time is linear in the head and the URL, and that memory does not grow with the body. */
import { once } from "node:events";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { PASS_THROUGH } from "./baselines.ts";
import { generatePage } from "./pages.ts";
import { printTable, type Rig, startRig } from "./rig.ts";

const MB = 1024 * 1024;
const HTML = { "content-type": "text/html" };

/** Heads that would be quadratic for a scanner that starts a token again with each chunk. */
const HEADS: Record<string, (bytes: number) => string> = {
  tags: (bytes) => "<meta name=a content=b>".repeat(bytes / 23),
  script: (bytes) => `<script>${"a<b;".repeat(bytes / 4)}</script>`,
  attribute: (bytes) => `<link rel=icon href="${"<a>b".repeat(bytes / 4)}">`,
  comment: (bytes) => `<!--${"-> a".repeat(bytes / 4)}-->`,
};

async function write(response: ServerResponse, chunk: Buffer): Promise<void> {
  if (!response.write(chunk)) await once(response, "drain");
}

const origin: RequestListener = async (request, response) => {
  const [, kind = "", size, chunk] = request.url?.split(/[/?]/) ?? [];
  const head = HEADS[kind]?.(Number(size));
  response.writeHead(200, HTML);
  if (head) {
    const page = Buffer.from(`<!doctype html><head>${head}</head><body>x`);
    for (let at = 0; at < page.length; at += Number(chunk)) {
      await write(response, page.subarray(at, at + Number(chunk)));
      await nextTurn();
    }
  } else if (kind === "long") {
    await write(response, generatePage(Number(size), 1000));
    const piece = Buffer.alloc(MB / 16, "<p>text");
    for (let sent = 0; sent < Number(chunk) * MB; sent += piece.length) await write(response, piece);
  }
  response.end(head || kind === "long" ? "" : "<!doctype html><title>t</title>");
};

async function cpuFor(rig: Rig, path: string, times: number): Promise<number> {
  await rig.get("product", path);
  const before = rig.cpuMs();
  for (let turn = 0; turn < times; turn++)
    if (!(await rig.get("product", path)).ok) throw new Error(`${path} failed`);
  return (rig.cpuMs() - before) / times;
}

async function measureGrowth(product: string): Promise<void> {
  const rig = await startRig(origin, { product });
  const query = (length: number): string =>
    Array.from({ length: length / 8 }, (_, n) => `p${9999 - n}=1`).join("&");
  const inputs: [name: string, path: (scale: number) => string, times: number][] = [
    ...Object.keys(HEADS).flatMap((kind) =>
      [256, 65_536].map((chunk): (typeof inputs)[number] => [
        `head of ${kind}, 250 KB, in chunks of ${chunk}`,
        (scale) => `/${kind}/${250_000 * scale}/${chunk}`,
        5,
      ]),
    ),
    ["query of 2 KB", (scale) => `/small?${query(2000 * scale)}`, 200],
    ["path of 2 KB", (scale) => `/small${"/a".repeat(1000 * scale)}`, 200],
  ];
  try {
    const rows = [];
    for (const [name, path, times] of inputs) {
      const large = await cpuFor(rig, path(8), times);
      const small = await cpuFor(rig, path(1), times);
      rows.push([name, small, large, large / small]);
    }
    printTable("Growth: 8 times the input (linear is 8, quadratic 64)", [
      ["", "CPU ms", "at 8 times", "ratio"],
      ...rows,
    ]);
  } finally {
    await rig.close();
  }
}

/** How far a fresh workerd's resident memory rises while slow readers fetch `path`. */
async function memoryFor(script: string, path: string, readers: number): Promise<number> {
  const rig = await startRig(origin, { worker: script });
  try {
    await rig.get("worker", "/long/2000/1");
    const before = rig.residentMb();
    let peak = before;
    const watch = setInterval(() => {
      peak = Math.max(peak, rig.residentMb());
    }, 10);
    const read = async (): Promise<void> => {
      let sincePause = MB;
      const slowly = (response: IncomingMessage, bytes: number): void => {
        sincePause += bytes;
        if (sincePause < MB) return;
        sincePause = 0;
        response.pause();
        sleep(readers > 1 ? 500 : 25).then(() => response.resume());
      };
      if (!(await rig.get("worker", path, slowly)).ok) throw new Error(`${path} failed`);
    };
    await Promise.all(Array.from({ length: readers }, read)).finally(() => clearInterval(watch));
    return peak - before;
  } finally {
    await rig.close();
  }
}

/** Returns whether memory stayed below the isolate's limit. */
export async function measureLimits(product: string): Promise<boolean> {
  await measureGrowth(product);
  const loads: [name: string, path: string, readers: number][] = [
    ["a 20 MB page to a slow reader", "/long/64000/20", 1],
    ["a 200 MB page to a slow reader", "/long/64000/200", 1],
    ["100 pages of 8 MB in flight, heads of 64 KB", "/long/64000/8", 100],
    ["100 pages of 8 MB in flight, heads of 1 MB", "/long/1000000/8", 100],
  ];
  const rows: [string, number, number][] = [];
  for (const [name, path, readers] of loads) {
    rows.push([name, await memoryFor(PASS_THROUGH, path, readers), await memoryFor(product, path, readers)]);
  }
  printTable("Memory: rise of workerd's process in MB (an isolate may use 128)", [
    ["", "pass-through", "product"],
    ...rows,
  ]);
  return rows.every(([, , used]) => used < 128);
}
