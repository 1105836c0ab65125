/** The `suggest` command and its options. */
import type { Command } from "commander";
import { addCommand, numberFrom } from "./command.ts";
import { withCrawling } from "./fetching.ts";

export function addSuggest(program: Command): void {
  withCrawling(
    addCommand(
      program,
      "suggest <url>",
      "learn settings from a site by experiment",
      "suggest https://example.com",
      async () => (await import("../commands/suggest.ts")).suggest,
    ),
    500,
  ).option(
    "--samples <number>",
    "how many more URLs to sample for one parameter or setting",
    numberFrom(1, 10_000),
    40,
  );
}
