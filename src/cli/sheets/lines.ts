/** Splits CSV and TSV text into lines of cells, as people and spreadsheets save it. */
import { CsvError, parse } from "csv-parse/sync";
import { CannotRun } from "../io/cannot-run.ts";

export interface Line {
  line: number;
  cells: string[];
}

export const IS_URL = /^(?:\/|https?:\/\/)/i;
/** Also matches a URL that lacks its start, such as `example.com/a`. That must be reported, not skipped as a title. */
export const LOOKS_LIKE_URL = /^(?:\/|https?:|www\.|[^\s/]*[a-z][^\s/]*[/.][^\s/]\S*$)/i;

/** The one that is least often part of a URL or a heading comes first. */
export const DELIMITERS = ["\t", ";", ",", "|"];
/** Enough of a file to tell its delimiter and its columns. */
export const SAMPLE_CHARACTERS = 65_536;
export const SAMPLE_LINES = 500;

/** Spreadsheets pad cells with invisible characters, and mark text with `'` or `="…"`. */
export function cleanCell(cell: string): string {
  const trimmed = cell.replaceAll(/[\u200b\ufeff]|^[\u200e\u200f]+/g, " ").trim();
  return trimmed.replace(/^="(.*)"$/s, "$1").replace(/^'(?=\/|http)/, "");
}

/** `#12,/a,/b` is a row with a ticket's number, and `#!/shop` is meant as a URL. Neither is a comment. */
export function isBlankOrComment(cells: readonly string[]): boolean {
  if (!cells.some(Boolean)) return true;
  return /^(?:#(?!!\/)|```)/.test(cells[0] ?? "") && cells.filter((cell) => IS_URL.test(cell)).length < 2;
}

function split(text: string, delimiter: string, limit?: number): Line[] {
  const lines: Line[] = [];
  parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    skip_empty_lines: true,
    skip_records_with_error: limit !== undefined,
    to: limit ?? null,
    on_record(record: string[], context) {
      const cells = record.map(cleanCell);
      const line = context.lines - (record.join("").split("\n").length - 1);
      if (!isBlankOrComment(cells)) lines.push({ line, cells });
      return null;
    },
  });
  return lines;
}

/** Excel's `sep=;` line. */
export function declaredDelimiter(text: string): string | undefined {
  return /^"?sep=(.)/i.exec(text)?.[1];
}

/** The start of the text, to try a delimiter on. Lines that cannot be parsed are left out. */
export function firstLines(text: string, delimiter: string): Line[] {
  return split(text.slice(0, SAMPLE_CHARACTERS), delimiter, SAMPLE_LINES);
}

/** Every line that is neither blank nor a comment. `name` is the file's, for an error. */
export function readLines(text: string, delimiter: string, name: string): Line[] {
  try {
    return split(text, delimiter);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = text.split("\n").findIndex((row) => row.split('"').length % 2 === 0) + 1;
    throw new CannotRun(
      `${name}, line ${line || error.lines}: a quote is not closed. Close it, or remove it.`,
    );
  }
}
