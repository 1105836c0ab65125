/** Tells the pages of one list apart. Page 2 may repeat an introduction that is far longer than its rows. */
import { type Block, blocksNotIn, byPlace, type Fingerprint, shinglesOf } from "../page/fingerprint.ts";
import type { VolatileWords } from "./volatile.ts";

/** A list is another one if it has this many other rows, with this many runs of words in them. */
const MIN_ROWS = 3;
const MIN_RUNS = 14;
/** Or this many, however short. Fewer may be a variant's colour, size and price. */
const MIN_SHORT_ROWS = 5;

/** Whether most of `rows`, and enough of them, are not among `others`. */
function hasOtherRows(rows: readonly Block[], others: readonly Block[]): boolean {
  const fresh = blocksNotIn(rows, others);
  const least = shinglesOf(fresh).length >= MIN_RUNS ? MIN_ROWS : MIN_SHORT_ROWS;
  return fresh.length >= Math.max(least, rows.length * 0.8);
}

export function listsOtherThings(page: Fingerprint, target: Fingerprint, volatile: VolatileWords): boolean {
  const lists = byPlace(volatile.mask(target));
  return [...byPlace(volatile.mask(page))].some(([place, rows]) => {
    const others = lists.get(place) ?? [];
    return volatile.hasTested(place) && hasOtherRows(rows, others) && hasOtherRows(others, rows);
  });
}
