/** Whether a page has content that another lacks, so that it would be lost if it named that one. */
import { VOLATILE, withoutNumber } from "../page/hash.ts";
import { mayBeOneList } from "../url/pagination.ts";
import type { Boilerplate } from "./boilerplate.ts";
import type { Compared } from "./compared.ts";
import { listsOtherThings } from "./lists.ts";
import type { VolatileWords } from "./volatile.ts";

/** A page differs from a target that has less than this share of its content. */
const MIN_SHARE_KEPT = 0.7;
/** One changed word makes up to three new shingles, so this many take more than two words. */
export const MIN_NEW_SHINGLES = 7;

/** One new word or two new numbers may be a token that no second fetch has shown yet. */
function hasNewWords(page: Compared, target: Compared, volatile: VolatileWords): boolean {
  const known = new Set(target.content.words);
  const words = new Set(volatile.mask(page.content).flatMap((block) => [...block.words]));
  const fresh = [...words].filter((word) => word !== VOLATILE && !known.has(word));
  return fresh.length > 2 || fresh.filter((word) => withoutNumber(word) === word).length > 1;
}

/** A part of a "view all" page does not differ from it, though that differs from the part. */
export function isDifferent(
  page: Compared,
  target: Compared,
  boilerplate: Boilerplate,
  volatile: VolatileWords,
): boolean {
  const { shared, missing } = boilerplate.overlapOf(page, target);
  const isClear = (): boolean =>
    missing >= MIN_NEW_SHINGLES ||
    page.content.heading !== target.content.heading ||
    hasNewWords(page, target, volatile);
  if (missing > 0 && shared / (shared + missing) < MIN_SHARE_KEPT && isClear()) return true;
  return mayBeOneList(page.url, target.url) && listsOtherThings(page.content, target.content, volatile);
}
