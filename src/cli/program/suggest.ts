/** The `suggest` command and its options. */
import type { Command } from "commander";
import { addCommand, collect, numberFrom } from "./command.ts";
import { withCrawling } from "./fetching.ts";
import { withUrlLists } from "./url-lists.ts";

/** Enough to meet each kind of URL several times. The experiments come on top. */
const DEFAULT_MAX_PAGES = 500;

export function addSuggest(program: Command): void {
  const suggest = withCrawling(
    addCommand(
      program,
      "suggest <url>",
      "crawl a site, propose settings, and test them on its pages",
      "suggest https://example.com --write",
      async () => (await import("../commands/suggest.ts")).suggest,
    ),
    DEFAULT_MAX_PAGES,
  );
  withUrlLists(suggest)
    .option(
      "--samples <number>",
      "how many more URLs to sample for one parameter or setting",
      numberFrom(1, 10_000),
      40,
    )
    .option("--write", "add the settings to the wrangler configuration, and show the difference")
    .option("--include-review", "also add the rules for review, which are right today but may not stay so")
    .option("--verbose", "also show every experiment, and the rules that were not proposed")
    .option("--overrides <file>", "write the duplicates that no rule merges, as CSV for overrides import")
    .option(
      "--prefer <prefix>",
      "of several duplicates, the one under this path is the original (repeatable)",
      collect,
    );
}
