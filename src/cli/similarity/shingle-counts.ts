/** How many pages have each shingle, by its hash. Collisions only make a shingle seem less rare. */

const MAX_BYTE = 0xff;
/** A table this sparse has few collisions. It takes a byte a slot, so from 1 to 32 MB. */
const SLOTS_PER_WORD = 8;
const MIN_SLOTS = 2 ** 20;
const MAX_SLOTS = 2 ** 25;

export class ShingleCounts {
  readonly #counts: Uint8Array;
  /** What a byte cannot hold. Only the shingles of menus and footers come so often. */
  readonly #excess = new Map<number, number>();

  /** `words` is how many the pages have in all. */
  constructor(words: number) {
    const slots = Math.min(MAX_SLOTS, Math.max(MIN_SLOTS, words * SLOTS_PER_WORD));
    this.#counts = new Uint8Array(2 ** Math.ceil(Math.log2(slots)));
  }

  add(shingle: number): void {
    const slot = this.#slotOf(shingle);
    const count = this.#counts[slot] ?? 0;
    if (count < MAX_BYTE) this.#counts[slot] = count + 1;
    else this.#excess.set(slot, (this.#excess.get(slot) ?? 0) + 1);
  }

  of(shingle: number): number {
    const slot = this.#slotOf(shingle);
    const count = this.#counts[slot] ?? 0;
    return count < MAX_BYTE ? count : count + (this.#excess.get(slot) ?? 0);
  }

  #slotOf(shingle: number): number {
    return shingle & (this.#counts.length - 1);
  }
}
