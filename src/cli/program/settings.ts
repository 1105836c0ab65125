/** The commands that need only the settings, and fetch nothing. */
import type { Command } from "commander";
import { addCommand, withEncoding } from "./command.ts";
import { withListReading } from "./url-lists.ts";

export function addSettingsCommands(program: Command): void {
  addCommand(
    program,
    "init",
    "set up a new Worker, or show the steps for a site that is a Worker already",
    "init --site https://example.com",
    async () => (await import("../commands/init.ts")).init,
  )
    .requiredOption("--site <url>", "the scheme and host that every canonical starts with")
    .option("--origin <url>", "the server to fetch pages from (default: the one in the site's DNS record)");
  addCommand(
    program,
    "check",
    "find mistakes in the settings and the wrangler file, in every environment",
    "check --config wrangler.toml",
    async () => (await import("../commands/check.ts")).check,
  ).option("--settings <file>", "read the settings from this file instead of the CANONICAL var");
  withListReading(
    addCommand(
      program,
      "explain [url...]",
      "show a URL's canonical and the reason, offline; without a URL, read a list, export or log from standard input",
      'explain "/shop?sort=price&utm_source=x"',
      async () => (await import("../commands/explain.ts")).explain,
    ),
  );
  withEncoding(
    addCommand(
      program,
      "test <file>",
      "compare the canonicals of a list of URLs with the ones that you expect",
      "test canonicals.csv",
      async () => (await import("../commands/test.ts")).test,
    ),
  );
}
