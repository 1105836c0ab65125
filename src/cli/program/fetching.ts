/** The options of the commands that fetch from a site. */
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { CannotRun } from "../io/cannot-run.ts";
import { collect, numberFrom } from "./command.ts";

/** Follows symlinks, if the file exists. */
function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** An output that is written after the crawl would replace the archive. */
function refuseSharedFile(command: Command): void {
  const options = command.opts<Record<string, string | undefined>>();
  const { archive } = options;
  const rival = ["html", "csv", "overrides"].find(
    (name) => archive && options[name] && realPathOf(options[name]) === realPathOf(archive),
  );
  if (rival)
    throw new CannotRun(`--archive and --${rival} both name ${archive}. Give each a file of its own.`);
}

export function withFetching(command: Command): Command {
  return command
    .option("-H, --header <header>", 'send a header, as in "Authorization: Basic …" (repeatable)', collect)
    .option(
      "--site <url>",
      "the public address, if you crawl a staging copy or localhost (default: from the settings)",
    )
    .option("--timeout <seconds>", "the longest wait for one response", numberFrom(0.1, 600, false), 20)
    .option("--max-size <MB>", "the most to read of one page", numberFrom(0.001, 100, false), 5)
    .option("--render", "load pages in your Chrome, Edge or Chromium, and run their scripts")
    .option("--allow-post", "with --render: let scripts send POST requests, if the app needs them");
}

export function withCrawling(command: Command, pages: number): Command {
  return withFetching(command)
    .option("--max-pages <number>", "the most URLs to fetch", numberFrom(1, 1_000_000), pages)
    .option("--max-depth <number>", "the most clicks away from the first page", numberFrom(0, 1_000_000), 50)
    .option(
      "--max-time <seconds>",
      "when to stop, and report what has been found",
      numberFrom(0.1, 604_800, false),
      1800,
    )
    .option(
      "--max-variants <number>",
      "roughly how many pages of a calendar, or of a list's filters, to try",
      numberFrom(1, 1_000_000),
      25,
    )
    .option("--concurrency <number>", "requests at a time", numberFrom(1, 32), 4)
    .option("--skip <pattern>", 'leave out URLs, as in "/admin/*" or "*sort=*" (repeatable)', collect)
    .option("--follow-nofollow", "follow links that are marked nofollow, and those of nofollow pages")
    .option("--ignore-robots", "disregard robots.txt, for a staging site of your own")
    .option("--archive <file>", "save responses in this .warc.gz file, and fetch only those that it lacks")
    .hook("preAction", refuseSharedFile);
}
