/** The options of the commands that read lists of URLs. */
import type { Command } from "commander";
import { collect, withEncoding } from "./command.ts";

/** How a list is read. */
export function withListReading(command: Command): Command {
  return withEncoding(
    command.option(
      "--any-agent",
      "take every visitor's requests from a log, not only those of search crawlers",
    ),
  );
}

export function withUrlLists(command: Command): Command {
  return withListReading(
    command
      .option(
        "--urls <file>",
        "also fetch the URLs in a list, a Search Console or crawler export, or an access log; - is standard input (repeatable)",
        collect,
      )
      .option("--urls-only", "with --urls: fetch only the listed URLs, and follow no links"),
  );
}
