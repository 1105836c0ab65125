/** What the commands print. Results go to standard output, and all else to standard error. */
import { styleText } from "node:util";

/** The options that every command has. */
export interface CommonOptions {
  json?: boolean;
  config?: string;
  env?: string;
}

export const FINE = 0;
export const FAULTS = 1;
export const COULD_NOT_RUN = 2;

/** Shows control and direction characters as escapes, so that text from a file or a site cannot control the terminal. */
export function plain(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function paint(style: "red" | "green" | "yellow" | "bold" | "dim", text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, plain(text)) : plain(text);
}

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split("\n").map(plain).join("\n"));
}

export function warn(text: string): void {
  process.stderr.write(`${text.split("\n").map(plain).join("\n")}\n`);
}

const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

/** Rounded, as in "90 seconds" or "3 days". */
export function duration(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= 2 * size) ?? ["second", 1000];
  return count(Math.round(ms / size), unit);
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
