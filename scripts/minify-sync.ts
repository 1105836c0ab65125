/** Writes src/sync/minified.ts from in-browser.js. Kept as a string, the script is safe from users' bundlers. */
import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { transform } from "esbuild";

const FOLDER = new URL("../src/sync/", import.meta.url);

export async function minifiedScript(): Promise<string> {
  const source = await readFile(new URL("in-browser.js", FOLDER), "utf8");
  // Declarations of one kind merge into one.
  const { code } = await transform(source.replace(/\bconst /g, "let "), {
    minify: true,
    target: "es2021",
  });
  return code.trim();
}

if (import.meta.main) {
  const script = await minifiedScript();
  const hash = createHash("sha256").update(script).digest("base64");
  const lines = [
    "/** Written by scripts/minify-sync.ts from in-browser.js, which is the one to read and edit. */",
    "// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the string is a program",
    "export const SCRIPT: string =",
    `  '${script.replace(/[\\']/g, "\\$&")}';`,
    "",
    "/** As a Content-Security-Policy lists it. */",
    `export const SCRIPT_HASH: string = "'sha256-${hash}'";`,
  ];
  await writeFile(new URL("minified.ts", FOLDER), `${lines.join("\n")}\n`);
  console.log(`${script.length} bytes, sha256-${hash}`);
}
