/** Some builds write a wrangler file of their own. Wrangler then deploys that one, and not the project's. */
import { basename, dirname, join, resolve } from "node:path";
import type { Project, Table } from "./environment.ts";
import { readJsonTable } from "./manifest.ts";
import { WRANGLER_FILES } from "./project.ts";

/** The build names its file in here. */
export const REDIRECT_FILE = ".wrangler/deploy/config.json";

/** Whether wrangler finds this file without `--config`. */
export function isDefaultFile(file: string): boolean {
  return WRANGLER_FILES.includes(basename(file));
}

/** The file of the last build, if there is one. The paths in `table` start at `folder`. */
export function generatedConfig({ file }: Project): { folder: string; table: Table } | undefined {
  const redirect = join(dirname(file), REDIRECT_FILE);
  const { configPath } = readJsonTable(redirect);
  if (typeof configPath !== "string" || !isDefaultFile(file)) return undefined;
  const generated = resolve(dirname(redirect), configPath);
  return { folder: dirname(generated), table: readJsonTable(generated) };
}
