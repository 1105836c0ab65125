/** 32-bit hashes of words and of shingles. */

export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + Math.imul(value, 0x9e3779b1) + 0x7f4a7c15;
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0;
}

export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return mix(hash, text.length);
}

/** Stands for a word that changes with every request. */
export const VOLATILE = 0;

/** A word's hash. Its lowest bit says whether the word holds a digit, and the next keeps it from being 0. */
export function hashWord(word: string): number {
  return ((hashText(word) & ~3) | 2 | (/\d/.test(word) ? 1 : 0)) >>> 0;
}

export function hasDigit(word: number): boolean {
  return (word & 1) === 1;
}

/** One hash for all words that hold a digit. */
export function withoutNumber(word: number): number {
  return hasDigit(word) ? 1 : word;
}
