/** How many pages have each run of words, by its hash. Collisions only make a run seem less rare. */

const MAX_BYTE = 0xff;

export class ShingleCounts {
  readonly #counts: Uint8Array;
  /** What a byte cannot hold. Only the runs of menus and footers come so often. */
  readonly #excess = new Map<number, number>();

  /** `words` is how many the pages have in all. */
  constructor(words: number) {
    this.#counts = new Uint8Array(2 ** Math.min(25, Math.max(20, Math.ceil(Math.log2(words + 1)) + 3)));
  }

  add(run: number): void {
    const slot = this.#slotOf(run);
    const count = this.#counts[slot] ?? 0;
    if (count < MAX_BYTE) this.#counts[slot] = count + 1;
    else this.#excess.set(slot, (this.#excess.get(slot) ?? 0) + 1);
  }

  of(run: number): number {
    const slot = this.#slotOf(run);
    const count = this.#counts[slot] ?? 0;
    return count < MAX_BYTE ? count : count + (this.#excess.get(slot) ?? 0);
  }

  #slotOf(run: number): number {
    return run & (this.#counts.length - 1);
  }
}
