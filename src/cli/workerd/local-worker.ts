/** Runs Workers on local workerd, through Miniflare 4 or 5. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Library from "miniflare";
import { CannotRun } from "../io/cannot-run.ts";

/** Old enough for the wrangler that Node 20 installs. */
export const COMPATIBILITY = { compatibilityDate: "2026-04-01" };

/** The Worker with all that it imports, as the build wrote it. */
export function workerScript(): Promise<string> {
  return readFile(new URL("../../../dist/standalone.js", import.meta.url), "utf8");
}

/** The path of a file of the user's own wrangler, or of ours in a checkout. */
export function findInWrangler(file: string): string {
  for (const from of [join(process.cwd(), "package.json"), import.meta.url]) {
    try {
      return createRequire(createRequire(from).resolve("wrangler/package.json")).resolve(file);
    } catch {
      // Try the next place. If none works, the error below is thrown.
    }
  }
  throw new CannotRun(
    "This needs wrangler, which is not installed here. Run: npm install --save-dev wrangler",
  );
}

async function loadMiniflare(): Promise<Pick<typeof Library, "Miniflare"> & Partial<typeof Library>> {
  const file = findInWrangler("miniflare");
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    throw new CannotRun(
      `The installed wrangler does not load on Node ${process.versions.node} (${(error as Error).message}). Use Node 22 or later, or run: npm install --save-dev wrangler@4.86`,
    );
  }
}

/** Takes Miniflare 4's options, which Miniflare 5 can convert. */
export async function startWorkerd(options: Library.V4MiniflareOptions): Promise<Library.Miniflare> {
  const library = await loadMiniflare();
  // With `cf: false`, nothing is downloaded.
  const all = { cf: false, host: "127.0.0.1", port: 0, ...options };
  const forVersion4 = { ...all, defaultPersistRoot: options.resourcePersistencePath };
  const converted =
    library.convertV4MiniflareOptions?.(all) ?? (forVersion4 as unknown as Library.MiniflareOptions);
  const miniflare = new library.Miniflare(converted);
  try {
    await miniflare.ready;
    return miniflare;
  } catch (error) {
    await miniflare.dispose().catch(() => undefined);
    throw new CannotRun(`workerd did not start: ${(error as Error).message}`);
  }
}
