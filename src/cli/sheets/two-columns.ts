/** Reads a CSV or TSV file of URLs and their canonicals, as people save it. */
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import { warn } from "../io/output.ts";
import { findColumns, headsBoth, isSureHeader, type Layout } from "./headings.ts";
import {
  DELIMITERS,
  declaredDelimiter,
  firstLines,
  IS_URL,
  type Line,
  LOOKS_LIKE_URL,
  readLines,
} from "./lines.ts";
import { patternColumnProblem } from "./pattern-columns.ts";
import { splitUrlProblem } from "./split-urls.ts";

export interface Row {
  line: number;
  url: string;
  /** "" if the cell is empty. */
  canonical: string;
  /** The empty cell is in the column that the header names as the canonical. */
  leftBlank: boolean;
}

export interface RowProblem {
  line: number;
  message: string;
}

/** The delimiter that gives most rows of two whole URLs. URLs may hold the others. */
function detectDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) =>
    firstLines(text, delimiter).reduce((score, { cells }) => {
      const urls = cells.filter((cell) => IS_URL.test(cell)).length;
      return score + (urls === 2 ? 2 : Math.min(cells.length - 1, 1));
    }, 0),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ",";
}

/** A line with one cell is a title, even if it names the site, as in "example.com". */
function isTitle({ cells }: Line): boolean {
  return cells.filter(Boolean).length === 1 && !cells.some((cell) => IS_URL.test(cell));
}

/** A line such as `Canonicals of example.com, 21/12/2026` is a title that its comma splits, and no header. */
const DATE = /^\d{1,4}[-./]\d\d?[-./]\d{1,4}$/;

function findTable(lines: readonly Line[], path: string): { head: Line | undefined; data: Line[] } {
  const start = lines.findIndex(
    (line) =>
      !isTitle(line) && !isSureHeader(line.cells) && line.cells.some((cell) => LOOKS_LIKE_URL.test(cell)),
  );
  if (start < 0) {
    throw new CannotRun(`${path} has no row with a URL. Write rows like: /old-page,https://example.com/page`);
  }
  const above = lines.slice(0, start);
  // Under the header there may be a row of hints, or a section's title.
  const head =
    above.findLast(({ cells }) => headsBoth(cells)) ??
    above.findLast(({ cells }) => !cells.some((cell) => DATE.test(cell)));
  for (const { line } of above.filter((one) => head && one.line > head.line))
    warn(`note: ${path}, line ${line} has no URL, and is skipped.`);
  return { head, data: lines.slice(start).filter(({ cells }) => cells.join() !== head?.cells.join()) };
}

function rowProblem(cells: readonly string[], header: readonly string[], layout: Layout): string | undefined {
  const url = cells[layout.url] ?? "";
  const ofSplit = layout.urlEnds.map((column) => splitUrlProblem(url, cells[column] ?? "")).find(Boolean);
  const ofColumns = ofSplit ?? patternColumnProblem(cells, header);
  if (ofColumns) return ofColumns;
  // A cell under no heading is most likely the rest of a URL that was cut at its comma.
  const last = Math.max(layout.url, layout.canonical);
  const extra = cells.find((cell, column) => cell && column > last && !header[column]);
  return (
    extra &&
    `${JSON.stringify(extra)} is in a column without a heading. Quote a URL that holds a comma or semicolon, or add a heading.`
  );
}

export async function readTwoColumns(
  path: string,
  encoding?: string,
): Promise<{ rows: Row[]; problems: RowProblem[] }> {
  const text = await readText(
    path,
    encoding,
    "Save it as CSV UTF-8, or name its encoding, as in --encoding windows-1252.",
  );
  const lines = readLines(text, declaredDelimiter(text) ?? detectDelimiter(text), path);
  const { head, data } = findTable(lines, path);
  const header = head?.cells ?? [];
  const layout = findColumns(
    path,
    header,
    data.map(({ cells }) => cells),
  );
  const columns = [layout.url, layout.canonical];
  const [from, to] = columns.map((column) => header[column] ?? "");
  // Say when the columns were guessed. The supposed header may be a row whose paths lack their slashes.
  if (from && to && (columns.join() !== "0,1" || !layout.namesCanonical)) {
    const names = `${JSON.stringify(from)} is the URL and ${JSON.stringify(to)} the canonical`;
    warn(`note: ${path}, line ${head?.line} is taken as the header: ${names}.`);
  }
  const rows: Row[] = [];
  const problems: RowProblem[] = [];
  for (const { line, cells } of data) {
    const [url = "", canonical = ""] = columns.map((column) => cells[column] ?? "");
    const message = rowProblem(cells, header, layout);
    // A line of one cell is more likely a row with the wrong delimiter.
    const leftBlank = layout.namesCanonical && canonical === "" && cells.length > 1;
    if (message) problems.push({ line, message });
    else rows.push({ line, url, canonical, leftBlank });
  }
  return { rows, problems };
}
