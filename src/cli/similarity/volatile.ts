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
import { hasDigit, mix, VOLATILE } from "../page/hash.ts";

/** More changed words than this in one block are another text, not a token. */
const MAX_CHANGED = 8;
/** A block that changes whole is a token if it has at most this many words, as a date has. */
const MAX_TOKEN_WORDS = 3;
/** Tokens stand in at most this many blocks of one place, or else make up at most this share of its words. */
const MAX_TOKEN_BLOCKS = 3;
const MAX_TOKEN_SHARE = 1 / 8;
/** A stable word at the start of a block is told from the same word further on, up to this index. */
const BLOCK_START = 3;

/**
 * Where a word stands, in a way that holds on other pages: in "Took 12 ms", one word after "Took".
 * `anchor` is the index of the last stable word before it. If there is none, the block's length and
 * its order from the end of its place are used.
 */
function positionOf({ place, words }: Block, fromEnd: number, anchor: number, at: number): number {
  const near =
    anchor < 0 ? mix(words.length, fromEnd) : mix(words[anchor] ?? 0, Math.min(anchor, BLOCK_START));
  return mix(mix(place, near), at - anchor);
}

/** Pairs the blocks of one place in two fetches, where they differ in tokens at most. */
function matchingBlocks(blocks: readonly Block[], others: readonly Block[]): Map<Block, Block> {
  const pairs = new Map<Block, Block>();
  if (others.length !== blocks.length || blocksNotIn(blocks, others).length === 0) return pairs;
  let [changedBlocks, changedWords] = [0, 0];
  blocks.forEach((block, index) => {
    const other = others[index] ?? block;
    const changed = block.words.filter((word, at) => word !== other.words[at]).length;
    const most = changed < block.words.length ? MAX_CHANGED : MAX_TOKEN_WORDS;
    if (other.words.length !== block.words.length || changed > most) return;
    pairs.set(block, other);
    changedBlocks += Math.sign(changed);
    changedWords += changed;
  });
  // Many rows that each change are a list of other things, which must not be masked on every page.
  return changedBlocks <= MAX_TOKEN_BLOCKS || changedWords <= wordsIn(blocks) * MAX_TOKEN_SHARE
    ? pairs
    : new Map();
}

function identityOf({ title, heading }: Fingerprint): number {
  return mix(title, heading);
}

export class VolatileWords {
  readonly #tokenPositions = new Set<number>();
  /** Places whose whole text changes between fetches, such as a quote or related links, and the pages that showed it. */
  readonly #randomPlaces = new Map<number, Set<number>>();
  /** The places of the pages that were fetched twice. */
  readonly #testedPlaces = new Set<number>();

  /** Grows with all that is learned. */
  get size(): number {
    return [...this.#randomPlaces.values()].reduce(
      (sum, pages) => sum + pages.size,
      this.#tokenPositions.size,
    );
  }

  learn(first: Fingerprint, second: Fingerprint): void {
    const again = byPlace(blocksOf(second));
    const changing = new Set<number>();
    const stable = new Set<number>();
    for (const [place, blocks] of byPlace(blocksOf(first))) {
      this.#testedPlaces.add(place);
      const others = again.get(place) ?? [];
      const pairs = matchingBlocks(blocks, others);
      const unmatched = blocks.filter((block) => !pairs.has(block));
      if (wordsIn(blocksNotIn(unmatched, others)) > wordsIn(blocks) / 2) {
        entryOf(this.#randomPlaces, place, () => new Set()).add(identityOf(first));
        continue;
      }
      blocks.forEach((block, index) => {
        const other = pairs.get(block)?.words;
        if (!other) return;
        let anchor = -1;
        block.words.forEach((word, at) => {
          // A number beside a changing one likely changes too, but more slowly, as minutes do beside seconds.
          const changes =
            word !== other[at] || (hasDigit(word) && (block.words[at + 1] ?? 0) !== (other[at + 1] ?? 0));
          (changes ? changing : stable).add(positionOf(block, blocks.length - index, anchor, at));
          if (!changes) anchor = at;
        });
      });
    }
    // A position that also fits words which did not change would mask content.
    for (const position of changing) if (!stable.has(position)) this.#tokenPositions.add(position);
  }

  /** Whether a second fetch has shown what, if anything, changes at this place. */
  hasTested(place: number): boolean {
    return this.#testedPlaces.has(place);
  }

  /** If only one page showed it, it holds for that page alone: others may have their content there. */
  #isRandom(place: number, content: Fingerprint): boolean {
    const pages = this.#randomPlaces.get(place);
    return pages !== undefined && (pages.size > 1 || pages.has(identityOf(content)));
  }

  hasRandomText(content: Fingerprint): boolean {
    return (
      this.#randomPlaces.size > 0 && blocksOf(content).some(({ place }) => this.#isRandom(place, content))
    );
  }

  /** The page's blocks, with tokens masked. */
  maskTokens(content: Fingerprint): Block[] {
    const blocks = blocksOf(content);
    if (this.#tokenPositions.size === 0) return blocks;
    const left = new Map<number, number>();
    for (const { place } of blocks) left.set(place, (left.get(place) ?? 0) + 1);
    return blocks.map((block) => {
      const fromEnd = left.get(block.place) ?? 1;
      left.set(block.place, fromEnd - 1);
      let anchor = -1;
      const words = block.words.map((word, at) => {
        if (this.#tokenPositions.has(positionOf(block, fromEnd, anchor, at))) return VOLATILE;
        anchor = at;
        return word;
      });
      return { place: block.place, words };
    });
  }

  /** The same, without the blocks of random text. */
  mask(content: Fingerprint): Block[] {
    return this.maskTokens(content).filter(({ place }) => !this.#isRandom(place, content));
  }

  /** Equal for two pages that have the same words in the same order. */
  digest(content: Fingerprint): string {
    let [low, high, length] = [1, 2, 0];
    // Cutting a page into blocks is slow, and needless while nothing is masked.
    const isMasked = this.#tokenPositions.size > 0 || this.#randomPlaces.size > 0;
    for (const { words } of isMasked ? this.mask(content) : [content]) {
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
