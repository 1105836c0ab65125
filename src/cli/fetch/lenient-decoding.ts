/**
 * Decodes a compressed body that Node's zlib refuses. Browsers and the Worker accept gzip that lacks its
 * checksum or has stray bytes behind it, such as a cache's comment. They also show the start of data that ends early.
 */
import zlib from "node:zlib";

interface Decoded {
  body: Buffer;
  cutShort: boolean;
}

/** What zlib returns with the option `info`, which Node's types leave out. */
interface WithInfo {
  buffer: Buffer;
  engine: { bytesWritten: number };
}

/** The stream that met the fault may have held about this much more than the size limit. */
const BUFFERED_BYTES = 1024 * 1024;
/** RFC 1952, 2.3 and RFC 1950, 2.2. */
const GZIP_TRAILER_BYTES = 8;
const ZLIB_HEADER_BYTES = 2;

/** Decodes one stream, and gives the bytes that follow it. */
function decodeStream(bytes: Buffer, isBrotli: boolean, maxOutputLength: number): Decoded & { rest: Buffer } {
  const decode = isBrotli ? zlib.brotliDecompressSync : zlib.inflateRawSync;
  try {
    const { buffer, engine } = decode(bytes, { maxOutputLength, info: true }) as unknown as WithInfo;
    return { body: buffer, cutShort: false, rest: bytes.subarray(engine.bytesWritten) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "Z_BUF_ERROR") throw error;
    const finishFlush = isBrotli ? zlib.constants.BROTLI_OPERATION_FLUSH : zlib.constants.Z_SYNC_FLUSH;
    return { body: decode(bytes, { maxOutputLength, finishFlush }), cutShort: true, rest: Buffer.alloc(0) };
  }
}

function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** What follows the header of a gzip member (RFC 1952, 2.3). */
function behindHeader(gzip: Buffer): Buffer {
  const [hasChecksum, hasExtra, hasName, hasComment] = [2, 4, 8, 16].map((flag) => (gzip[3] ?? 0) & flag);
  const behindText = (start: number): number => gzip.indexOf(0, start) + 1 || gzip.length;
  let at = hasExtra && gzip.length >= 12 ? 12 + gzip.readUInt16LE(10) : 10;
  if (hasName) at = behindText(at);
  if (hasComment) at = behindText(at);
  return gzip.subarray(hasChecksum ? at + 2 : at);
}

/** A gzip file may be several members in a row. */
function decodeGzip(bytes: Buffer, maxBytes: number): Decoded {
  const members: Decoded[] = [];
  for (let rest = bytes, room = maxBytes; isGzip(rest); ) {
    const member = decodeStream(behindHeader(rest), false, room);
    members.push(member);
    room -= member.body.length;
    rest = member.rest.subarray(GZIP_TRAILER_BYTES);
  }
  return {
    body: Buffer.concat(members.map(({ body }) => body)),
    cutShort: members.some(({ cutShort }) => cutShort),
  };
}

function decodeOne(bytes: Buffer, coding: string, maxBytes: number): Decoded {
  if (bytes.length === 0) return { body: bytes, cutShort: false };
  if (coding === "br") return decodeStream(bytes, true, maxBytes);
  if (isGzip(bytes)) return decodeGzip(bytes, maxBytes);
  if (coding === "deflate") return decodeStream(bytes.subarray(ZLIB_HEADER_BYTES), false, maxBytes);
  throw new Error("the body is not gzip, although its Content-Encoding says so");
}

/** `codings` are in the order in which they were applied. */
export function decodeLeniently(bytes: Buffer, codings: readonly string[], maxBytes: number): Decoded {
  return codings.reduceRight(
    (outer: Decoded, coding) => {
      const { body, cutShort } = decodeOne(outer.body, coding, maxBytes + BUFFERED_BYTES);
      return { body, cutShort: cutShort || outer.cutShort };
    },
    { body: bytes, cutShort: false },
  );
}
