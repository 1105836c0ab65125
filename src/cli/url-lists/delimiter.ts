/** Tells a table from a list of URLs. A comma alone does not, because URLs have commas too. */
import { DELIMITERS, declaredDelimiter, firstLines, type Line } from "../sheets/lines.ts";
import { isListedUrl, PAGE_HEADING } from "./table.ts";

/** What stands beside a URL in an export, and is no likely end of one: nothing, a date, a share, or a URL. */
const OWN_CELL = /^(?:$|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}|[\d.,]+\s?%$|https?:\/\/|\/)/i;

function hasUrl({ cells }: Line): boolean {
  return cells.some(isListedUrl);
}

/** A title may have a comma too, so the rows or a known heading must confirm the header. */
function hasHeader(lines: readonly Line[], firstRow: number): boolean {
  const rows = lines.filter(hasUrl);
  const header = lines.findLast(({ line, cells }) => line < firstRow && cells.length > 1);
  if (!header || rows.length === 0) return false;
  const wide = rows.filter(({ cells }) => cells.length > 1);
  return wide.length > rows.length / 2 || header.cells.some((cell) => PAGE_HEADING.test(cell));
}

/** As after `grep` or `tail`, which cut an export's header off. */
function hasColumnsWithoutHeader(lines: readonly Line[], delimiter: string): boolean {
  const rows = lines.filter(hasUrl);
  const isRow = ({ cells: [first = "", ...others] }: Line): boolean =>
    others.length > 0 &&
    (delimiter === "\t" || !isListedUrl(first) || others.some((cell) => OWN_CELL.test(cell)));
  return rows.filter(isRow).length > rows.length / 2;
}

/** The delimiter of a table, or `undefined` if each line is one URL. */
export function delimiterOf(text: string): string | undefined {
  const tries = DELIMITERS.map((delimiter) => ({ delimiter, lines: firstLines(text, delimiter) }));
  // The wrong delimiter may hide the URL of the first row, which then must not pass for a header.
  const firstRow = Math.min(...tries.flatMap(({ lines }) => lines.find(hasUrl)?.line ?? []));
  const found =
    tries.find(({ lines }) => hasHeader(lines, firstRow)) ??
    tries.find(({ lines, delimiter }) => hasColumnsWithoutHeader(lines, delimiter));
  const afterQuotedUrl = /^"(?:\/|http)[^"\n]*"([,;|])/m.exec(text)?.[1];
  return declaredDelimiter(text) ?? found?.delimiter ?? afterQuotedUrl;
}
