/** Whether a page has content that another lacks, so that it would be lost if it named that one. */
import { hasDigit, VOLATILE } from "../page/hash.ts";
import { mayBeOneList } from "../url/pagination.ts";
import type { Boilerplate, Overlap } from "./boilerplate.ts";
import { type Compared, haveOneSubject, LABEL_WORDS, MIN_SHARE_KEPT } from "./compared.ts";
import { extendsList, listsOtherRows } from "./lists.ts";
import type { VolatileWords } from "./volatile.ts";

/** A box of filters or a breadcrumb has at most this many words, and at most this share of a page. */
const SMALL_ADDITION = { words: 2 * LABEL_WORDS, share: 0.1 };
/** One changed word makes up to this many new shingles. */
const SHINGLES_PER_WORD = 3;
/** It takes more than two changed words to tell pages apart. */
export const MIN_NEW_SHINGLES = 2 * SHINGLES_PER_WORD + 1;

/** One new word or two new numbers may be a token that no second fetch has shown yet. */
function hasNewWords(page: Compared, target: Compared, volatile: VolatileWords): boolean {
  const known = new Set(target.content.words);
  const words = new Set(volatile.mask(page.content).flatMap((block) => [...block.words]));
  const fresh = [...words].filter((word) => word !== VOLATILE && !known.has(word));
  return fresh.length > 2 || fresh.filter((word) => !hasDigit(word)).length > 1;
}

/**
 * Whether the page is the whole target plus a few words. A text that a site shows under many URLs, such as
 * a commit, counts as boilerplate, and then any addition looks large. But if the target has no other text,
 * that text is its content.
 */
function addsLittleTo(page: Compared, target: Compared, { missing, added }: Overlap): boolean {
  const most = Math.min(SMALL_ADDITION.words, page.content.words.length * SMALL_ADDITION.share);
  const hasWholeTarget = added <= SHINGLES_PER_WORD && added * 2 < missing;
  return (
    hasWholeTarget &&
    missing <= most &&
    haveOneSubject(page, target) &&
    page.content.media === target.content.media
  );
}

/** It has a direction: page 2 does not differ from a "view all" page, but that differs from page 2. */
export function isDifferent(
  page: Compared,
  target: Compared,
  boilerplate: Boilerplate,
  volatile: VolatileWords,
): boolean {
  if (mayBeOneList(page.url, target.url) && listsOtherRows(page, target, volatile)) return true;
  const overlap = boilerplate.overlapOf(page, target);
  const { shared, missing } = overlap;
  if (missing === 0 || shared / (shared + missing) >= MIN_SHARE_KEPT) return false;
  if (addsLittleTo(page, target, overlap) && !extendsList(page, target, volatile)) return false;
  return (
    missing >= MIN_NEW_SHINGLES ||
    page.content.heading !== target.content.heading ||
    hasNewWords(page, target, volatile)
  );
}
