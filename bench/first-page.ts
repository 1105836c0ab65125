/** CPU of an isolate's first page, which pays for V8's first pass over the code. The Free plan allows 10 ms. */
import type { RequestListener } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { snippet } from "./baselines.ts";
import { generatePage } from "./pages.ts";
import { median, printTable, startRig } from "./rig.ts";
import { routesOf } from "./routes.ts";

const ISOLATES = 30;
const BOUND = 1.6;
/** Long enough for the start-up's work on other threads to end. */
const SETTLE_MS = 100;

const PAGE = generatePage(17_000, 100_000);
const origin: RequestListener = (_, response) =>
  response
    .writeHead(200, { "content-type": "text/html; charset=utf-8", "content-length": PAGE.length })
    .end(PAGE);

interface CpuMs {
  /** All that workerd used before the request, its own start included. */
  startUp: number;
  page: number;
}

/** In a workerd of its own, so that nothing has been compiled before. */
async function firstPageOf(script: string): Promise<CpuMs> {
  const rig = await startRig(origin, { worker: script }, { routes: routesOf(70) });
  try {
    await sleep(SETTLE_MS);
    const startUp = rig.cpuMs();
    if (!(await rig.get("worker", "/old/7/7?utm_source=x&b=2&a=1")).ok)
      throw new Error("A first page failed.");
    return { startUp, page: rig.cpuMs() - startUp };
  } finally {
    await rig.close();
  }
}

/** Returns whether the ratio met its bound. */
export async function measureFirstPage(product: string): Promise<boolean> {
  const usual: CpuMs[] = [];
  const ours: CpuMs[] = [];
  for (let turn = 0; turn < ISOLATES; turn++) {
    usual.push(await firstPageOf(snippet(false)));
    ours.push(await firstPageOf(product));
  }
  const middle = (samples: CpuMs[], figure: keyof CpuMs): number => median(samples.map((one) => one[figure]));
  const [usualMs, oursMs] = [middle(usual, "page"), middle(ours, "page")];
  const ratio = oursMs / usualMs;
  printTable(`First page of an isolate, 70 routes, median of ${ISOLATES} isolates each`, [
    ["", "usual snippet, ms", "product, ms", "ratio", "must", "aim", ""],
    ["CPU", usualMs, oursMs, ratio, BOUND, 1, ratio <= BOUND ? "" : "MISSED"],
  ]);
  const added = middle(ours, "startUp") - middle(usual, "startUp");
  console.log(`Start-up takes ${added.toFixed(0)} ms of CPU more than the snippet's.`);
  return ratio <= BOUND;
}
