/**
 * Lends buffers to pages that are streamed. Fresh ones for every page cost a tenth of its CPU, in
 * page faults and collections.
 *
 * A buffer holds one visitor's page, so it comes back only after its write has ended. One that is a
 * `Response`'s whole body never does: the runtime may send it from where it lies.
 */

/** The most that is read at once. */
export const LARGEST_READ = 128 * 1024;
/** Each with room for what a head gains. */
const SIZES = [1, 2, 3, 4, 5, 6, 8].map((times) => times * LARGEST_READ + 4096);
/** A smaller one is cheap to make. */
const SMALLEST = 16 * 1024;
const MAX_IDLE_BYTES = 6 * 1024 * 1024;

const idle = new Map(SIZES.map((size) => [size, [] as ArrayBufferLike[]]));
let idleBytes = 0;

/** It is not cleared: use only the bytes that you have written. */
export function borrow(length: number): Uint8Array {
  const size = length < SMALLEST ? undefined : SIZES.find((one) => one >= length);
  const buffer = size && idle.get(size)?.pop();
  if (buffer) idleBytes -= size;
  return new Uint8Array(buffer || new ArrayBuffer(size ?? length), 0, length);
}

/** Nothing may read or write these bytes afterwards. */
export function giveBack({ buffer }: Uint8Array): void {
  const size = buffer.byteLength;
  const list = idle.get(size);
  if (!list || list.includes(buffer) || idleBytes + size > MAX_IDLE_BYTES) return;
  list.push(buffer);
  idleBytes += size;
}
