/** Which columns of a spreadsheet hold the URL and its canonical. */
import { CannotRun } from "../io/cannot-run.ts";
import { directionOf } from "./direction.ts";
import { IS_URL, LOOKS_LIKE_URL } from "./lines.ts";
import { holdsUrlEnds } from "./split-urls.ts";

const CANONICAL = /[ck]an[oóô]ni|канони|正規|规范/i;
const ONLY_CANONICAL = /^canonical(?: url)?$/i;
const WANTED = /\b(?:new|preferred|expected|should|proposed|correct)/i;
/** A column such as "Canonical status" is about the canonical, but does not hold it. */
const ABOUT =
  /^(?:has|is)\b|\b(?:status|type|note|comment|issue|error|reason|count|match|check|index|ok\b)|ali[sz]ed|\?$/i;
/** An empty column is the canonical's only under one of these headings. "To" is one, and "To do" is not. */
const ONLY_TARGET = /^(?:to|new|target|destination|preferred|expected)(?: (?:url|page|path|address|link))?$/i;

/** How surely a heading names the canonical (above 0) or the URL (below). The first that fits counts. */
const HEADINGS: readonly [RegExp, number][] = [
  [/(?:current|existing|old).*canonical/i, 0],
  [
    /source|duplicate|(?:non|not|without).?canonical|canonicali[sz]ed|to canonicali[sz]e|\b(?:from|old)\b/i,
    -2,
  ],
  [CANONICAL, 2],
  [/preferred|expected|should|destination|^(?:to|new)\b/i, 2],
  [/target/i, 1],
  [/^(?:url|page|address|path)\b/i, -1],
];

interface Column {
  index: number;
  heading: string;
  /** The heading, with spaces between its words. */
  words: string;
  rank: number;
  /** Those that are not blank. */
  cells: string[];
}

export interface Layout {
  url: number;
  canonical: number;
  /** The header says which column is the canonical, so an empty cell there is left empty on purpose. */
  namesCanonical: boolean;
  /** Columns that hold the URLs' queries or fragments. */
  urlEnds: number[];
}

function wordsOf(heading: string): string {
  return heading.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ");
}

function rankOf(heading: string): number {
  return HEADINGS.find(([pattern]) => pattern.test(wordsOf(heading)))?.[1] ?? 0;
}

/** Whether these cells head both columns. */
export function headsBoth(cells: readonly string[]): boolean {
  const ranks = cells.map(rankOf);
  return ranks.some((rank) => rank < 0) && ranks.some((rank) => rank > 0);
}

/** A header beyond doubt, even if a heading such as `meta.canonical` looks like a URL that lacks its start. */
export function isSureHeader(cells: readonly string[]): boolean {
  return (
    !cells.some((cell) => IS_URL.test(cell)) && cells.some((cell) => CANONICAL.test(cell)) && headsBoth(cells)
  );
}

function holding(pattern: RegExp): (column: Column) => boolean {
  return ({ cells }) => cells.some((cell) => pattern.test(cell));
}

const hasUrls = holding(IS_URL);

function unclear(path: string, fault: string, columns: readonly Column[]): CannotRun {
  const headings = columns.map(({ heading }) => JSON.stringify(heading)).join(", ");
  return new CannotRun(
    `${path} ${fault}: ${headings}. Name the column of the duplicates "url", and the column of their canonicals "canonical". Rename or remove any other column of URLs.`,
  );
}

function tooMany(path: string, columns: readonly Column[]): CannotRun {
  return unclear(path, `has URLs in ${columns.length} columns`, columns);
}

function saysCanonical(column: Column): boolean {
  return CANONICAL.test(column.words) && (hasUrls(column) || !ABOUT.test(column.words));
}

/** How clearly a column is named as the canonical's. 0 is not at all. */
function clarityOf(column: Column): number {
  const { words, rank, cells } = column;
  if (rank <= 0) return 0;
  if (saysCanonical(column)) {
    if (WANTED.test(words)) return 6;
    return ONLY_CANONICAL.test(words) ? 5 : 4;
  }
  if (hasUrls(column)) return rank + 1;
  return cells.length === 0 && ONLY_TARGET.test(words) ? 1 : 0;
}

