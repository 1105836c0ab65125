/** A file as a stream of bytes, whose start can be looked at before it is read. */
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { CannotRun } from "../io/cannot-run.ts";
import { fileError, MAX_FILE_MB } from "../io/files.ts";
import { SAMPLE_CHARACTERS } from "../sheets/lines.ts";

export const MAX_FILE_BYTES = MAX_FILE_MB * 1024 * 1024;

export interface Bytes {
  /** The file, for messages. */
  name: string;
  /** Enough to tell the format by. */
  start: Buffer;
  /** The whole file, its start included. It can be read once. */
  chunks: AsyncIterable<Buffer>;
}

export function startsWith(bytes: Buffer, signature: string): boolean {
  return bytes.toString("latin1", 0, signature.length) === signature;
}

async function* failingAs(
  toError: (cause: unknown) => CannotRun,
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof CannotRun ? error : toError(error);
  }
}

async function peek(name: string, chunks: AsyncGenerator<Buffer>): Promise<Bytes> {
  let start = Buffer.alloc(0);
  while (start.length < SAMPLE_CHARACTERS) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield start;
    yield* chunks;
  }
  return { name, start, chunks: whole() };
}

export function damaged(name: string, cause: unknown): CannotRun {
  return new CannotRun(`${name} cannot be unpacked: ${(cause as Error).message}. Download or copy it again.`);
}

/** The bytes of a stream, unpacked if they are gzip. */
export async function bytesOf(name: string, stream: AsyncIterable<Buffer>): Promise<Bytes> {
  const bytes = await peek(
    name,
    failingAs((cause) => fileError("read", name, cause), stream),
  );
  if (!startsWith(bytes.start, "\x1f\x8b")) return bytes;
  // A failure also destroys the last stream, and is reported to its reader.
  const unpacked = pipeline(bytes.chunks, createGunzip(), () => {});
  return peek(
    name,
    failingAs((cause) => damaged(name, cause), unpacked),
  );
}

export function nameOf(path: string): string {
  return path === "-" ? "Standard input" : path;
}

export async function withFile<Result>(
  path: string,
  read: (bytes: Bytes) => Promise<Result>,
): Promise<Result> {
  const stream = path === "-" ? process.stdin : createReadStream(path);
  try {
    return await read(await bytesOf(nameOf(path), stream));
  } finally {
    stream.destroy();
  }
}

export function tooLarge(name: string): CannotRun {
  return new CannotRun(
    `${name} holds over ${MAX_FILE_MB} MB. Split it, or keep only the column of URLs. A log may have any size, as plain text or .gz.`,
  );
}

/** For the formats that are not streamed. */
export async function readWhole({ name, chunks }: Bytes): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw tooLarge(name);
    all.push(chunk);
  }
  return Buffer.concat(all);
}
