/** The `suggest` command and its options. */
import type { Command } from "commander";
import { addCommand, numberFrom } from "./command.ts";
import { withCrawling } from "./fetching.ts";

export function addSuggest(program: Command): void {
  withCrawling(
    addCommand(
      program,
      "suggest <url>",
      "learn settings from a site, and verify them on it",
      "suggest https://example.com --write",
      async () => (await import("../commands/suggest.ts")).suggest,
    ),
    500,
  )
    .option(
      "--samples <number>",
      "how many more URLs to sample for one parameter or setting",
      numberFrom(1, 10_000),
      40,
    )
    .option("--write", "add the settings to the wrangler configuration, and show the difference")
    .option("--overrides <file>", "write the duplicates that no rule folds, as CSV for overrides import")
    .option(
      "--prefer <prefix>",
      "of several copies, the one under this path is the original (repeatable)",
      (prefix: string, earlier: string[] = []): string[] => [...earlier, prefix],
    );
}
