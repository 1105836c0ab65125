/**
 * A body that an app compressed itself (`encodeBody: "manual"`). The runtime does not decode it as it is read,
 * and nothing in the response says so: only its bytes show it.
 */
import { within } from "../runtime/within.ts";

/** Enough for compressed data to have a control character, and too few for a page to have a stray one. */
const SNIFFED_BYTES = 128;
const TEXT_CONTROLS = "\t\n\f\r\x1b";
/** A stored page ends well within this time. One that is still being made is delayed by no more than this. */
const END_WAIT_MS = 200;

/** Brotli has no signature, so this uses the test for binary data (WHATWG MIME Sniffing, 3). */
export function looksCompressed(start: Uint8Array): boolean {
  return start
    .subarray(0, SNIFFED_BYTES)
    .some((byte) => byte < 0x20 && !TEXT_CONTROLS.includes(String.fromCharCode(byte)));
}

/**
 * Browsers accept a missing checksum or stray bytes at the end. This decoder fails on them, and drops the output
 * that has not been read. So it first gets a moment to reach the end: it then fails at the first read, while
 * the app's own bytes can still be sent.
 */
export async function decompress(body: ReadableStream, coding: string | null): Promise<ReadableStream> {
  // An older runtime throws on "brotli", and the page then passes unchanged.
  const decoder = new DecompressionStream(coding === "br" ? "brotli" : "gzip");
  await within(body.pipeTo(decoder.writable), END_WAIT_MS).catch(() => undefined);
  return decoder.readable;
}
