/** The namespace on Cloudflare, through the `wrangler kv` commands and their login. */
import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import type { Loaded } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { findInWrangler } from "../workerd/local-worker.ts";
import type { Namespace } from "./store.ts";

/** Wrangler may print notices before and after its JSON, whose brackets stand at the start of a line. */
function jsonIn<Result>(output: string): Result {
  const json = /^(?:\[\]|\{\}|[[{]$.*^[\]}])$/ms.exec(output.replaceAll("\r", ""))?.[0];
  if (!json) throw new CannotRun(`wrangler printed no JSON: ${output.slice(0, 300)}`);
  return JSON.parse(json) as Result;
}

export async function openRemote({ project, environment }: Loaded): Promise<Namespace> {
  const wrangler = join(dirname(findInWrangler("wrangler/package.json")), "bin/wrangler.js");
  const folder = await mkdtemp(join(tmpdir(), "edge-canonical-"));
  const target = ["--binding", OVERRIDES_BINDING, "--remote", "--preview", "false", "--config", project.file];
  // "" names the top level. With no --env, wrangler would go by CLOUDFLARE_ENV.
  target.push("--env", environment.name ?? "");

  const run = async (...command: string[]): Promise<string> => {
    try {
      const options = { maxBuffer: 2 ** 29, env: { ...process.env, WRANGLER_LOG: "log" } };
      return (await promisify(execFile)(process.execPath, [wrangler, "kv", ...command, ...target], options))
        .stdout;
    } catch (error) {
      const { stderr, message } = error as Error & { stderr?: string };
      const cause = stripVTControlCharacters(stderr || message).trim();
      throw new CannotRun(
        `wrangler kv ${command.slice(0, 2).join(" ")} failed. Run the command again to continue where it stopped.\n${cause}`,
      );
    }
  };
  const bulk = async (action: string, input: unknown, ...flags: string[]): Promise<string> => {
    const file = join(folder, "batch.json");
    await writeFile(file, JSON.stringify(input));
    return run("bulk", action, file, ...flags);
  };
  return {
    batch: 10_000,
    lagMs: 60_000,
    list: async (prefix) => jsonIn(await run("key", "list", "--prefix", prefix)),
    async get(keys) {
      const values = jsonIn<Record<string, string | { value: string } | null>>(await bulk("get", keys));
      return keys
        .map((key) => values[key] ?? null)
        .map((found) => (typeof found === "string" ? found : (found?.value ?? null)));
    },
    put: (entries) => bulk("put", entries),
    delete: (keys) => bulk("delete", keys, "--force"),
    close: () => rm(folder, { recursive: true, force: true }),
  };
}
