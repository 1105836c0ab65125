/**
 * Which of two columns is the canonical, when neither heading says "canonical". It is the second,
 * unless a heading suggests the other order. A heading that is not listed here is ignored.
 */

const CANONICAL = 2;
/** It depends on the other heading: "Original" is the canonical beside "Copy", and the duplicate beside "Final URL". */
const MAYBE_CANONICAL = 1;
/** An alias or a short URL is the duplicate on one site, and the canonical on another. */
const MAYBE_DUPLICATE = -1;
const DUPLICATE = -2;

/** The role that a heading suggests for its column. The first that fits counts. */
const ROLES: readonly [RegExp, number][] = [
  // "Duplicate of" and "Canonicalised to" head the page that is pointed at.
  [/\b(?:of|to|into)(?: (?:url|page))?$/i, CANONICAL],
  [/dupli[ck]|\bdupe?s?\b|doublon|дубл|重复|重複|[ck]op(?:y|ie|ia)|clone|repost|republish/i, DUPLICATE],
  [/variant|alternat|mirror|syndicated|similar|incorrect|staging|to canonicali[sz]e/i, DUPLICATE],
  [/\b(?:from|old|legacy|former|previous|alte?|ancienne|antigua)\b/i, DUPLICATE],
  [/\b(?:secondary|child|wrong|bad|loser|drop|remove|delete|merge$)\b/i, DUPLICATE],
  [/\b(?:main|master|primary|principale?|official|preferred)\b|haupt|canonical\b/i, CANONICAL],
  [/\b(?:keep|winner|good|correct|right|target|destination|ziel|cible|destino)\b/i, CANONICAL],
  [/\b(?:new|neue?|nouvelle|nueva|nuov[ao]|nova|finale?|replacement)\b/i, CANONICAL],
  [/\b(?:clean|updated|resolved|normali[sz]ed)\b/i, CANONICAL],
  [/\b(?:parameters|tracking|short|alias|amp|mobile|print|other)\b/i, MAYBE_DUPLICATE],
  [/original|оригинал|\bredirect(?:ed)?\b|parent/i, MAYBE_CANONICAL],
];
const NEGATED = /\bnon|\b(?:not|without)\b|n't\b/i;
/** Such a column is whatever the other one is not, as in `Master URL,URL`. */
const ANY_URL = /^(?:url|page|address|path|link)s?$/i;
/** These count only in the second column. "Current" is the canonical in `Original,Current`, but not in `Current,Proposal`. */
const CANONICAL_IF_SECOND = /\b(?:current|live|use|rewritten|mapped|fixed|corrected|override)\b/i;

function roleOf(heading: string): number {
  const role = ROLES.find(([pattern]) => pattern.test(heading))?.[1] ?? 0;
  return NEGATED.test(heading) ? -role : role;
}

export function directionOf(firstHeading: string, secondHeading: string): "usual" | "reversed" | "unclear" {
  const first = roleOf(firstHeading);
  const second = roleOf(secondHeading) || (CANONICAL_IF_SECOND.test(secondHeading) ? MAYBE_CANONICAL : 0);
  // To reverse the order, one heading must be clear, and the other must agree. `URL,Duplicate` is not enough.
  if (first === CANONICAL && (second < 0 || ANY_URL.test(secondHeading))) return "reversed";
  if (second === DUPLICATE && first > 0) return "reversed";
  const claimSameRole = first === second && (first === CANONICAL || first === DUPLICATE);
  return first > second || claimSameRole ? "unclear" : "usual";
}
