/** Finds the columns that hold the rest of a URL, as in a server's log or an analytics export. */

const PAIRS = /^[?&]?[^\s/=?]+=/;
/** What exports write where there is no query. */
const NOTHING = /^(?:[-?0]|n\/a|none|null|\(not set\)|\[\]|(?:a:0:)?\{\})?$/i;
/** Such a column may hold anything. */
const PROSE = /note|comment|title|reason|keyword|top quer/i;
/** A redirect list's switch, such as "preserve_query_string". */
const SWITCH = /^(?:preserve|keep|ignore|pass|forward|strip)[\W_]*quer/i;
const SURELY =
  /query.?string|(?:source|from|old|url|request)[\W_]*query|^(?:url.|query.)?param(?:eter)?s$|^fragment$/i;

/** "Query" alone does not tell: in an export from Search Console it holds search terms. */
export function holdsUrlEnds(heading: string, cells: readonly string[], header: readonly string[]): boolean {
  const filled = cells.filter((cell) => !NOTHING.test(cell));
  if (PROSE.test(heading) || SWITCH.test(heading)) return false;
  if (SURELY.test(heading)) return true;
  if (filled.some((cell) => /^(?:\?\w|#[!/])\S*$/.test(cell))) return true;
  if (/quer[yi]|param|^(?:qs|search|args)$/i.test(heading))
    return (
      filled.some((cell) => PAIRS.test(cell)) ||
      header.some((other) => /(?:\b|_)(?:path|stem)\b/i.test(other))
    );
  return filled.length > 0 && filled.every((cell) => PAIRS.test(cell));
}

/** The problem with a row whose URL continues in `end`, its cell in such a column. */
export function splitUrlProblem(url: string, end: string): string | undefined {
  // Beside a whole URL, the column repeats, names or counts its parameters.
  const isWhole = url.includes("?") && (url.includes(end) || !/^#|=/.test(end));
  if (isWhole || NOTHING.test(end)) return undefined;
  return /^[#!]/.test(end)
    ? `${JSON.stringify(end)} is a fragment in a column of its own, and the URL without it is another page. Browsers do not send fragments to the server, so remove this row.`
    : `${JSON.stringify(end)} is a query in a column of its own, and the URL without it is another page. Join the two, as in /page?a=1, and remove the column.`;
}
