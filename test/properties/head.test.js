import * as fc from "fast-check";
import { expect, test } from "vitest";
import { HeadScanner } from "../../src/head/scanner.ts";
import { chunkSizes, documents, expectTaggedOrUntouched } from "../support/generated-pages.js";
import { reply, trickle } from "../support/http.js";
import { runs } from "../support/runs.js";
import { SITE, useSite } from "../support/worker.js";

const site = useSite({ worker: {} });
const types = fc
  .constantFrom("", "; charset=utf-8", "; charset=Shift_JIS", "; charset=windows-1252", "; charset=utf8mb4")
  .map((charset) => ({ "content-type": `text/html${charset}` }));

test("any document gets exactly one canonical, or a header, and is otherwise the same", async () => {
  await fc.assert(
    fc.asyncProperty(documents, types, async (document, headers) => {
      site.origin.handle = reply(document, headers);
      expectTaggedOrUntouched(document, await site.worker.send("/a"), `${SITE}/a`);
    }),
    runs(1000),
  );
});

test("how a document is cut into chunks changes no byte of the answer", async () => {
  await fc.assert(
    fc.asyncProperty(documents, types, chunkSizes, async (document, headers, sizes) => {
      site.origin.handle = trickle(document, sizes, headers);
      const cut = await site.worker.send("/a");
      expectTaggedOrUntouched(document, cut, `${SITE}/a`);
      site.origin.handle = reply(document, headers);
      expect((await site.worker.send("/a")).text).toBe(cut.text);
    }),
    runs(150),
  );
});

test("the scanner finds the same byte by byte as in one go, in markup and in noise", async () => {
  const pieces =
    "< > / ! - -- = \" ' & #32 ; script title head body link template noscript rel canonical".split(" ");
  const noise = fc
    .string({ unit: fc.constantFrom(...pieces, " "), maxLength: 40 })
    .map((text) => `<head>${text}`);
  const scan = (bytes, step, xml) => {
    const scanner = new HeadScanner(xml);
    for (let end = step; end < bytes.length + step; end += step) scanner.scan(bytes.subarray(0, end));
    scanner.finish(bytes);
    return [scanner.places, scanner.tags];
  };
  await fc.assert(
    fc.property(fc.oneof(documents, noise), fc.boolean(), (document, xml) => {
      const bytes = new Uint8Array(Buffer.from(document, "latin1"));
      expect(scan(bytes, 1, xml)).toEqual(scan(bytes, bytes.length || 1, xml));
    }),
    runs(3000),
  );
});
