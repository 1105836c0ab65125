/** Learns which words change with every request, from two fetches of one URL, and masks them on every page. */
import { entryOf } from "../../resolve/maps.ts";
import {
  type Block,
  blocksNotIn,
  blocksOf,
  byPlace,
  type Fingerprint,
  wordsIn,
} from "../page/fingerprint.ts";
import { mix, VOLATILE } from "../page/hash.ts";

/** More changed words than this in one block are another text, not a token. */
const MAX_CHANGED = 8;
/** Tokens stand in few blocks of a place, and a block of nothing else has few. */
const FEW = 3;

/**
 * Where a word stands: after which stable word, and how far. At the start of a block there is none,
 * so the block's length and its order from the end of its place stand in.
 */
function spotOf({ place, words }: Block, fromEnd: number, anchor: number, at: number): number {
  const near = anchor < 0 ? mix(words.length, fromEnd) : mix(words[anchor] ?? 0, Math.min(anchor, 3));
  return mix(mix(place, near), at - anchor);
}

/** Where one place has tokens: its blocks that are otherwise the same in both fetches, each with its twin. */
function steadyPairs(blocks: readonly Block[], others: readonly Block[]): Map<Block, Block> {
  const pairs = new Map<Block, Block>();
  if (others.length !== blocks.length || blocksNotIn(blocks, others).length === 0) return pairs;
  let [changedBlocks, changedWords] = [0, 0];
  blocks.forEach((block, index) => {
    const other = others[index] ?? block;
    const changed = block.words.filter((word, at) => word !== other.words[at]).length;
    const most = changed < block.words.length ? MAX_CHANGED : FEW;
    if (other.words.length !== block.words.length || changed > most) return;
    pairs.set(block, other);
    changedBlocks += Math.sign(changed);
    changedWords += changed;
  });
  // Many rows that each change are a list of other things, which must not be masked on every page.
  return changedBlocks <= FEW || changedWords <= wordsIn(blocks) / 8 ? pairs : new Map();
}

function identityOf({ title, heading }: Fingerprint): number {
  return mix(title, heading);
}

export class VolatileWords {
  readonly #spots = new Set<number>();
  /** Places whose text is drawn anew, such as a quote or related links, and the pages that showed it. */
  readonly #restless = new Map<number, Set<number>>();
  /** The places of the pages that were fetched twice. */
  readonly #tested = new Set<number>();

  /** Grows with all that is learned. */
  get size(): number {
    return [...this.#restless.values()].reduce((sum, pages) => sum + pages.size, this.#spots.size);
  }

  learn(first: Fingerprint, second: Fingerprint): void {
    const again = byPlace(blocksOf(second));
    const spots = new Set<number>();
    const stable = new Set<number>();
    for (const [place, blocks] of byPlace(blocksOf(first))) {
      this.#tested.add(place);
      const others = again.get(place) ?? [];
      const pairs = steadyPairs(blocks, others);
      const redrawn = blocks.filter((block) => !pairs.has(block));
      if (wordsIn(blocksNotIn(redrawn, others)) > wordsIn(blocks) / 2) {
        entryOf(this.#restless, place, () => new Set()).add(identityOf(first));
        continue;
      }
      blocks.forEach((block, index) => {
        const other = pairs.get(block)?.words;
        if (!other) return;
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

  /** Whether a second fetch has shown what, if anything, changes at this place. */
  hasTested(place: number): boolean {
    return this.#tested.has(place);
  }

  /** One page proves nothing of others, where the same place may hold their content. */
  #isRestless(place: number, content: Fingerprint): boolean {
    const pages = this.#restless.get(place);
    return pages !== undefined && (pages.size > 1 || pages.has(identityOf(content)));
  }

  hasRandomText(content: Fingerprint): boolean {
    return this.#restless.size > 0 && blocksOf(content).some(({ place }) => this.#isRestless(place, content));
  }

  /** The page's blocks, with tokens masked. */
  maskTokens(content: Fingerprint): Block[] {
    const blocks = blocksOf(content);
    if (this.#spots.size === 0) return blocks;
    const left = new Map<number, number>();
    for (const { place } of blocks) left.set(place, (left.get(place) ?? 0) + 1);
    return blocks.map((block) => {
      const fromEnd = left.get(block.place) ?? 1;
      left.set(block.place, fromEnd - 1);
      let anchor = -1;
      const words = block.words.map((word, at) => {
        if (this.#spots.has(spotOf(block, fromEnd, anchor, at))) return VOLATILE;
        anchor = at;
        return word;
      });
      return { place: block.place, words };
    });
  }

  /** The same, without the blocks that are drawn anew. */
  mask(content: Fingerprint): Block[] {
    return this.maskTokens(content).filter(({ place }) => !this.#isRestless(place, content));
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
