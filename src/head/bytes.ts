/** Bytes as text, one character each. Markup is ASCII in every encoding that is read, so this loses nothing. */

const PIECE = 8192;

export function isSpace(byte: number | undefined): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d || byte === 0x0c;
}

export function byteText(bytes: Uint8Array, from: number, to: number): string {
  let text = "";
  for (let at = from; at < to; at += PIECE) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, Math.min(to, at + PIECE)));
  }
  return text;
}

export function writeByteText(text: string, target: Uint8Array, at: number): void {
  for (let index = 0; index < text.length; index++) target[at + index] = text.charCodeAt(index);
}

/** Whether the lower-case ASCII `word` stands at `at`, in any case. */
export function hasWord(bytes: Uint8Array, at: number, word: string): boolean {
  for (let index = 0; index < word.length; index++) {
    const byte = bytes[at + index] ?? 0;
    if ((byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte) !== word.charCodeAt(index)) return false;
  }
  return true;
}
