/** Redirect lists may say in a column of its own that a plain-looking URL stands for many. */

const SWITCH = /^(?:is[\W_]*)?(?:regexp?|regular expression|wildcard|subpath[\W_]*matching)$/i;
const ON = /^(?:1|true|yes|x)$/i;
const KIND = /match|type|format/i;
const NOT_EXACT = /^(?:regexp?|regular expression|wildcard|prefix|contains|(?:start|end)(?:s[\W_]*with)?)$/i;

export function patternColumnProblem(
  cells: readonly string[],
  header: readonly string[],
): string | undefined {
  const column = header.findIndex((heading, index) => {
    const cell = cells[index] ?? "";
    return SWITCH.test(heading) ? ON.test(cell) : NOT_EXACT.test(cell) && KIND.test(heading);
  });
  if (column < 0) return undefined;
  return `${JSON.stringify(cells[column])} under ${JSON.stringify(header[column])} makes the URL a wildcard or a regular expression, but a row is for one page. Write a route for it, or a row for each page. If you mean only this page, empty that cell.`;
}
