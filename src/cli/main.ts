#!/usr/bin/env node
/** The CLI's entry. No failure shows a stack trace. */
import { CommanderError } from "commander";
import { CannotRun } from "./io/cannot-run.ts";
import { COULD_NOT_RUN, FINE, printJson, warn } from "./io/output.ts";
import { buildProgram } from "./program/program.ts";

// A reader such as `head` may close the pipe early, and a terminal may go away. The run must still write its files.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
// But `--json > report.json` on a full disk must not pass for a success.
process.stdout.once("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "ENOSPC") return;
  warn("Cannot write standard output: the disk is full. Free some space.");
  process.on("exit", () => {
    process.exitCode = COULD_NOT_RUN;
  });
});

try {
  await buildProgram().parseAsync();
} catch (error) {
  // Commander has printed its own message, or the help that was asked for.
  const printed = error instanceof CommanderError;
  const message = printed || error instanceof CannotRun ? error.message : `Unexpected failure: ${error}`;
  if (!printed) warn(message);
  process.exitCode = printed && error.exitCode === 0 ? FINE : COULD_NOT_RUN;
  if (process.exitCode !== FINE && process.argv.includes("--json")) printJson({ error: message });
}
