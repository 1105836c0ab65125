/** Shows that an audit's time and memory grow no faster than the pages. */
import type { RequestListener } from "node:http";
import { auditCommand, type Cost, withSite } from "./process-cost.ts";
import { prose } from "./prose.ts";
import { printTable } from "./rig.ts";

const MENU = Array.from(
  { length: 40 },
  (_, n) => `<li><a href="/p/${n}">${prose(`menu ${n}`, 4)}</a></li>`,
).join("");
const FOOTER = prose("footer", 300);
/** 1 is linear. The rest is for noise. */
const MAX_GROWTH = 1.1;
/** The sites that are audited, some with a bound on time or memory. */
const SIZES = [
  { pages: 1000 },
  { pages: 3000 },
  { pages: 10_000, seconds: 60, megabytes: 500 },
  { pages: 100_000 },
];

/** About 10 KB: a menu and footer that are not marked as such, 500 words of its own, and a token. */
function pageOf(origin: string, number: number, pages: number): string {
  const children = [1, 2, 3, 4].map((step) => number * 4 + step).filter((child) => child < pages);
  const paragraphs = Array.from({ length: 10 }, (_, index) => `<p>${prose(`${number} ${index}`, 50)}</p>`);
  return `<!doctype html><html><head><title>Page ${number}</title><link rel="canonical" href="${origin}/p/${number}"></head>
<body><ul>${MENU}</ul><div><h1>Page ${number}</h1>${paragraphs.join("")}${children.map((child) => `<a href="/p/${child}">next</a>`).join(" ")}</div>
<div>${FOOTER} ${crypto.randomUUID()}</div></body></html>`;
}

async function auditOf(pages: number): Promise<Cost> {
  const answer: RequestListener = ({ url = "", headers }, response) => {
    const number = /^\/p\/(\d+)$/.exec(url)?.[1];
    response.writeHead(number ? 200 : 404, { "content-type": "text/html" });
    response.end(number && pageOf(`http://${headers.host}`, Number(number), pages));
  };
  const { cost, output } = await withSite(answer, ({ origin, measure }) =>
    measure(auditCommand(`${origin}/p/0`, pages * 2)),
  );
  const report = JSON.parse(output) as { pages: number; findings: unknown[] };
  if (report.pages !== pages || report.findings.length > 0) {
    throw new Error(
      `The audit of ${pages} valid pages fetched ${report.pages}, with ${report.findings.length} findings.`,
    );
  }
  return cost;
}

/** Returns whether each size kept within its bounds, and cost no more a page than the one before. */
export async function measureCrawl(maxPages: number): Promise<boolean> {
  const rows: (string | number)[][] = [];
  let isGood = true;
  let before: (Cost & { pages: number }) | undefined;
  for (const { pages, seconds, megabytes } of SIZES.filter((size) => size.pages <= maxPages)) {
    const cost = await auditOf(pages);
    const growthOf = (figure: keyof Cost): number[] =>
      before ? [cost[figure] / before[figure] / (pages / before.pages)] : [];
    const growths = [...growthOf("cpuSeconds"), ...growthOf("megabytes")];
    rows.push([`${pages} pages`, cost.seconds, cost.cpuSeconds, cost.megabytes, ...growths]);
    if (growths.some((growth) => growth > MAX_GROWTH)) isGood = false;
    if (cost.seconds >= (seconds ?? Infinity) || cost.megabytes >= (megabytes ?? Infinity)) isGood = false;
    before = { ...cost, pages };
  }
  printTable(
    "Audit of a generated site. Growth is the cost of a page, as a share of that in the row above.",
    [["", "seconds", "CPU seconds", "peak MB", "CPU growth", "memory growth"], ...rows],
  );
  return isGood;
}
