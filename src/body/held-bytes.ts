/** The one owner of the bytes that are held back from a visitor. They count against the budget until released. */
import { Share } from "./memory.ts";

const GROWTH = 1.25;

/** Gives a buffer's memory back at once. Left to the collector, spent heads would pile up beside the budget. */
function free(buffer: ArrayBuffer): void {
  buffer.transfer(0);
}

export class HeldBytes {
  /** A view is valid until the next `append` or `release`. */
  bytes = new Uint8Array(0);
  readonly #share = new Share();

  get fitsBudget(): boolean {
    return this.#share.fits;
  }

  /** Takes ownership of the chunk and its buffer. The caller must not use them again. */
  append(chunk: Uint8Array<ArrayBuffer>): void {
    const { length } = this.bytes;
    if (length === 0) {
      this.bytes = chunk;
    } else {
      const total = length + chunk.length;
      let { buffer } = this.bytes;
      if (total > buffer.byteLength) buffer = buffer.transfer(Math.max(total, Math.ceil(length * GROWTH)));
      this.bytes = new Uint8Array(buffer, 0, total);
      this.bytes.set(chunk, length);
      free(chunk.buffer);
    }
    this.#share.growTo(this.bytes.buffer.byteLength);
  }

  /** Must not be called while the bytes are being written. */
  release(): void {
    free(this.bytes.buffer);
    this.bytes = new Uint8Array(0);
    this.#share.release();
  }
}
