/** Writes src/sync/minified.ts from src/sync/browser/. Kept as a string, the script is safe from users' bundlers. */
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const FOLDER = new URL("../src/sync/", import.meta.url);
/**
 * Properties of the script's own objects. Shortening them saves about 400 bytes, and a minifier does
 * that only when told to. A name that is missing here costs only bytes. But a listed name is changed
 * on every object, so never list one that the DOM or `ScriptOptions` has, such as `name` or `status`.
 */
const PRIVATE_PROPERTIES = [
  "handBack",
  "impose",
  "isRequired",
  "isShown",
  "nameAttribute",
  "noteAddress",
  "noteChanges",
  "owner",
  "ownUrl",
  "selector",
  "takeChanged",
  "urlAttribute",
];

export async function minifiedScript(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("browser/main.ts", FOLDER))],
    bundle: true,
    format: "iife",
    minify: true,
    mangleProps: new RegExp(`^(?:${PRIVATE_PROPERTIES.join("|")})$`),
    target: "es2021",
    // With the project's tsconfig, esbuild adds a "use strict" that the script does not need.
    tsconfigRaw: {},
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
