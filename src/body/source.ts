/** The origin's body, to be taken chunk by chunk and then piped. It keeps nothing that it has given out. */
import { discard } from "../runtime/discard.ts";
import { within } from "../runtime/within.ts";

/** Bytes at the start of a buffer of their own. Whoever takes the chunk owns that buffer. */
export type Chunk = Uint8Array<ArrayBuffer>;

const READ_SIZE = 64 * 1024;

/** The origin's body failed, as opposed to our own code or the visitor's connection. */
export class OriginError extends Error {
  /** The bytes came, but the runtime's decoder refused them. An origin that dies gives another message. */
  readonly undecodable: boolean;

  constructor(cause: unknown, isCompressed: boolean) {
    super(cause instanceof Error ? cause.message : String(cause));
    this.undecodable = isCompressed && /gzip|brotli|compress/i.test(this.message);
  }
}

/** A stream made in JavaScript may give text or any view, and may use its chunks again, so they are copied. */
function copyOf(value: string | ArrayBuffer | ArrayBufferView = ""): Chunk {
  if (typeof value === "string") return new TextEncoder().encode(value) as Chunk;
  if (!ArrayBuffer.isView(value)) return new Uint8Array(value).slice();
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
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
  readonly #stream: ReadableStream;
  readonly #reader: ReadableStreamBYOBReader | ReadableStreamDefaultReader;
  readonly #isCompressed: boolean;
  /** How many bytes are still to be read: infinite until the end, if the length is not known. */
  #left: number;
  /** A read that has been started, and whose chunk has not been taken. */
  #next: Promise<Chunk> | undefined;

  constructor(stream: ReadableStream, length: number | undefined, isCompressed: boolean) {
    this.#stream = stream;
    this.#isCompressed = isCompressed;
    this.#reader = readerOf(stream);
    this.#left = length ?? Number.POSITIVE_INFINITY;
  }

  /** `reading` means that a wait timed out. Its chunk must be taken before the rest can be piped. */
  get state(): "idle" | "reading" | "ended" {
    if (this.#next) return "reading";
    return this.#left > 0 ? "idle" : "ended";
  }

  /** Whether there is something to take within `ms`. If there is not, nothing is lost. */
  async arrivesWithin(ms: number): Promise<boolean> {
    this.#next ??= this.#read();
    return (await within(this.#next, ms)) !== undefined;
  }

  /** The next chunk, which is empty at the end. After a failure, every call fails alike. */
  async take(): Promise<Chunk> {
    this.#next ??= this.#read();
    const chunk = await this.#next;
    this.#next = undefined;
    return chunk;
  }

  /** Hands the rest to the runtime, which pipes it on without JavaScript. It leaves `destination` open if it fails. */
  pipeTo(destination: WritableStream): Promise<void> {
    this.#reader.releaseLock();
    return this.#stream.pipeTo(destination, { preventAbort: true }).catch((error: unknown) => {
      throw new OriginError(error, this.#isCompressed);
    });
  }

  cancel(): void {
    discard(this.#reader);
  }

  async #read(): Promise<Chunk> {
    const reader = this.#reader;
    try {
      const { done, value } = await ("readAtLeast" in reader
        ? reader.read(new Uint8Array(Math.max(1, Math.min(this.#left, READ_SIZE))))
        : reader.read());
      const chunk = "readAtLeast" in reader && value ? (value as Chunk) : copyOf(value);
      this.#left = done ? 0 : this.#left - chunk.length;
      return chunk;
    } catch (error) {
      throw new OriginError(error, this.#isCompressed);
    }
  }
}
