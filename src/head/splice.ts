/** Replaces ranges of bytes with new text, and copies the rest unchanged. */
import { writeByteText } from "./bytes.ts";

export interface Splice {
  start: number;
  end: number;
  /** One character a byte. */
  text: string;
}

export function growthOf(splices: readonly Splice[]): number {
  return splices.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
}

/** A copy of the bytes from `from` on, spliced. No two splices may overlap. */
export function applySplices(
  bytes: Uint8Array,
  splices: readonly Splice[],
  from = 0,
): Uint8Array<ArrayBuffer> {
  const output = new Uint8Array(bytes.length - from + growthOf(splices));
  let read = from;
  let written = 0;
  for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    output.set(bytes.subarray(read, start), written);
    written += start - read;
    writeByteText(text, output, written);
    written += text.length;
    read = end;
  }
  output.set(bytes.subarray(read), written);
  return output;
}
