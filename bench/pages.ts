/** The pages that the benchmark serves: a folder's, or generated ones. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

const SMALLEST = 20 * 1024;

function filler(length: number, seed: number, wrap: (word: string) => string): string {
  let text = "";
  for (let state = seed + 1; text.length < length; state = (state * 48_271) % 2_147_483_647) {
    text += wrap((state % 4000).toString(36));
  }
  return text;
}

export function generatePage(headBytes: number, bodyBytes: number, seed = 0): Buffer {
  const tags = filler(
    Math.min(headBytes / 2, 3000),
    seed,
    (word) => `<meta name="${word}" content="About ${word}">\n`,
  );
  const script = filler(headBytes - tags.length, seed, (word) => `if (a < _${word}) track("${word}");\n`);
  const body = filler(
    bodyBytes,
    seed,
    (word) => `<p class="c">Text on <a href="/${word}">${word}</a> and so on.</p>\n`,
  );
  return Buffer.from(
    `<!doctype html><html><head><meta charset="utf-8"><title>Page</title>${tags}<link rel="canonical" href="/old">` +
      `<meta property="og:url" content="/old"><script>${script}</script></head><body>${body}</body></html>`,
  );
}

/** The folder's `.html` and `.html.gz` files over 20 KB. */
export function loadPages(folder: string | undefined): Buffer[] {
  if (folder === undefined) {
    return Array.from({ length: 24 }, (_, index) =>
      generatePage(2000 * 1.22 ** index, 30_000 + 18_000 * index, index),
    );
  }
  const pages = readdirSync(folder)
    .filter((file) => /\.html(\.gz)?$/.test(file))
    .map((file) =>
      file.endsWith(".gz") ? gunzipSync(readFileSync(join(folder, file))) : readFileSync(join(folder, file)),
    )
    .filter((page) => page.length > SMALLEST);
  if (pages.length === 0) throw new Error(`${folder} has no .html or .html.gz file over 20 KB.`);
  return pages;
}
