/** The environment that wrangler takes when it is given no `--env`. */
import { readFileSync } from "node:fs";
import dotenv from "dotenv";

/** In the current folder, wherever the configuration is. The later file wins. */
const ENV_FILES = [".env", ".env.local"];
/** `$NAME`, `${NAME}` and `${NAME:-default}`. */
const REFERENCE = /\$\{(\w+)(?::?-([^{}]*))?\}|\$(\w+)/g;

function readEnvFile(file: string): Record<string, string> {
  try {
    return dotenv.parse(new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(file)));
  } catch {
    // Wrangler too goes on without a file that is missing, unreadable or not UTF-8.
    return {};
  }
}

export function cloudflareEnv(): string | undefined {
  const values: Record<string, string> = Object.assign({}, ...ENV_FILES.map(readEnvFile));
  for (const [key, written] of Object.entries(values)) {
    values[key] = written.replace(
      REFERENCE,
      (_, braced?: string, fallback = "", bare = "") =>
        process.env[braced ?? bare] || values[braced ?? bare] || fallback,
    );
  }
  return process.env.CLOUDFLARE_ENV || values.CLOUDFLARE_ENV || undefined;
}
