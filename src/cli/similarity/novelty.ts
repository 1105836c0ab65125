/** Notices pages with no new content: apart from numbers, the crawl has read all their text before. */
import { blocksOf, type Fingerprint, shinglesOf } from "../page/fingerprint.ts";
import { withoutNumber } from "../page/hash.ts";

/** A facet's heading or a token makes a few new shingles, and real text makes more. */
const MIN_NEW_SHINGLES = 12;
/** A shingle that was seen sets one of 2 ** BITS bits, which take 16 MB. */
const BITS = 27;

export class Novelty {
  readonly #seen = new Uint8Array(2 ** (BITS - 3));
  readonly #media = new Set([0]);

  /** Takes note of the page, and says whether it added anything. */
  adds(content: Fingerprint): boolean {
    let fresh = 0;
    for (const shingle of shinglesOf(blocksOf(content), withoutNumber)) {
      const at = shingle >>> (32 - BITS + 3);
      const bit = 1 << (shingle & 7);
      const seen = this.#seen[at] ?? 0;
      if (!(seen & bit)) fresh++;
      this.#seen[at] = seen | bit;
    }
    const hasNewPictures = !this.#media.has(content.media);
    this.#media.add(content.media);
    return fresh >= MIN_NEW_SHINGLES || hasNewPictures;
  }
}
