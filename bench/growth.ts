/** Shows that time is linear in the head and the URL. */
import type { RequestListener } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { printTable, type Rig, startRig, write } from "./rig.ts";

const HTML = { "content-type": "text/html" };

/** Heads that would be quadratic for a scanner that starts a token again with each chunk. */
const HEADS: Record<string, (bytes: number) => string> = {
  tags: (bytes) => "<meta name=a content=b>".repeat(bytes / 23),
  script: (bytes) => `<script>${"a<b;".repeat(bytes / 4)}</script>`,
  attribute: (bytes) => `<link rel=icon href="${"<a>b".repeat(bytes / 4)}">`,
  comment: (bytes) => `<!--${"-> a".repeat(bytes / 4)}-->`,
};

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
  }
  response.end(head ? "" : "<!doctype html><title>t</title>");
};

async function cpuFor(rig: Rig, path: string, times: number): Promise<number> {
  await rig.get("product", path);
  const before = rig.cpuMs();
  for (let turn = 0; turn < times; turn++)
    if (!(await rig.get("product", path)).ok) throw new Error(`${path} failed`);
  return (rig.cpuMs() - before) / times;
}

/** Returns whether no input took over twice the time that linear growth would. */
export async function measureGrowth(product: string): Promise<boolean> {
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
    const rows: [string, number, number, number][] = [];
    for (const [name, path, times] of inputs) {
      const large = await cpuFor(rig, path(8), times);
      const small = await cpuFor(rig, path(1), times);
      rows.push([name, small, large, large / small]);
    }
    printTable("Growth: 8 times the input (linear is 8, quadratic 64)", [
      ["", "CPU ms", "at 8 times", "ratio"],
      ...rows,
    ]);
    return rows.every(([, , , ratio]) => ratio < 16);
  } finally {
    await rig.close();
  }
}
