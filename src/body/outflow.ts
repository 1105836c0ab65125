/** The stream that goes to the visitor: first what was held back, then the rest of the origin's body. */
import { HeldBytes } from "./held-bytes.ts";
import { type Chunk, OriginError, type Source } from "./source.ts";

export class Outflow {
  readonly readable: ReadableStream;
  readonly #writable: WritableStream;
  #writer: WritableStreamDefaultWriter;

  /** `length` is the number of bytes that will be sent, where that is known. */
  constructor(length?: number) {
    const stream = length === undefined ? new IdentityTransformStream() : new FixedLengthStream(length);
    this.readable = stream.readable;
    this.#writable = stream.writable;
    this.#writer = stream.writable.getWriter();
  }

  /** Ends when the visitor has taken the bytes. */
  async write(bytes: Uint8Array): Promise<void> {
    if (bytes.length > 0) await this.#writer.write(bytes);
  }

  /** The same for bytes that nobody else holds, which count against the budget while the visitor is slow. */
  async send(chunk: Chunk): Promise<void> {
    const held = new HeldBytes();
    held.append(chunk);
    await this.write(held.bytes).finally(() => held.release());
  }

  /** Sends the rest of the source, and ends the stream. */
  async sendRest(source: Source, mayPipe: boolean): Promise<void> {
    while (source.state === "reading" || (source.state === "idle" && !mayPipe))
      await this.write(await source.take());
    if (source.state === "ended") return this.#writer.close();
    this.#writer.releaseLock();
    try {
      await source.pipeTo(this.#writable);
    } catch (error) {
      this.#writer = this.#writable.getWriter();
      throw error;
    }
  }

  /**
   * Ends the stream after a failure. If the origin's connection broke, so does the visitor's. If only the
   * decoder failed, the stream ends properly: it has given us every byte before it refuses stray bytes or a
   * missing checksum, and browsers accept both. The decoder gives the same errors for data that is corrupt or
   * cut short, so such a page also ends properly, where it became unreadable.
   */
  async endAfter(error: unknown): Promise<void> {
    const isWhole = error instanceof OriginError && error.undecodable;
    await (isWhole ? this.#writer.close() : this.#writer.abort(error)).catch(() => undefined);
  }
}
