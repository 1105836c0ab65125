/** Audits a real site, Apache's manual, beside the link checker linkinator, and again from the archive. */
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../scripts/bundle.ts";
import { auditCommand, type Cost, type Site, withSite } from "./process-cost.ts";
import { printTable } from "./rig.ts";

/** Where Debian's `apache2-doc` puts the folder `manual`. */
const DOCS = "/usr/share/doc/apache2-doc";
const LINKINATOR = `${ROOT}node_modules/linkinator/build/src/cli.js`;
/** Well above the manual's 2,700 pages. */
const MAX_PAGES = 10_000;
/** The most CPU that an audit may take, as a share of linkinator's. */
const MAX_CPU_SHARE = 0.85;

const serveManual: RequestListener = async ({ url = "" }, response) => {
  const path = new URL(url, "http://localhost").pathname.replace(/\/$/, "/index.html");
  const body = await readFile(join(DOCS, path)).catch(() => undefined);
  const type = path.endsWith(".html") ? "text/html" : "application/octet-stream";
  response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
};

async function measureAll({ origin, measure }: Site, archive: string): Promise<boolean> {
  const start = `${origin}/manual/`;
  const audit = auditCommand(start, MAX_PAGES);
  const onlyThisSite = ["--skip", `^(?!${origin}/)`];
  const baseline = await measure([LINKINATOR, start, "--recurse", "--format", "json", ...onlyThisSite]);
  const plain = await measure(audit);
  const first = await measure([...audit, "--archive", archive]);
  const second = await measure([...audit, "--archive", archive]);

  const shareOf = ({ cpuSeconds }: Cost): number => cpuSeconds / baseline.cost.cpuSeconds;
  const runs = { linkinator: baseline, audit: plain, "audit --archive": first, "the same again": second };
  printTable("Apache's manual", [
    ["", "requests", "seconds", "CPU seconds", "peak MB", "share of linkinator's CPU"],
    ...Object.entries(runs).map(([name, { cost }]) => {
      return [name, String(cost.requests), cost.seconds, cost.cpuSeconds, cost.megabytes, shareOf(cost)];
    }),
  ]);
  const findingsOf = ({ output }: { output: string }): string => JSON.stringify(JSON.parse(output).findings);
  const isReplayed = second.cost.requests === 0 && findingsOf(second) === findingsOf(first);
  if (!isReplayed) console.log("The run from the archive made requests, or had other findings.");
  return isReplayed && shareOf(plain.cost) <= MAX_CPU_SHARE;
}

/** Returns whether the audit kept within its share of CPU, and the archive gave the same findings with no request. */
export async function measureManual(): Promise<boolean> {
  if (!existsSync(join(DOCS, "manual"))) {
    console.log(`\nApache's manual was not measured, as it is not in ${DOCS}. Install apache2-doc.`);
    return true;
  }
  const folder = mkdtempSync(join(tmpdir(), "edge-canonical-"));
  try {
    return await withSite(serveManual, (site) => measureAll(site, join(folder, "manual.warc.gz")));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
