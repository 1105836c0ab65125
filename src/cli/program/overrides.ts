/** The `overrides` commands and their options. */
import { type Command, Option } from "commander";
import { addCommand, withEncoding } from "./command.ts";

function withStore(command: Command): Command {
  return command
    .addOption(
      new Option("--local", "use the KV that `wrangler dev` reads (the default)").conflicts("remote"),
    )
    .option("--remote", "use the KV on Cloudflare")
    .addOption(
      new Option("--persist-to <folder>", "where local KV is kept, as for wrangler").conflicts("remote"),
    )
    .option(
      "--settings <file>",
      "read the settings from this file, if you deploy them with --var or createWorker()",
    );
}

export function addOverrides(program: Command): void {
  const group = program
    .command("overrides")
    .description("set the canonicals of single pages from a spreadsheet, stored in KV")
    .addHelpText("after", "\nExample:\n  edge-canonical overrides import canonicals.csv --dry-run");
  const code = (): Promise<typeof import("../commands/overrides.ts")> => import("../commands/overrides.ts");
  withEncoding(
    withStore(
      addCommand(
        group,
        "import <file>",
        "store a two-column CSV or TSV of URLs and canonicals",
        "overrides import canonicals.csv --remote",
        async () => (await import("../commands/overrides-import.ts")).importOverrides,
      ),
    ),
  )
    .option("--prune", "afterwards, remove the stored overrides that are not in the file")
    .option("--literal", "take each cell as a plain URL, even if it looks like a wildcard or has a note")
    .option("--dry-run", "check the file and show the changes, but write nothing");
  withStore(
    addCommand(
      group,
      "export [file]",
      "write the stored overrides as CSV",
      "overrides export canonicals.csv --remote",
      async () => (await code()).exportOverrides,
    ),
  );
  withEncoding(
    withStore(
      addCommand(
        group,
        "remove [url...]",
        "remove the overrides of these pages",
        "overrides remove /old-page --remote",
        async () => (await code()).removeOverrides,
      ),
    ),
  )
    .option("--file <file>", "take the URLs from a file's first column")
    .option("--all", "remove every override")
    .option("--dry-run", "show what would be removed, but remove nothing");
}
