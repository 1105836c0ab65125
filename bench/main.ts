/**
 * `npm run bench -- [FOLDER] [--only speed|first|start-up|growth|memory|crawl|manual|logs|render]
 * [--crawl-pages N] [--render-seconds N]`.
 * docs/contributing/performance.md has the method.
 */
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { writeStandalone } from "../scripts/bundle.ts";
import { workerScript } from "../src/cli/workerd/local-worker.ts";
import { measureCrawl } from "./crawl.ts";
import { measureFirstPage } from "./first-page.ts";
import { measureGrowth } from "./growth.ts";
import { measureLogs } from "./logs.ts";
import { measureManual } from "./manual.ts";
import { measureMemory } from "./memory.ts";
import { loadPages } from "./pages.ts";
import { measureRender } from "./render.ts";
import { measureSpeed } from "./speed.ts";
import { measureStartUp } from "./start-up.ts";

async function main(): Promise<boolean> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: "string" },
      "crawl-pages": { type: "string", default: "100000" },
      "render-seconds": { type: "string", default: "100" },
    },
  });
  const pages = loadPages(positionals[0]);
  await writeStandalone();
  const product = await workerScript();
  const parts: Record<string, () => Promise<boolean>> = {
    speed: () => measureSpeed(pages, product),
    first: () => measureFirstPage(product),
    "start-up": measureStartUp,
    growth: () => measureGrowth(product),
    memory: () => measureMemory(product),
    crawl: () => measureCrawl(Number(values["crawl-pages"])),
    manual: measureManual,
    logs: measureLogs,
    render: () => measureRender(Number(values["render-seconds"])),
  };
  const chosen = Object.entries(parts).filter(([name]) => name === (values.only ?? name));
  if (chosen.length === 0)
    throw new Error(
      `--only ${values.only} is not a part of the benchmark. Use ${Object.keys(parts).join(", ")}.`,
    );
  const meanKb = pages.reduce((sum, page) => sum + page.length, 0) / pages.length / 1024;
  console.log(`${pages.length} pages (${positionals[0] ?? "generated"}), mean ${meanKb.toFixed(0)} KB`);
  console.log(`${cpus().length} cores, ${cpus()[0]?.model}, Node ${process.version}`);
  let met = true;
  for (const [, measure] of chosen) met = (await measure()) && met;
  return met;
}

try {
  process.exitCode = (await main()) ? 0 : 1;
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
