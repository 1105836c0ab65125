/** What every command has, and the options that several share. */
import { type Command, InvalidArgumentError } from "commander";

type Action = (...input: never[]) => Promise<number>;

export function addCommand(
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
      `\nExample:\n  edge-canonical ${example}\n\nExit code: 0 if all is well, 1 if faults were found, 2 if the command could not run.`,
    )
    .action(async (...input: unknown[]) => {
      process.exitCode = await (await load())(...(input as never[]));
    });
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function numberFrom(least: number, most: number, whole = true): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${whole ? "whole " : ""}number from ${least} to ${most}.`);
  };
}

export function withEncoding(command: Command): Command {
  return command.option("--encoding <name>", "the file's encoding, if it is not UTF-8 or UTF-16");
}
