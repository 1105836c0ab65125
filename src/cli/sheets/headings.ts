/** Which columns of a spreadsheet hold the URL and its canonical. */
import { CannotRun } from "../io/cannot-run.ts";

/** Also what was meant as a URL and lacks its start, which must be reported and not skipped as a title. */
export const LOOKS_LIKE_URL = /^(?:\/|https?:|www\.|[^\s/]*[a-z][^\s/]*[/.][^\s/]\S*$)/i;
export const IS_URL = /^(?:\/|https?:\/\/)/i;

const CANONICAL = /[ck]an[oó]ni/i;
const WANTED = /new|preferred|expected|should|proposed|correct/i;

/** How surely a heading names the canonical (above 0) or the URL (below). The first that fits counts. */
const HEADINGS: readonly [RegExp, number][] = [
  [/(?:current|existing|old).*canonical/i, 0],
  [/source|duplicate|non.?canonical|canonicali[sz]ed|\b(?:from|old)\b/i, -2],
  [CANONICAL, 2],
  [/preferred|expected|should|destination|^(?:to|new)\b/i, 2],
  [/target/i, 1],
  [/^(?:url|page|address|path)\b/i, -1],
];

const QUERY_HEADING = /quer[yi]|param|^(?:qs|search|args)$/i;
const PAIRS = /^&?[^\s/=?]+=\S*$/;

interface Column {
  index: number;
  heading: string;
  rank: number;
  /** Those that are not blank. */
  cells: string[];
}

export interface Layout {
  url: number;
  canonical: number;
  /** The header says which column is the canonical, so a blank there is meant. */
  namesCanonical: boolean;
  /** Columns that hold the URLs' queries. */
  queries: number[];
}

function rankOf(heading: string): number {
  return HEADINGS.find(([pattern]) => pattern.test(heading))?.[1] ?? 0;
}

export function isKnownHeading(heading: string): boolean {
  return rankOf(heading) !== 0;
}

function holding(pattern: RegExp): (column: Column) => boolean {
  return ({ cells }) => cells.some((cell) => pattern.test(cell));
}

/** "Query" alone does not tell: in an export from Search Console it holds search terms. */
function isQueryColumn(column: Column): boolean {
  const { heading, cells } = column;
  if (holding(IS_URL)(column)) return false;
  if (holding(/^\?\w\S*$/)(column) || /query.?string|^(?:url.|query.)?param(?:eter)?s$/i.test(heading))
    return true;
  if (QUERY_HEADING.test(heading)) return holding(PAIRS)(column);
  return heading !== "" && cells.length > 0 && cells.every((cell) => PAIRS.test(cell));
}

function tooMany(path: string, columns: readonly Column[]): CannotRun {
  const headings = columns.map(({ heading }) => JSON.stringify(heading)).join(", ");
  return new CannotRun(
    `${path} has URLs in ${columns.length} columns: ${headings}. Head the two that count "url" and "canonical", and rename or remove the others.`,
  );
}

/** The column that the header names as the canonical, even if it is blank and another is not. */
function namedCanonical(path: string, columns: readonly Column[]): Column | undefined {
  const hasUrls = holding(IS_URL);
  // "Canonical status" and "Target keyword" hold other text.
  const fitting = columns.filter((one) => one.rank > 0 && (one.cells.length === 0 || hasUrls(one)));
  const rank = Math.max(...fitting.map((one) => one.rank));
  const named = fitting.filter((one) => one.rank === rank);
  if (named.filter(hasUrls).length > 1) throw tooMany(path, columns.filter(hasUrls));
  const clarity = ({ heading }: Column): number =>
    CANONICAL.test(heading) ? 1 + Number(WANTED.test(heading)) : 0;
  const [best] = named.sort((a, b) => clarity(b) - clarity(a) || b.cells.length - a.cells.length);
  const exact = columns.find(({ heading }) => /^canonical(?:[ _]url)?$/i.test(heading));
  return best && clarity(best) > 0 ? best : (exact ?? best);
}

function urlColumn(path: string, columns: readonly Column[], canonical: Column): Column | undefined {
  const others = columns.filter((column) => column !== canonical).sort((a, b) => a.rank - b.rank);
  const [first, second] = others.filter(holding(IS_URL));
  if (first && second && (first.rank >= 0 || first.rank === second.rank))
    throw tooMany(path, columns.filter(holding(IS_URL)));
  return first ?? others.find(holding(LOOKS_LIKE_URL)) ?? others[0];
}

/** Where no heading names the canonical, it follows the URL. */
function byPlace(path: string, columns: readonly Column[], isWide: boolean): [number, number] {
  const sure = isWide ? columns.filter(holding(IS_URL)) : [];
  if (sure.length > 2) throw tooMany(path, sure);
  const [first = 0, next] = (sure.length === 2 ? sure : columns.filter(holding(LOOKS_LIKE_URL))).map(
    ({ index }) => index,
  );
  return [first, isWide ? (next ?? first + 1) : first + 1];
}

export function findColumns(
  path: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): Layout {
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), header.length);
  const all = Array.from({ length: width }, (_, index): Column => {
    const heading = header[index] ?? "";
    return { index, heading, rank: rankOf(heading), cells: rows.flatMap((cells) => cells[index] || []) };
  });
  const queries = all.filter(isQueryColumn).map(({ index }) => index);
  const columns = all.filter(({ index }) => !queries.includes(index));
  const headed = columns.filter(({ heading }) => heading);
  // One heading alone is a title.
  const named = headed.length > 1 ? namedCanonical(path, headed) : undefined;
  const source = named && urlColumn(path, headed, named);
  if (source) return { url: source.index, canonical: named.index, namesCanonical: true, queries };
  const isWide = header.length > 2;
  const [url, canonical] = byPlace(path, isWide ? headed : columns, isWide);
  return { url, canonical, namesCanonical: false, queries };
}
