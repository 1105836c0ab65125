/** Bundles a Worker as wrangler would. */
import { mkdir, rename, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** `source` is a module's text, whose imports start at the project's root. */
export async function bundle(source: string, minify = true): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: ROOT, loader: "ts" },
    bundle: true,
    format: "esm",
    target: "es2024",
    conditions: ["workerd", "worker"],
    external: ["cloudflare:*"],
    minify,
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}

/** Writes the Worker that the demo, the tests and `audit --preview` run. A reader never sees half of it. */
export async function writeStandalone(): Promise<void> {
  const path = `${ROOT}dist/standalone.js`;
  await mkdir(`${ROOT}dist`, { recursive: true });
  await writeFile(`${path}.${process.pid}`, await bundle('export { default } from "./src/index.ts";'));
  await rename(`${path}.${process.pid}`, path);
}
