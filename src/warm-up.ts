/**
 * Runs the code on a made-up page at start-up, which has a CPU budget of its own. Code is slow on its
 * first runs, and the first visitor's request would otherwise pay for that out of the Free plan's 10 ms.
 *
 * Nothing is fetched, and no answer depends on it. The runtime allows no stream at start-up, so requests
 * are run without a body, and the head's code is run apart from them, on bytes in memory.
 */
import { HeldBytes } from "./body/held-bytes.ts";
import type { Chunk } from "./body/source.ts";
import { encodingOf } from "./head/encoding.ts";
import { HeadScanner } from "./head/scanner.ts";
import { applySplices } from "./head/splice.ts";
import { editHead } from "./rewrite/edit-head.ts";
import { readSignals } from "./serve/signals.ts";
import type { Compiled } from "./settings/compile.ts";
import { buildWorker, type CanonicalWorker } from "./worker.ts";

/** Chosen by the benchmark. With fewer heads, the runtime may still be compiling the scanner during the first page. */
const HEADS = 100;
const REQUESTS = 20;
const CHUNK = 199;
const HEADERS = { "content-type": "text/html; charset=utf-8", etag: '"a"' };
const TAGS = `<!-- a --><meta name="description" content="a"><LINK rel=icon href='/a' async />
<script>${"a<b;".repeat(19)}</script><style>a</style>`;
const PAGE = `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>a</title>${TAGS.repeat(20)}
<link rel="canonical" href="/a"><meta property="og:url" content="/a"><meta name=robots content=all></head><body>`;

let hasRun = false;

/** It always ends in an error, because HTMLRewriter needs a stream, which start-up does not allow. */
async function rehearseHead(): Promise<void> {
  const held = new HeldBytes();
  const scanner = new HeadScanner(false);
  for (let at = 0; at < PAGE.length; at += CHUNK) {
    held.append(new TextEncoder().encode(PAGE.slice(at, at + CHUNK)) as Chunk);
    scanner.scan(held.bytes);
  }
  const head = { bytes: held.bytes, tags: scanner.tags, places: scanner.places };
  readSignals(new Headers(HEADERS), head.tags, encodingOf(head.bytes, "utf-8", head.tags));
  applySplices(head.bytes, [{ start: 0, end: 0, text: "a" }]);
  await editHead(head, { canonical: "/b", ogUrl: true, alternates: new Map(), script: "" });
}

async function rehearseRequest(worker: CanonicalWorker, url: string): Promise<void> {
  const ORIGIN = { fetch: async () => new Response(null, { headers: HEADERS }) };
  await worker.fetch(new Request(`${url}?utm_source=a&c=1&b=2`), { ORIGIN });
}

/** Once for an isolate. An error here must not fail the deploy: a real page will meet it too, and log it. */
export function warmUp(compiled: Compiled): void {
  if (hasRun || !compiled.configs || typeof HTMLRewriter === "undefined") return;
  hasRun = true;
  const { origin, base, routes } = compiled.configs.main.site;
  const worker = buildWorker(() => compiled);
  // A pattern such as `/p/:id` matches its own text, so it can serve as a path.
  const urls = Array.from({ length: REQUESTS }, (_, at) => origin + base + (routes[at]?.path ?? "/a"));
  void Promise.allSettled([
    ...urls.map((url) => rehearseRequest(worker, url)),
    ...Array.from({ length: HEADS }, rehearseHead),
  ]);
}
