/** Runs the CLI as users do: a process of its own, in a scratch folder. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A folder with these files, which is removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "edge-canonical-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function run(command, args, { cwd, input = "", env, onStart } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => child.kill());
  child.stdin.on("error", () => {}).end(input);
  onStart?.(child);
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { code, stdout, stderr };
}

export async function cli(cwd, args, options) {
  const result = await run(process.execPath, [join(ROOT, "src/cli/main.ts"), ...args], { cwd, ...options });
  expect(result.stderr).not.toMatch(/^\s+at |Unexpected failure/m);
  return { ...result, json: args.includes("--json") ? JSON.parse(result.stdout) : undefined };
}

/** A wrangler.toml with these lines under [vars.CANONICAL]. */
export function wranglerToml(settings = "", top = "") {
  return `name = "test"\nmain = "index.js"\ncompatibility_date = "2026-04-01"\n${top}\n[vars.CANONICAL]\nsite = "https://example.com"\n${settings}\n`;
}
