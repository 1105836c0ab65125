/** Splits text into words, and hashes them. */
import { hashWord, VOLATILE } from "./hash.ts";

const DATE = String.raw`(?:\d{4}-\d\d-\d\d[T ]|(?:\w{3},? )?(?:\d\d? \w{3}|\w{3} \d\d?),? \d{4},? |\d\d?[./]\d\d?[./]\d{4},? )`;
/** Times to the second, UUIDs, Unix times, and long mixes of letters and digits. */
const TOKEN = new RegExp(
  [
    String.raw`\b${DATE}?\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?`,
    String.raw`\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b`,
    String.raw`\b1[6-9]\d{8}(?:\d{3})?\b`,
    String.raw`\b(?=[a-z]*\d)(?=\d*[a-z])[a-z\d]{16,}\b`,
  ].join("|"),
  "gi",
);
/** Scripts that are written without spaces. Each of their characters counts as a word, as a symbol does. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const WORD = new RegExp(String.raw`\0|[${UNSPACED}\p{So}\p{Sc}]|[[\p{L}\p{N}\p{M}]--[${UNSPACED}]]+`, "gv");

/** A token, which is likely to change with every request, becomes `VOLATILE`. */
export function wordsOf(text: string): number[] {
  // Every token has a digit, and most text has none.
  const masked = /\d/.test(text) ? text.replace(TOKEN, "\0") : text;
  const words = masked.toLowerCase().match(WORD) ?? [];
  return words.map((word) => (word === "\0" ? VOLATILE : hashWord(word)));
}