/** The column that the header names as the canonical, even if it is blank and another is not. */
function namedCanonical(path: string, columns: readonly Column[]): Column | undefined {
  const [best, ...others] = columns
    .filter((one) => clarityOf(one) > 0)
    .sort((a, b) => clarityOf(b) - clarityOf(a) || Number(hasUrls(b)) - Number(hasUrls(a)));
  if (!best || !hasUrls(best)) return best;
  // Beside "Expected", "Canonical" may be what the page has now.
  const isRival = (other: Column): boolean =>
    clarityOf(other) === clarityOf(best) || (WANTED.test(other.words) && !WANTED.test(best.words));
  if (others.filter(hasUrls).some(isRival)) throw tooMany(path, columns.filter(hasUrls));
  return best;
}

function urlColumn(path: string, columns: readonly Column[], canonical: Column): Column | undefined {
  const others = columns
    .filter((one) => one !== canonical && (one.heading || (one.index < canonical.index && hasUrls(one))))
    .sort((a, b) => a.rank - b.rank);
  const [first, second] = others.filter(hasUrls);
  // Beside "URL", "Source" may be the page that links to it.
  if (first && second && (first.rank >= 0 || first.rank === second.rank || /^url$/i.test(second.words)))
    throw tooMany(path, columns.filter(hasUrls));
  return first ?? others.find(holding(LOOKS_LIKE_URL)) ?? others[0];
}

/** Where no heading names the canonical, it follows the URL. */
function byPlace(path: string, columns: readonly Column[], isWide: boolean): [number, number] {
  const sure = isWide ? columns.filter(hasUrls) : [];
  if (sure.length > 2) throw tooMany(path, sure);
  const [first = 0, next] = (sure.length === 2 ? sure : columns.filter(holding(LOOKS_LIKE_URL))).map(
    ({ index }) => index,
  );
  return [first, isWide ? (next ?? first + 1) : first + 1];
}

/** Screaming Frog's exports have several columns of URLs, and fixed headings for these two. */
function screamingFrogLayout(columns: readonly Column[]): Layout | undefined {
  const url = columns.findIndex(({ heading }) => heading === "Address");
  const canonical = columns.findIndex(({ heading }) => heading === "Canonical Link Element 1");
  // Someone may have added a column of the canonicals that they want.
  const isEdited = columns.some(({ words }) => WANTED.test(words) || ONLY_CANONICAL.test(words));
  if (url < 0 || canonical < 0 || isEdited) return undefined;
  return { url, canonical, namesCanonical: true, urlEnds: [] };
}

export function findColumns(
  path: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): Layout {
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), header.length);
  const all = Array.from({ length: width }, (_, index): Column => {
    const heading = header[index] ?? "";
    const cells = rows.flatMap((row) => row[index] || []);
    return { index, heading, words: wordsOf(heading), rank: rankOf(heading), cells };
  });
  const known = screamingFrogLayout(all);
  if (known) return known;
  const urlEnds = all
    .filter((one) => !hasUrls(one) && !saysCanonical(one) && holdsUrlEnds(one.heading, one.cells, header))
    .map(({ index }) => index);
  const columns = all.filter(({ index }) => !urlEnds.includes(index));
  const headed = columns.filter(({ heading }) => heading);
  // One heading alone is a title.
  const named = headed.length > 1 ? namedCanonical(path, headed) : undefined;
  const source = named && urlColumn(path, columns, named);
  if (source) return { url: source.index, canonical: named.index, namesCanonical: true, urlEnds };
  const isWide = header.length > 2;
  const [url, canonical] = byPlace(path, isWide ? headed : columns, isWide);
  // A heading such as "Current canonical" over an empty column: the column beside it must not be used instead.
  if (isWide && headed.some((one) => saysCanonical(one) && one.index !== url && one.index !== canonical))
    throw unclear(path, "does not say which column is the canonical", headed);
  const [first, second] = [all[url], all[canonical]];
  const direction = first && second?.heading ? directionOf(first.words, second.words) : "usual";
  if (direction === "unclear")
    throw unclear(
      path,
      "does not say which column is the canonical",
      all.filter((one) => one === first || one === second),
    );
  return direction === "usual"
    ? { url, canonical, namesCanonical: false, urlEnds }
    : { url: canonical, canonical: url, namesCanonical: false, urlEnds };
}
