/** The commands that judge a live site. */
import type { Command } from "commander";
import { addCommand } from "./command.ts";
import { withCrawling, withFetching } from "./fetching.ts";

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
  withCrawling(
    addCommand(
      program,
      "audit <url>",
      "crawl a site and find faults in its canonicals",
      "audit http://localhost:3000 --preview --html report.html",
      async () => (await import("../commands/audit.ts")).audit,
    ),
    20_000,
  )
    .option("--preview", "crawl the bare origin through the Worker, run locally with your settings")
    .option("--html <file>", "write a self-contained report")
    .option("--csv <file>", "write the findings for a spreadsheet")
    .option("--list-skipped", "list every URL that was not judged, in the terminal and the CSV");
}
