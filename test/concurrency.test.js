/** No byte of one visitor's page may reach another. */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { HTML, page, read, reply, trickle } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const site = useSite({ worker: {} });
const SIZES = [100, 20_000, 70_000, 131_000, 135_000, 300_000, 900_000];
const digest = (text) => createHash("sha1").update(text).digest("hex");

/** Every fifth is noindex, and so goes out untouched. */
function pageOf(n, tagged) {
  const filler = (size) => `${n} `.repeat(size / 4);
  const link = tagged ? `<link rel="canonical" href="${SITE}/${n}"/>` : "";
  const head = `<style>${filler(SIZES[n % 6])}</style>${n % 5 ? link : "<meta name=robots content=noindex>"}`;
  return page(head, filler(SIZES[n % SIZES.length]));
}

test("visitors who read at once, slowly, or leave, each get their own page", async () => {
  site.origin.handle = (request, response) => {
    const n = Number(request.url.slice(1));
    const text = pageOf(n, false);
    const ways = [
      () => reply(text),
      () => trickle(text, [30_000, 90_000]),
      () => reply(gzipSync(text), { ...HTML, "content-encoding": "gzip" }),
    ];
    ways[n % 3]()(request, response);
  };
  const visitor = async (first) => {
    for (let n = first; n < 420; n += 20) {
      const response = await site.worker.open(`/${n}`);
      if (n % 11 === 0) {
        response.destroy();
        continue;
      }
      await sleep((n % 4) * 10);
      const { text, body, headers } = await read(response);
      const [got, wanted] = headers["content-encoding"]
        ? [body, gzipSync(pageOf(n, false))]
        : [text, pageOf(n, true)];
      expect([n, digest(got)]).toEqual([n, digest(wanted)]);
    }
  };
  await Promise.all(Array.from({ length: 20 }, (_, first) => visitor(first)));
});
