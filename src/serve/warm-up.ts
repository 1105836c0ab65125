/**
 * Runs the pure code once, on a made-up page. Start-up has a CPU budget of its own, so this takes the
 * compiling of that code out of the first visitor's request, which on the Free plan has 10 ms in all.
 */
import { choose } from "../choose/choose.ts";
import { subjectOf } from "../choose/subject.ts";
import { encodeValue, encodingOf } from "../head/encoding.ts";
import { HeadScanner } from "../head/scanner.ts";
import { applySplices } from "../head/splice.ts";
import { mediaOf } from "../http/media.ts";
import type { Compiled } from "../settings/compile.ts";
import { readSignals } from "./signals.ts";

const PAGE = `<!doctype html><html><head><!-- a --><meta charset="utf-8"><title>a</title><script>a<b</script>
<link rel="canonical" href="/a"><meta property="og:url" content="/a"><meta name=robots content=all></head><body>`;

export function warmUp({ configs }: Compiled): void {
  if (!configs) return;
  try {
    const headers = new Headers({ "content-type": "text/html; charset=utf-8", link: "</a>; rel=canonical" });
    const bytes = new TextEncoder().encode(PAGE);
    const scanner = new HeadScanner(false);
    scanner.scan(bytes);
    const signals = readSignals(
      headers,
      scanner.tags,
      encodingOf(bytes, mediaOf(headers).charset, scanner.tags),
    );
    const { origin, base } = configs.main.site;
    const subject = subjectOf(configs, new URL(`${origin}${base}/a?utm_source=a&c=1&b=2`));
    const { canonical } = choose(subject, signals, undefined);
    applySplices(bytes, [{ start: 0, end: 0, text: encodeValue(canonical ?? "") }]);
  } catch {
    // An error at start-up would fail the deploy. A real page will meet the same fault, and log it.
  }
}
