/** Reads an answer's body, up to a limit, and undoes its codings. */
import { pipeline, type Readable, type Transform } from "node:stream";
import zlib from "node:zlib";
import { decodeLeniently } from "./lenient-decoding.ts";

interface Body {
  body: Buffer;
  cut: boolean;
  cutShort?: boolean;
}

const DECODERS: Record<string, () => Transform> = {
  gzip: zlib.createUnzip,
  "x-gzip": zlib.createUnzip,
  deflate: zlib.createUnzip,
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

/** Takes the headers that describe the coded bytes out of `headers`. */
export async function readDecoded(response: Readable, headers: Headers, maxBytes: number): Promise<Body> {
  const codings = codingsOf(headers);
  headers.delete("content-encoding");
  headers.delete("content-length");
  const reading = readBody(codings.reduceRight(decoded, response), maxBytes);
  if (codings.length === 0) return reading;
  const received: Buffer[] = [];
  response.on("data", (chunk: Buffer) => received.push(chunk));
  return reading.catch((error: NodeJS.ErrnoException) => {
    // A connection that breaks is still an error.
    if (error.code !== "Z_BUF_ERROR" && error.code !== "Z_DATA_ERROR") throw error;
    const { body, cutShort } = decodeLeniently(Buffer.concat(received), codings, maxBytes);
    return { body: body.subarray(0, maxBytes), cut: body.length > maxBytes, cutShort };
  });
}
