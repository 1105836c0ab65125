/** Runs a command in the test's own process, which saves starting Node and loading wrangler each time. */
import { Readable } from "node:stream";
import { vi } from "vitest";
import { CannotRun } from "../../src/cli/io/cannot-run.ts";
import { buildProgram } from "../../src/cli/program/program.ts";

/** Takes and gives what `cli` does. It changes the working folder, so tests that use it cannot run concurrently. */
export async function inProcess(folder, args, { input = "", env = {} } = {}) {
  const output = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)])),
    ...Object.keys(output).map((name) =>
      vi.spyOn(process[name], "write").mockImplementation((text) => {
        output[name] += text;
        return true;
      }),
    ),
  ];
  const before = { folder: process.cwd(), env: process.env };
  // A crawl takes these signals over, and the test runner needs them back.
  const handlers = ["SIGINT", "SIGTERM", "SIGHUP"].map((name) => [name, process.listeners(name)]);
  process.chdir(folder);
  process.env = { ...process.env, ...env };
  try {
    await buildProgram().parseAsync(args, { from: "user" });
    const json = args.includes("--json") ? JSON.parse(output.stdout) : undefined;
    return { code: process.exitCode, ...output, json };
  } catch (error) {
    if (!(error instanceof CannotRun)) throw error;
    return { code: 2, ...output, stderr: `${output.stderr}${error.message}\n` };
  } finally {
    for (const spy of spies) spy.mockRestore();
    for (const [name, listeners] of handlers) {
      process.removeAllListeners(name);
      for (const listener of listeners) process.on(name, listener);
    }
    process.chdir(before.folder);
    process.env = before.env;
    process.exitCode = undefined;
  }
}
