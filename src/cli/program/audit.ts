/** The commands that check a live site. */
import { type Command, Option } from "commander";
import { addCommand, collect } from "./command.ts";
import { withCrawling, withFetching } from "./fetching.ts";
import { withUrlLists } from "./url-lists.ts";

/** Enough for most sites, in a few minutes. */
const DEFAULT_MAX_PAGES = 20_000;

export function addAuditCommands(program: Command): void {
  withFetching(
    addCommand(
      program,
      "inspect <url>",
      "show one live page's head as a browser builds it, and check its canonical",
      "inspect https://example.com/shop",
      async () => (await import("../commands/inspect.ts")).inspect,
    ),
  );
  const audit = withCrawling(
    addCommand(
      program,
      "audit <url>",
      "crawl a site and find faults in its canonicals",
      "audit http://localhost:3000 --preview --html report.html",
      async () => (await import("../commands/audit.ts")).audit,
    ),
    DEFAULT_MAX_PAGES,
  );
  withUrlLists(audit)
    .option(
      "--preview",
      "show what the Worker would do: run it locally with your settings, in front of the site",
    )
    .option("--html <file>", "write a self-contained report")
    .option("--csv <file>", "write the findings for a spreadsheet")
    .option("--list-skipped", "list every URL that was not checked, in the terminal and the CSV")
    .option("--baseline <file>", "the --json of an earlier audit: only findings that it lacks fail the run")
    .addOption(
      new Option("--fail-on <severity>", "the least severe finding that fails the run")
        .choices(["warning", "error"])
        .default("warning"),
    )
    .option("--ignore <code>", "leave out the findings or notices with this code (repeatable)", collect);
}
