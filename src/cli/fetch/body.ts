/** Reads an answer's body, up to a limit, and undoes its codings. */
import { pipeline, Readable, type Transform } from "node:stream";
import zlib from "node:zlib";

interface Body {
  body: Buffer;
  cut: boolean;
}

/** Browsers and the Worker accept gzip that lacks its checksum. A connection that breaks is still an error. */
const unzip = (): Transform => zlib.createUnzip({ finishFlush: zlib.constants.Z_SYNC_FLUSH });

const DECODERS: Record<string, () => Transform> = {
  gzip: unzip,
  "x-gzip": unzip,
  deflate: unzip,
  br: zlib.createBrotliDecompress,
};

/** In the order in which they were applied. Repeated lines arrive as one list (RFC 9110, 8.4). */
function codingsOf(headers: Headers): string[] {
  const listed =
    headers
      .get("content-encoding")
      ?.toLowerCase()
      .split(/[\s,]+/) ?? [];
  return listed.filter((coding) => coding !== "" && coding !== "identity");
}

export async function readBody(stream: Readable, maxBytes: number): Promise<Body> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  return { body: Buffer.concat(chunks, Math.min(size, maxBytes)), cut: size > maxBytes };
}

function decoded(stream: Readable, coding: string): Readable {
  const decoder = Object.hasOwn(DECODERS, coding) ? DECODERS[coding] : undefined;
  if (!decoder) throw new Error(`the body is in the coding "${coding}", which was not asked for`);
  return pipeline(stream, decoder(), () => undefined);
}

/** What follows the header of a gzip file (RFC 1952, 2.3). */
function behindHeader(gzip: Buffer): Buffer {
  const [hasChecksum, hasExtra, hasName, hasComment] = [2, 4, 8, 16].map((flag) => (gzip[3] ?? 0) & flag);
  let at = hasExtra ? 12 + gzip.readUInt16LE(10) : 10;
  if (hasName) at = gzip.indexOf(0, at) + 1;
  if (hasComment) at = gzip.indexOf(0, at) + 1;
  return gzip.subarray(hasChecksum ? at + 2 : at);
}

/** Takes the headers that describe the coded bytes out of `headers`. */
export async function readDecoded(response: Readable, headers: Headers, maxBytes: number): Promise<Body> {
  const codings = codingsOf(headers);
  headers.delete("content-encoding");
  headers.delete("content-length");
  const reading = readBody(codings.reduceRight(decoded, response), maxBytes);
  if (codings.join() !== "gzip") return reading;
  const sent: Buffer[] = [];
  response.on("data", (chunk: Buffer) => sent.push(chunk));
  return reading.catch((error: NodeJS.ErrnoException) => {
    const gzip = Buffer.concat(sent);
    if (error.code !== "Z_DATA_ERROR" || gzip[0] !== 0x1f) throw error;
    // Node refuses stray bytes behind gzip, such as a cache's comment. Browsers and the Worker pass over them.
    return readBody(Readable.from([behindHeader(gzip)]).pipe(zlib.createInflateRaw()), maxBytes);
  });
}
