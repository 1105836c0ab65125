/** Which columns of a spreadsheet hold the URL and its canonical. */
import { CannotRun } from "../io/cannot-run.ts";

/** Also what was meant as a URL and lacks its start, which must be reported and not skipped as a title. */
export const LOOKS_LIKE_URL = /^(?:\/|https?:|www\.|[^\s/]*[a-z][^\s/]*[/.][^\s/]\S*$)/i;
export const IS_URL = /^(?:\/|https?:\/\/)/i;

/** How surely a heading names the canonical (above 0) or the URL (below). The first that fits counts. */
const HEADINGS: readonly [RegExp, number][] = [
  [/(?:current|existing|old).*canonical/i, 0],
  [/source|duplicate|non.?canonical|canonicali[sz]ed|\b(?:from|old)\b/i, -2],
  [/[ck]an[oó]ni|preferred|expected|should|destination|^(?:to|new)\b/i, 2],
  [/target/i, 1],
  [/^(?:url|page|address|path)\b/i, -1],
];

function rankOf(heading = ""): number {
  return HEADINGS.find(([pattern]) => pattern.test(heading))?.[1] ?? 0;
}

export function isKnownHeading(heading: string): boolean {
  return rankOf(heading) !== 0;
}

export function findColumns(
  path: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): [url: number, canonical: number] {
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const columnsWith = (pattern: RegExp): number[] =>
    Array.from({ length: width }, (_, column) => column).filter(
      (column) =>
        (header.length <= 2 || header[column]) && rows.some((cells) => pattern.test(cells[column] ?? "")),
    );
  const sure = header.length > 2 ? columnsWith(IS_URL) : [];
  const rank = (column: number): number => rankOf(header[column]);
  if (sure.length > 2) {
    const ranks = sure.map(rank);
    const [url, canonical] = [Math.min(...ranks, -1), Math.max(...ranks, 1)].map((wanted) => {
      const found = sure.filter((column) => rank(column) === wanted);
      return found.length === 1 ? found[0] : undefined;
    });
    if (url !== undefined && canonical !== undefined) return [url, canonical];
    throw new CannotRun(
      `${path} has URLs in ${sure.length} columns: ${sure.map((column) => JSON.stringify(header[column])).join(", ")}. Head the two that count "url" and "canonical", and rename or remove the others.`,
    );
  }
  const [first = 0, next] = sure.length === 2 ? sure : columnsWith(LOOKS_LIKE_URL);
  const second = header.length > 2 ? (next ?? first + 1) : first + 1;
  const isSwapped = header[second] && rank(first) > 0 && rank(first) > rank(second);
  return isSwapped ? [second, first] : [first, second];
}
