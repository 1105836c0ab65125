/** `no_transform = "rewrite"`: the edge will not compress such a page, so the Worker keeps its compression. */
import { brotliCompressSync, brotliDecompressSync, gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { HTML, page, reply } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const site = useSite({ worker: { no_transform: "rewrite" } });
const SENT = { ...HTML, "cache-control": "private, no-transform", etag: '"1"' };
const ASKED = { "accept-encoding": "gzip, br" };
const CODINGS = { gzip: [gzipSync, gunzipSync], br: [brotliCompressSync, brotliDecompressSync] };

test.each(Object.keys(CODINGS))("a page that came as %s is tagged, and goes out that way", async (coding) => {
  const [compress, decompress] = CODINGS[coding];
  for (const content of ["x", "x".repeat(300_000)]) {
    site.origin.handle = reply(compress(page("", content)), { ...SENT, "content-encoding": coding });
    const { body, headers, complete } = await site.worker.send("/a", { headers: ASKED });
    expect(String(decompress(body)) === page(`<link rel="canonical" href="${SITE}/a"/>`, content)).toBe(true);
    expect([complete, headers.link, headers["cache-control"]]).toEqual([
      true,
      undefined,
      SENT["cache-control"],
    ]);
    const head = await site.worker.send("/a", { method: "HEAD", headers: ASKED });
    for (const seen of [headers, head.headers])
      expect(seen).toMatchObject({ "content-encoding": coding, etag: expect.stringMatching(/^W\/"ec\./) });
  }
});

test.each([{}, { "content-encoding": "utf-8" }])(
  "a page that came uncompressed stays so: %j",
  async (coding) => {
    site.origin.handle = reply(page(), { ...SENT, ...coding });
    const { text, headers } = await site.worker.send("/a", { headers: ASKED });
    expect([text, headers["content-encoding"]]).toEqual([
      page(`<link rel="canonical" href="${SITE}/a"/>`),
      undefined,
    ]);
  },
);
