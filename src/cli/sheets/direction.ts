/**
 * Which of two columns is the canonical, when neither heading says "canonical". The canonical usually
 * comes second. Each heading leans to one role, and the two together must not speak against that order.
 */

/** How far a heading leans to the canonical (above 0) or to the duplicate (below). The first that fits counts. */
const LEANINGS: readonly [RegExp, number][] = [
  // "Duplicate of" and "Canonicalised to" head the page that is pointed at.
  [/\b(?:of|to|into)(?: (?:url|page))?$/i, 2],
  [
    /dupli[ck]|\bdupe?s?\b|doublon|[ck]op(?:y|ie|ia)|(?:non|not).?canonical|variant|alternat|alias|mirror|syndicated/i,
    -2,
  ],
  [/\b(?:from|old|legacy|former|previous|secondary|child|wrong|bad|loser|drop|remove)\b/i, -2],
  [/\b(?:main|master|primary|principale?|keep|winner|good|correct|right|official|preferred)\b|haupt/i, 2],
  [/\b(?:new|final|target|destination|replacement|clean|updated|resolved|normali[sz]ed)\b/i, 2],
  [/\b(?:with parameters|tracking|short|amp|mobile|print)\b/i, -2],
  // These depend on the other heading: "Original" is the canonical beside "Copy", and the duplicate beside "Final URL".
  [/original|redirect|parent/i, 1],
  [/^(?:url|page|address|path|link)s?$|source|request|crawled|current|canonicali[sz]ed/i, -1],
];
/** Both headings must have a say to turn the order round: `Original,Duplicate` does, and `URL,Duplicate` does not. */
const ENOUGH_TO_REVERSE = 3;

function leaningOf(heading: string): number {
  return LEANINGS.find(([pattern]) => pattern.test(heading))?.[1] ?? 0;
}

export function directionOf(firstHeading: string, secondHeading: string): "usual" | "reversed" | "unclear" {
  const [first, second] = [leaningOf(firstHeading), leaningOf(secondHeading)];
  if (first - second >= ENOUGH_TO_REVERSE) return "reversed";
  const claimSameRole = first === second && Math.abs(first) === 2;
  return first > second || claimSameRole ? "unclear" : "usual";
}
