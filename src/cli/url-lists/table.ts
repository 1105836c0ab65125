/** Finds the column of page URLs in a table. Headings come in any language, so the cells decide. */
import { count } from "../io/output.ts";
import { type Line, SAMPLE_LINES } from "../sheets/lines.ts";
import type { Listed } from "./listed.ts";

export const PAGE_HEADING = /^(?:address|urls?|page|page url)$/i;
const REFERRER_HEADING = /referr?er|referring/i;
/** A log that was saved as a table. */
const LOG_HEADING = /user.?agent|^ClientRequest/i;

export interface Table {
  listed: Listed[];
  /** False for an export's metadata, which may have a URL too, as in the row `Sitemap,https://…`. */
  listsPages: boolean;
  /** A sentence that says what was read. */
  note: string;
}

/** A URL, a path, or a URL without its scheme. */
export function isListedUrl(text: string): boolean {
  return /^(?:\/|https?:\/\/|(?:[\w-]+\.)+[a-z]{2,}\/)/i.test(text);
}

/** Of columns with about as many URLs, the one whose heading names the page, or else the first. */
function pageColumn(header: readonly string[], rows: readonly Line[]): number | undefined {
  const counts = new Map<number, number>();
  for (const { cells } of rows) {
    for (const [column, cell] of cells.entries()) {
      if (isListedUrl(cell) && !REFERRER_HEADING.test(header[column] ?? ""))
        counts.set(column, (counts.get(column) ?? 0) + 1);
    }
  }
  const most = Math.max(...counts.values());
  const columns = [...counts]
    .flatMap(([column, urls]) => (urls >= most / 2 ? column : []))
    .sort((a, b) => a - b);
  return columns.find((column) => PAGE_HEADING.test(header[column] ?? "")) ?? columns[0];
}

/** Joins a URL that its own commas cut up, in a row such as `/a,b,2026-01-31` under `URL,Last crawled`. */
function urlIn(cells: readonly string[], column: number, width: number, delimiter: string): string {
  const end = column + 1 + cells.length - width;
  const isCutUp =
    cells.length > width && end < cells.length && cells.slice(end).every((cell) => /^\d/.test(cell));
  return isCutUp ? cells.slice(column, end).join(delimiter) : (cells[column] ?? "");
}

function describeColumn(heading: string | undefined, column: number): string {
  // What has a query or a path may be a private URL that lacks its start.
  return heading && !/[=/]/.test(heading) ? `the column ${JSON.stringify(heading)}` : `column ${column + 1}`;
}

function describeList(name: string, urls: readonly Listed[], headings: number): string {
  const mayBeTable = urls.length > 1 && urls.every(({ text }) => /[,;]/.test(text));
  const doubt =
    " Each has a comma or semicolon, which is read as part of it. If the file has columns, add a header.";
  const under = headings > 0 ? `, below ${count(headings, "line")} without a URL` : "";
  return `${name} is a list of ${count(urls.length, "URL")}${under}.${mayBeTable ? doubt : ""}`;
}

function filledCells({ cells }: Line): number {
  return cells.filter(Boolean).length;
}

/** The URLs of a table or a plain list, or `undefined` if its first lines have none. */
export function readTable(name: string, lines: readonly Line[], delimiter = ""): Table | undefined {
  const sample = lines.slice(0, SAMPLE_LINES);
  const start = sample.findIndex(({ cells }) => cells.some(isListedUrl));
  if (start < 0) return undefined;
  // Titles and hints have fewer cells than the header.
  const header =
    sample
      .slice(0, start)
      .sort((a, b) => filledCells(a) - filledCells(b))
      .at(-1)?.cells ?? [];
  const column = pageColumn(header, sample.slice(start));
  if (column === undefined) return undefined;
  const widths = sample.flatMap(({ cells }) => (isListedUrl(cells[column] ?? "") ? cells.length : []));
  const namesPage = PAGE_HEADING.test(header[column] ?? "");
  // Another line above the URLs may be a title, which does not tell how many columns there are.
  const width = namesPage ? header.length : Math.max(header.length, Math.min(...widths));
  const knownTo = header.some((heading) => LOG_HEADING.test(heading)) ? "visitor" : "list";
  const listed = lines.flatMap(({ line, cells }, index): Listed | [] => {
    const text = urlIn(cells, column, width, delimiter);
    // Above the first URL, `shop/tea` is a path that lacks its start. Below it, the header may come again.
    const isRow = index < start ? /^\S*[a-z]\/\S/i.test(text) : text !== "" && text !== header[column];
    return isRow ? { text, line, knownTo } : [];
  });
  const urls = listed.filter(({ text }) => isListedUrl(text));
  const isWide = sample.some(({ cells }) => cells.length > 1);
  const rows = lines.filter((line) => !isWide || filledCells(line) > 1).length - Math.min(start, 1);
  const note = isWide
    ? `${name} is a table with ${count(urls.length, "URL")} in ${describeColumn(header[column], column)}.`
    : describeList(name, urls, start);
  const isOneProperty = urls.length === 1 && column > 0 && !namesPage;
  return { listed, listsPages: urls.length > rows / 2 && !isOneProperty, note };
}
