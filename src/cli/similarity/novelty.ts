/** Notices pages that say nothing that the crawl has not read before, numbers aside. */
import { blocksOf, type Fingerprint, shinglesOf } from "../page/fingerprint.ts";
import { withoutNumber } from "../page/hash.ts";

/** A facet's heading or a token makes a few new runs of words, and real text makes more. */
const NEW_RUNS = 12;
const BITS = 27;

export class Novelty {
  readonly #seen = new Uint8Array(2 ** (BITS - 3));
  readonly #media = new Set([0]);

  /** Takes note of the page, and says whether it added anything. */
  adds(content: Fingerprint): boolean {
    let fresh = 0;
    for (const run of shinglesOf(blocksOf(content), withoutNumber)) {
      const at = run >>> (32 - BITS + 3);
      const bit = 1 << (run & 7);
      const seen = this.#seen[at] ?? 0;
      if (!(seen & bit)) fresh++;
      this.#seen[at] = seen | bit;
    }
    const hasNewPictures = !this.#media.has(content.media);
    this.#media.add(content.media);
    return fresh >= NEW_RUNS || hasNewPictures;
  }
}
