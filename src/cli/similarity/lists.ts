/**
 * Compares the lists on two pages row by row, where a row is one of the blocks that share a place.
 * Counting words would not do: page 2 may repeat an introduction that is far longer than its rows.
 */
import { type Block, blocksNotIn, byPlace, shinglesOf, wordsIn } from "../page/fingerprint.ts";
import { type Compared, MIN_SHARE_KEPT } from "./compared.ts";
import type { VolatileWords } from "./volatile.ts";

/** Fewer blocks in one place are no list. */
const MIN_ROWS = 3;
/** A shorter block may be a number, a tab or a page link. */
const MIN_ROW_WORDS = 3;
/** A block this long is a paragraph, which a few changed words do not make another. */
const PARAGRAPH_WORDS = 30;

/**
 * Lists of one length may be one table with other values, such as a variant's colour, size and price.
 * So nearly all of their rows must change, and these must be many or have some text.
 */
const EQUAL_LENGTH = { share: 0.8, words: 14, shortRows: 5 };

/** What stands in one place of a page. */
interface List {
  length: number;
  /** Without repeats, so that a column with one value, such as the author, counts once. */
  rows: readonly Block[];
  /** The rows that the other page does not have there. */
  own: readonly Block[];
}

function listOf(blocks: readonly Block[], others: readonly Block[]): List {
  const rows = [...new Map(blocks.map((block) => [block.words.join(), block])).values()];
  const known = new Set(shinglesOf(others));
  const isEditedParagraph = (block: Block): boolean =>
    block.words.length >= PARAGRAPH_WORDS &&
    shinglesOf([block]).filter((shingle) => known.has(shingle)).length >= block.words.length * MIN_SHARE_KEPT;
  const own = blocksNotIn(rows, others).filter((block) => !isEditedParagraph(block));
  return { length: blocks.length, rows, own };
}

function listsOn(page: Compared, target: Compared, volatile: VolatileWords): Map<number, [List, List]> {
  const onTarget = byPlace(volatile.mask(target.content));
  const lists = new Map<number, [List, List]>();
  for (const [place, rows] of byPlace(volatile.mask(page.content))) {
    const others = onTarget.get(place) ?? [];
    lists.set(place, [listOf(rows, others), listOf(others, rows)]);
  }
  return lists;
}

function textRowsOf({ own }: List): Block[] {
  return own.filter(({ words }) => words.length >= MIN_ROW_WORDS);
}

function isNearlyAllOwn({ rows, own }: List): boolean {
  const least = wordsIn(own) >= EQUAL_LENGTH.words ? MIN_ROWS : EQUAL_LENGTH.shortRows;
  return own.length >= Math.max(least, rows.length * EQUAL_LENGTH.share);
}

function isMostlyOwn(list: List): boolean {
  const hasSubstance = textRowsOf(list).length > 0 || list.own.length >= EQUAL_LENGTH.shortRows;
  return hasSubstance && wordsIn(list.own) * 2 > wordsIn(list.rows);
}

/** Whether `page` shows other rows where `target` has a list, however few: a last page may have one. */
export function listsOtherRows(page: Compared, target: Compared, volatile: VolatileWords): boolean {
  return [...listsOn(page, target, volatile)].some(([place, [list, onTarget]]) => {
    if (list.length !== onTarget.length)
      return onTarget.length >= MIN_ROWS && isMostlyOwn(list) && onTarget.own.length > 0;
    // A random list of related links also keeps its length. Only a second fetch shows that it is random.
    return volatile.hasTested(place) && isNearlyAllOwn(list) && isNearlyAllOwn(onTarget);
  });
}

/** Whether `page` has a list of `target`'s, with further rows. */
export function extendsList(page: Compared, target: Compared, volatile: VolatileWords): boolean {
  return [...listsOn(page, target, volatile).values()].some(
    ([list, onTarget]) =>
      onTarget.length >= MIN_ROWS && list.length > onTarget.length && textRowsOf(list).length > 0,
  );
}
