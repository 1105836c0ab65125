/** CPU of an isolate's start-up, by the number of routes and hosts. Cloudflare refuses a Worker that takes over 1 s. */
import { bundle } from "../scripts/bundle.ts";
import type { Settings } from "../src/settings/settings.ts";
import { PASS_THROUGH } from "./baselines.ts";
import { median, printTable, startRig } from "./rig.ts";
import { routesOf } from "./routes.ts";

const ISOLATES = 5;
const SIZES = [
  { routes: 0, hosts: 0 },
  { routes: 2000, hosts: 0 },
  { routes: 2000, hosts: 20 },
  { routes: 10_000, hosts: 0 },
  { routes: 10_000, hosts: 20 },
  { routes: 20_000, hosts: 0 },
];
/** For 2,000 routes with 20 hosts, against none. Compiling the routes for each host would take 5 times as long. */
const BOUND = 1.5;

function workerWith(routes: number, hosts: number): Promise<string> {
  const names = Array.from({ length: hosts }, (_, index) => `host-${index}.example.com`);
  const settings: Settings = {
    site: "https://example.com",
    routes: routesOf(routes),
    hosts: Object.fromEntries(names.map((name) => [name, { site: `https://${name}` }])),
  };
  return bundle(`import { createWorker } from "./src/index.ts";
    export default createWorker(${JSON.stringify(settings)});`);
}

/** All that workerd has used when it is ready, its own start included. */
async function startUpMs(script: string): Promise<number> {
  const samples: number[] = [];
  for (let turn = 0; turn < ISOLATES; turn++) {
    const rig = await startRig((_, response) => response.end(), { worker: script });
    samples.push(rig.cpuMs());
    await rig.close();
  }
  return median(samples);
}

/** Returns whether the ratio met its bound. */
export async function measureStartUp(): Promise<boolean> {
  const emptyMs = await startUpMs(PASS_THROUGH);
  const measured = [];
  for (const size of SIZES)
    measured.push({ ...size, ms: (await startUpMs(await workerWith(size.routes, size.hosts))) - emptyMs });
  printTable(`Start-up beyond an empty Worker's, median of ${ISOLATES} isolates each`, [
    ["routes", "hosts", "CPU ms"],
    ...measured.map(({ routes, hosts, ms }) => [`${routes}`, `${hosts}`, ms]),
  ]);
  const [alone = 0, shared = Number.NaN] = measured
    .filter(({ routes }) => routes === 2000)
    .map(({ ms }) => ms);
  const ratio = shared / alone;
  const verdict = ratio <= BOUND ? "" : " MISSED";
  console.log(`2,000 routes, 20 hosts against none: ${ratio.toFixed(2)} (must: ${BOUND})${verdict}`);
  return ratio <= BOUND;
}
