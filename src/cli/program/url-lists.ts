/** The options with which a crawl is given lists of URLs. */
import type { Command } from "commander";

export function withUrlLists(command: Command): Command {
  return command
    .option(
      "--urls <file>",
      "also fetch the URLs in a list, a Search Console or crawler export, or an access log; - is standard input (repeatable)",
      (file: string, earlier: string[] = []): string[] => [...earlier, file],
    )
    .option("--urls-only", "with --urls: fetch only the listed URLs, and follow no links")
    .option("--any-agent", "with --urls: take every visitor's requests from a log, not only search crawlers'")
    .option("--encoding <name>", "with --urls: the files' encoding, if it is not UTF-8 or UTF-16");
}
