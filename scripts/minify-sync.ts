/** Writes src/sync/minified.ts from src/sync/browser/. Kept as a string, the script is safe from users' bundlers. */
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const FOLDER = new URL("../src/sync/", import.meta.url);
/** A minifier shortens no property unless it is told to. These never leave the script. */
const PRIVATE_PROPERTIES =
  /^(?:selector|status|nameAttribute|urlAttribute|isRequired|ownUrl|noteChanges|takeChanged|impose|handBack|noteAddress|isShown|wasLeft)$/;

export async function minifiedScript(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("browser/main.ts", FOLDER))],
    bundle: true,
    format: "iife",
    minify: true,
    mangleProps: PRIVATE_PROPERTIES,
    target: "es2021",
    write: false,
  });
  return outputFiles.map(({ text }) => text.trim()).join("");
}

if (import.meta.main) {
  const script = await minifiedScript();
  const hash = createHash("sha256").update(script).digest("base64");
  const lines = [
    "/** Written by `npm run sync-script`. The source to read and edit is in browser/. */",
    "export const SCRIPT: string =",
    `  '${script.replace(/[\\']/g, "\\$&")}';`,
    "",
    "/** As a Content-Security-Policy lists it. */",
    `export const SCRIPT_HASH: string = "'sha256-${hash}'";`,
  ];
  await writeFile(new URL("minified.ts", FOLDER), `${lines.join("\n")}\n`);
  console.log(`${script.length} bytes, sha256-${hash}`);
}
