/** Rows and cells, as messages show them. */
import { warn } from "../io/output.ts";
import type { RowProblem } from "../sheets/two-columns.ts";

const MAX_LISTED = 50;

/** A cell, as a message quotes it. */
export function shown(text: string): string {
  return JSON.stringify(text.slice(0, 200));
}

export function shortened(lines: readonly string[]): string[] {
  const more = lines.length - MAX_LISTED;
  return more > 0
    ? [...lines.slice(0, MAX_LISTED), `… and ${more} more. --json lists them all.`]
    : [...lines];
}

export function describeRows(kind: string, file: string, problems: readonly RowProblem[]): string[] {
  return problems.map(({ line, message }) => `${kind}: ${file}, line ${line}: ${message}`);
}

export function warnOfEach(lines: readonly string[]): void {
  for (const line of lines) warn(line);
}
