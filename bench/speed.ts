/** CPU per page, time to first byte and throughput, side by side. */
import type { RequestListener } from "node:http";
import { gzipSync } from "node:zlib";
import { bundle } from "../scripts/bundle.ts";
import { PASS_THROUGH, snippet } from "./baselines.ts";
import { generatePage } from "./pages.ts";
import { median, printTable, type Rig, startRig } from "./rig.ts";
import { routesOf } from "./routes.ts";

const WARM_UP_ROUNDS = 8;
const ROUNDS = 21;
const LOAD = { connections: 16, seconds: 2 };
const PAGE_WORKERS = ["pass-through", "usual", "tuned", "product"];

interface Sample {
  cpuMs: number;
  firstByteMs: number;
}
type Samples = Map<string, Sample[]>;

function withRoutes(count: number): Promise<string> {
  return bundle(`import { createWorker } from "./src/index.ts";
    const routes = ${JSON.stringify(routesOf(count))};
    export default createWorker({ site: "https://example.com", routes });`);
}

function originOf(pages: readonly Buffer[]): RequestListener {
  const packed = pages.map((page) => gzipSync(page));
  const small = generatePage(600, 1500);
  const asset = Buffer.alloc(30_000, "asset");
  return (request, response) => {
    const [, kind, index] = request.url?.split(/[/?]/) ?? [];
    const body = { plain: pages[Number(index)], gzip: packed[Number(index)], asset }[kind ?? ""] ?? small;
    response.writeHead(200, {
      "content-type": kind === "asset" ? "image/png" : "text/html; charset=utf-8",
      "content-length": body.length,
      etag: '"1"',
      ...(kind === "gzip" && { "content-encoding": "gzip" }),
    });
    response.end(body);
  };
}

async function sample(rig: Rig, worker: string, paths: readonly string[]): Promise<Sample> {
  const firstBytes: number[] = [];
  const before = rig.cpuMs();
  for (const path of paths) {
    const { ok, firstByteMs } = await rig.get(worker, path);
    if (!ok) throw new Error(`${worker} failed on ${path}`);
    firstBytes.push(firstByteMs);
  }
  return { cpuMs: (rig.cpuMs() - before) / paths.length, firstByteMs: median(firstBytes) };
}

/** The Workers take turns, in a rotating order, so that the machine's noise falls on all alike. */
async function compare(rig: Rig, workers: readonly string[], paths: readonly string[]): Promise<Samples> {
  const samples: Samples = new Map(workers.map((worker) => [worker, []]));
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    const turn = round % workers.length;
    for (const worker of [...workers.slice(turn), ...workers.slice(0, turn)]) {
      const measured = await sample(rig, worker, paths);
      if (round >= WARM_UP_ROUNDS) samples.get(worker)?.push(measured);
    }
  }
  return samples;
}

function middle(samples: Samples, worker: string, figure: keyof Sample): number {
  return median(samples.get(worker)?.map((one) => one[figure]) ?? []);
}

/** Of total CPU, so that a garbage collection counts although it falls in few rounds. */
function meanCpu(samples: Samples, worker: string): number {
  return (samples.get(worker) ?? []).reduce((sum, one) => sum + one.cpuMs, 0) / ROUNDS;
}

async function load(rig: Rig, worker: string, paths: readonly string[]): Promise<string[]> {
  const end = performance.now() + LOAD.seconds * 1000;
  let sent = 0;
  let errors = 0;
  const client = async (): Promise<void> => {
    while (performance.now() < end)
      if (!(await rig.get(worker, paths[sent++ % paths.length] ?? "")).ok) errors++;
  };
  await Promise.all(Array.from({ length: LOAD.connections }, client));
  return [(sent / LOAD.seconds).toFixed(0), `${errors}`];
}

/** Returns whether every ratio and limit was met. */
export async function measureSpeed(pages: readonly Buffer[], product: string): Promise<boolean> {
  const rig = await startRig(originOf(pages), {
    "pass-through": PASS_THROUGH,
    usual: snippet(false),
    tuned: snippet(true),
    product,
    few: await withRoutes(10),
    many: await withRoutes(10_000),
  });
  try {
    const pathsOf = (kind: string): string[] =>
      pages.map((_, index) => `/${kind}/${index}?utm_source=x&b=2&a=1`);
    const byOrigin: Record<string, Samples> = {};
    for (const kind of ["plain", "gzip"]) {
      const samples = await compare(rig, PAGE_WORKERS, pathsOf(kind));
      byOrigin[kind] = samples;
      const rows = [];
      for (const worker of PAGE_WORKERS) {
        const added = middle(samples, worker, "firstByteMs") - middle(samples, "pass-through", "firstByteMs");
        rows.push([worker, meanCpu(samples, worker), added, ...(await load(rig, worker, pathsOf(kind)))]);
      }
      printTable(`${kind} origin`, [
        ["", "CPU ms/page", "added ms to first byte", "pages/s", "errors"],
        ...rows,
      ]);
    }
    const assets = await compare(rig, ["pass-through", "product"], Array(400).fill("/asset/a.png"));
    const routed = ["/section-5/7", "/alias-6/7", "/old/7/7", "/p8-name", "/list/9/a?sort=up", "/no/route"];
    const routes = await compare(rig, ["few", "many"], Array(40).fill(routed).flat());
    let slowest = 0;
    for (const path of [...pathsOf("plain"), ...pathsOf("gzip")]) {
      slowest = Math.max(slowest, (await sample(rig, "product", Array(10).fill(path))).cpuMs);
    }

    const ratio = (samples: Samples = new Map(), worker: string, against: string): number =>
      meanCpu(samples, worker) / meanCpu(samples, against);
    const targets: [work: string, measured: number, must: number, aim: number | ""][] = [
      ["gzip origin, against the usual snippet", ratio(byOrigin.gzip, "product", "usual"), 0.55, 0.35],
      ["plain origin, against the usual snippet", ratio(byOrigin.plain, "product", "usual"), 1.7, 1.2],
      ["an asset, against pass-through", ratio(assets, "product", "pass-through"), 1.2, 1.05],
      ["10,000 routes against 10, small page", ratio(routes, "many", "few"), 1.1, 1],
      ["the costliest page, ms of CPU", slowest, 10, ""],
      ["the bundle, KiB gzipped", gzipSync(product).length / 1024, 48, ""],
    ];
    const rows = targets.map((row) => [...row, row[1] <= row[2] ? "" : "MISSED"]);
    printTable("Targets", [["", "measured", "must", "aim", ""], ...rows]);
    console.log(`An asset takes ${meanCpu(assets, "pass-through").toFixed(3)} ms of CPU in pass-through.`);
    return targets.every(([, measured, must]) => measured <= must);
  } finally {
    await rig.close();
  }
}
