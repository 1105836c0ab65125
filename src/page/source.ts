/** The start of a response's body, gathered in one buffer, and the stream of the rest. */
import { borrow, giveBack, LARGEST_READ } from "./buffers.ts";
import { discard } from "./discard.ts";

const READ_SIZE = 64 * 1024;
const GROWTH = 1.25;
const EMPTY: Uint8Array = new Uint8Array(0);

/** The origin's body failed, as opposed to our own code. */
export class OriginError extends Error {
  /** The bytes came, but the runtime's decoder refused them. */
  get undecodable(): boolean {
    return /gzip|brotli|compress/i.test(this.message);
  }
}

function readerOf(stream: ReadableStream): ReadableStreamBYOBReader | ReadableStreamDefaultReader {
  try {
    // It takes all that has come in one read, where the default reader takes 4 KiB.
    return stream.getReader({ mode: "byob" });
  } catch {
    // A stream made in JavaScript, such as a Hono handler's.
    return stream.getReader();
  }
}

export class Source {
  /** All that has been read. */
  bytes = EMPTY;
  /** Nothing more will come. */
  ended = false;
  /** The wait for a read was given up. `bytes` may be in use when it ends, so an outgrown buffer is kept. */
  abandoned = false;
  /** The read under way, if there is one. */
  pending: Promise<void> | undefined;

  readonly #stream: ReadableStream;
  readonly #reader: ReadableStreamBYOBReader | ReadableStreamDefaultReader;
  readonly #length: number | undefined;
  /** `bytes`, and room to grow. */
  #store = EMPTY;
  #spare: Uint8Array | undefined;

  /** `length` is the number of bytes that the stream will give, where that is known. */
  constructor(stream: ReadableStream, length: number | undefined) {
    this.#stream = stream;
    this.#reader = readerOf(stream);
    this.#length = length;
  }

  /** The memory that it holds. */
  get capacity(): number {
    return this.#store.buffer.byteLength;
  }

  /** Waits for more bytes, or the end. */
  read(): Promise<void> {
    this.pending ??= this.#next().then(
      ({ done, value }) => {
        this.pending = undefined;
        if (value?.length) this.#append(value);
        this.ended = done || this.bytes.length === this.#length;
      },
      (error: unknown) => {
        throw new OriginError(String(error));
      },
    );
    return this.pending;
  }

  /** Some servers print a comment behind the compressed bytes. Browsers ignore it, and the decoder fails. */
  readPastEnd(): Promise<void> {
    return this.read().catch((error: OriginError) => {
      if (!error.undecodable) throw error;
      this.ended = true;
    });
  }

  /** Lets go of what has been read. No read or write of it may be under way. */
  forget(): void {
    this.#giveBack(this.#store);
    this.#giveBack(this.#spare ?? EMPTY);
    this.bytes = this.#store = EMPTY;
    this.#spare = undefined;
  }

  /** Hands the unread rest to the runtime, which pipes it on without JavaScript. */
  pipeTo(destination: WritableStream): Promise<void> {
    this.#reader.releaseLock();
    return this.#stream.pipeTo(destination);
  }

  /** The same through JavaScript, for streams that the runtime cannot pipe. */
  async copyTo(writer: WritableStreamDefaultWriter): Promise<void> {
    for (let read = await this.#next(); !read.done; read = await this.#next()) await writer.write(read.value);
    await writer.close();
  }

  cancel(): void {
    discard(this.#reader);
  }

  /** The default reader's chunks belong to whoever made the stream. */
  #giveBack(bytes: Uint8Array): void {
    if ("readAtLeast" in this.#reader) giveBack(bytes);
  }

  /** A read takes its buffer away until it ends, so it never gets the one that holds the head. */
  #next(): Promise<ReadableStreamReadResult<Uint8Array>> {
    if (!("readAtLeast" in this.#reader)) return this.#reader.read();
    // Plain bytes are cheap to take, and a page that has come whole then needs no stream at all.
    const size =
      this.#length === undefined
        ? READ_SIZE
        : Math.max(1, Math.min(this.#length - this.bytes.length, LARGEST_READ));
    const isWhole = size === this.#length;
    return this.#reader.read(this.#spare ?? (isWhole ? new Uint8Array(size) : borrow(size)));
  }

  #append(chunk: Uint8Array): void {
    const { length } = this.bytes;
    if (length === 0) {
      this.bytes = this.#store = chunk;
      return;
    }
    const total = length + chunk.length;
    if (total > this.#store.length) {
      const outgrown = this.#store;
      const wanted = Math.min(Math.ceil(length * GROWTH), this.#length ?? Number.POSITIVE_INFINITY);
      this.#store = new Uint8Array(borrow(Math.max(total, wanted)).buffer);
      this.#store.set(this.bytes);
      if (!this.abandoned) this.#giveBack(outgrown);
    }
    this.#store.set(chunk, length);
    this.bytes = this.#store.subarray(0, total);
    if ("readAtLeast" in this.#reader) this.#spare = new Uint8Array(chunk.buffer);
  }
}
