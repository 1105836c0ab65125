/** The commands that work on the settings alone. */
import type { Command } from "commander";
import { addCommand, withEncoding } from "./command.ts";

export function addSettingsCommands(program: Command): void {
  addCommand(
    program,
    "init",
    "write a wrangler.toml and the Worker's entry file",
    "init --site https://example.com",
    async () => (await import("../commands/init.ts")).init,
  )
    .requiredOption("--site <url>", "scheme and host of every canonical")
    .option("--origin <url>", "the server to proxy, if not the zone's own");
  addCommand(
    program,
    "check",
    "check the settings of every environment",
    "check --config wrangler.toml",
    async () => (await import("../commands/check.ts")).check,
  ).option("--settings <file>", "the settings' own file, for --var or createWorker()");
  addCommand(
    program,
    "explain [url...]",
    "show a URL's canonical and why, offline; reads standard input without a URL",
    'explain "/shop?sort=price&utm_source=x"',
    async () => (await import("../commands/explain.ts")).explain,
  );
  withEncoding(
    addCommand(
      program,
      "test <file>",
      "check a two-column file of URLs and expected canonicals",
      "test canonicals.csv",
      async () => (await import("../commands/test.ts")).test,
    ),
  );
}
