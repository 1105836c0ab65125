/** Learns which words change with every request, from two fetches of one URL, and masks them on every page. */
import { entryOf } from "../../resolve/path-index.ts";
import { type Block, blocksOf, type Fingerprint } from "./fingerprint.ts";
import { mix, VOLATILE } from "./hash.ts";

/** More changed words than this in one block are another text, not a token. */
const MAX_CHANGED = 8;

/** The blocks at each place, in order. */
function byPlace(content: Fingerprint): Map<number, Block[]> {
  const places = new Map<number, Block[]>();
  for (const block of blocksOf(content)) entryOf(places, block.place, (): Block[] => []).push(block);
  return places;
}

/**
 * Where a word stands: after which stable word, and how far. At the start of a block there is none,
 * so the block's length and its order from the end of its place stand in.
 */
function spotOf({ place, words }: Block, fromEnd: number, anchor: number, at: number): number {
  const near = anchor < 0 ? mix(words.length, fromEnd) : mix(words[anchor] ?? 0, Math.min(anchor, 3));
  return mix(mix(place, near), at - anchor);
}

export class VolatileWords {
  readonly #spots = new Set<number>();
  /** Places of their own whose whole text changes, such as a quote of the moment. */
  readonly #places = new Set<number>();

  /** Grows with all that is learned. */
  get size(): number {
    return this.#spots.size + this.#places.size;
  }

  learn(first: Fingerprint, second: Fingerprint): void {
    const again = byPlace(second);
    const largest = blocksOf(first).reduce((most, { words }) => Math.max(most, words.length), 0);
    const spots = new Set<number>();
    const stable = new Set<number>();
    for (const [place, blocks] of byPlace(first)) {
      const others = again.get(place);
      if (others?.length !== blocks.length) continue;
      blocks.forEach((block, index) => {
        const other = others[index]?.words ?? block.words;
        const changed = block.words.filter((word, at) => word !== other[at]).length;
        if (other.length !== block.words.length || changed > MAX_CHANGED) {
          if (blocks.length === 1 && place & 1 && block.words.length < largest) this.#places.add(place);
          return;
        }
        let anchor = -1;
        block.words.forEach((word, at) => {
          // A number beside a changing one is likely the slower part of the same time or count.
          const moves =
            word !== other[at] || (word & 1 && (block.words[at + 1] ?? 0) !== (other[at + 1] ?? 0));
          (moves ? spots : stable).add(spotOf(block, blocks.length - index, anchor, at));
          if (!moves) anchor = at;
        });
      });
    }
    // A spot that also fits words which did not change would mask content.
    for (const spot of spots) if (!stable.has(spot)) this.#spots.add(spot);
  }

  /** The page's blocks, with volatile words masked. */
  mask(content: Fingerprint): Block[] {
    const blocks = blocksOf(content);
    if (this.size === 0) return blocks;
    const left = new Map<number, number>();
    for (const { place } of blocks) left.set(place, (left.get(place) ?? 0) + 1);
    const alone = new Set([...this.#places].filter((place) => left.get(place) === 1));
    return blocks.flatMap((block) => {
      const fromEnd = left.get(block.place) ?? 1;
      left.set(block.place, fromEnd - 1);
      if (alone.has(block.place)) return [];
      let anchor = -1;
      const words = block.words.map((word, at) => {
        if (this.#spots.has(spotOf(block, fromEnd, anchor, at))) return VOLATILE;
        anchor = at;
        return word;
      });
      return { place: block.place, words };
    });
  }

  /** Equal for two pages that have the same words in the same order. */
  digest(content: Fingerprint): string {
    let [low, high, length] = [1, 2, 0];
    for (const { words } of this.mask(content)) {
      for (const word of words) {
        if (word === VOLATILE) continue;
        low = mix(low, word);
        high = mix(word, high);
        length++;
      }
    }
    return `${length} ${low} ${high}`;
  }
}
