/** The commands and their options. Each loads its code when it runs, so that `check` starts quickly. */
import { Command, InvalidArgumentError, Option } from "commander";
import { VERSION } from "./version.ts";

type Action = (...input: never[]) => Promise<number>;

function addCommand(
  parent: Command,
  usage: string,
  summary: string,
  example: string,
  load: () => Promise<Action>,
): Command {
  return parent
    .command(usage)
    .description(summary)
    .option("--json", "print the result as JSON")
    .option("-c, --config <file>", "the wrangler configuration, or a file that holds the settings alone")
    .option("-e, --env <name>", "the wrangler environment")
    .addHelpText(
      "after",
      `\nExample:\n  edge-canonical ${example}\n\nExit code: 0 fine, 1 faults found, 2 could not run.`,
    )
    .action(async (...input: unknown[]) => {
      process.exitCode = await (await load())(...(input as never[]));
    });
}

function numberFrom(least: number, most: number, whole = true): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${whole ? "whole " : ""}number from ${least} to ${most}.`);
  };
}

function withEncoding(command: Command): Command {
  return command.option("--encoding <name>", "the file's encoding, if it is not UTF-8 or UTF-16");
}

function withStore(command: Command): Command {
  return command
    .addOption(
      new Option("--local", "use the KV that `wrangler dev` reads (the default)").conflicts("remote"),
    )
    .option("--remote", "use the KV on Cloudflare")
    .addOption(
      new Option("--persist-to <folder>", "where local KV is kept, as for wrangler").conflicts("remote"),
    )
    .option("--settings <file>", "the settings' own file, for a Worker made by createWorker()");
}

function withFetching(command: Command): Command {
  const collect = (header: string, earlier: string[] = []): string[] => [...earlier, header];
  return command
    .option("-H, --header <header>", 'send a header, as in "Authorization: Basic …" (repeatable)', collect)
    .option(
      "--site <url>",
      "the public site, whose URLs are looked for on the given host (default: from the settings)",
    )
    .option("--timeout <seconds>", "the longest wait for one response", numberFrom(0.1, 600, false), 20)
    .option("--max-size <MB>", "the most to read of one page", numberFrom(0.001, 100, false), 5);
}

function withCrawling(command: Command, pages: number): Command {
  return withFetching(command)
    .option("--max-pages <number>", "the most URLs to fetch", numberFrom(1, 1_000_000), pages)
    .option("--max-depth <number>", "the most links to follow in a row", numberFrom(0, 1_000_000), 50)
    .option(
      "--max-time <seconds>",
      "when to stop, and report what has been found",
      numberFrom(0.1, 604_800, false),
      1800,
    )
    .option(
      "--max-variants <number>",
      "how far to go into what looks like a calendar or facets",
      numberFrom(1, 1_000_000),
      25,
    )
    .option("--concurrency <number>", "requests at a time", numberFrom(1, 32), 4)
    .option("--ignore-robots", "disregard robots.txt, for a staging site of your own");
}

function addOverrides(program: Command): void {
  const group = program
    .command("overrides")
    .description("keep a spreadsheet of canonicals in KV")
    .addHelpText("after", "\nExample:\n  edge-canonical overrides import canonicals.csv --dry-run");
  const code = (): Promise<typeof import("./commands/overrides.ts")> => import("./commands/overrides.ts");
  withEncoding(
    withStore(
      addCommand(
        group,
        "import <file>",
        "store a two-column CSV or TSV of URLs and canonicals",
        "overrides import canonicals.csv --remote",
        async () => (await code()).importOverrides,
      ),
    ),
  ).option("--dry-run", "check and show, but write nothing");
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

export function buildProgram(): Command {
  const program = new Command("edge-canonical")
    .description(
      "One canonical link for every page: set it up, see it before you deploy, and audit it after.",
    )
    .version(VERSION)
    .exitOverride()
    .addHelpText("after", "\nExample:\n  edge-canonical audit https://example.com --html report.html");

  addCommand(
    program,
    "init",
    "write a wrangler.toml and the Worker's entry file",
    "init --site https://example.com",
    async () => (await import("./commands/init.ts")).init,
  )
    .requiredOption("--site <url>", "scheme and host of every canonical")
    .option("--origin <url>", "the server to proxy, if not the zone's own");
  addCommand(
    program,
    "check",
    "check the settings of every environment",
    "check --config wrangler.toml",
    async () => (await import("./commands/check.ts")).check,
  );
  addCommand(
    program,
    "explain [url...]",
    "show a URL's canonical and why, offline; reads standard input without a URL",
    'explain "/shop?sort=price&utm_source=x"',
    async () => (await import("./commands/explain.ts")).explain,
  );
  withEncoding(
    addCommand(
      program,
      "test <file>",
      "check a two-column file of URLs and expected canonicals",
      "test canonicals.csv",
      async () => (await import("./commands/test.ts")).test,
    ),
  );
  withFetching(
    addCommand(
      program,
      "inspect <url>",
      "show one live page's head as a browser builds it",
      "inspect https://example.com/shop",
      async () => (await import("./commands/inspect.ts")).inspect,
    ),
  );
  withCrawling(
    addCommand(
      program,
      "audit <url>",
      "crawl a site and find faults in its canonicals",
      "audit http://localhost:3000 --preview --html report.html",
      async () => (await import("./commands/audit.ts")).audit,
    ),
    20_000,
  )
    .option("--preview", "crawl the bare origin through the Worker, run locally with your settings")
    .option("--html <file>", "write a self-contained report")
    .option("--csv <file>", "write the findings for a spreadsheet");
  withCrawling(
    addCommand(
      program,
      "suggest <url>",
      "learn settings from a site by experiment",
      "suggest https://example.com",
      async () => (await import("./commands/suggest.ts")).suggest,
    ),
    500,
  ).option(
    "--samples <number>",
    "how many more URLs to sample for one parameter or setting",
    numberFrom(1, 10_000),
    40,
  );
  addOverrides(program);
  return program;
}
