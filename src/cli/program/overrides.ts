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
    .option("--settings <file>", "the settings' own file, for --var or createWorker()");
}

export function addOverrides(program: Command): void {
  const group = program
    .command("overrides")
    .description("keep a spreadsheet of canonicals in KV")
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
    .option("--prune", "afterwards, remove the stored overrides that the file lacks")
    .option("--literal", "take * and the like in a URL as plain characters")
    .option("--dry-run", "check and show, but write nothing");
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
    .option("--dry-run", "show, but remove nothing");
}
