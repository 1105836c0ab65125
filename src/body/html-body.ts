/**
 * An HTML body on its way through. It is `holding` while its head is read, and then goes one of three ways:
 *
 *     holding ─┬─ untouched() ─ sending     the origin's bytes, compressed if they were
 *              ├─ edited() ──── sending     the held start with its splices, then the rest
 *              └─ cancel() ──── cancelled   nothing, as for a redirect
 *
 * The response's headers wait until the head has been read, so any failure up to then can still be
 * answered with the origin's own bytes, or with an honest error. After that, nothing that can fail
 * stands between origin and visitor: the runtime pipes the rest, and the response breaks only if
 * the origin breaks off.
 *
 * The one exception is a head that was flushed early. It goes out at `</head>`, but a browser
 * still moves links into it until the body starts, so that gap is edited as it streams.
 *
 * The runtime decodes a compressed body as it is read, and would spend more CPU compressing it
 * again than all else here takes. So a clone is read, and the original is kept for the case that
 * nothing changes.
 */
import type { Head } from "../head/head.ts";
import type { LateHead } from "../head/late-head.ts";
import { applySplices, type Splice } from "../head/splice.ts";
import { codingOf } from "../http/media.ts";
import { discard } from "../runtime/discard.ts";
import { HeadReader, type Unread } from "./head-reader.ts";
import { LARGE } from "./memory.ts";
import { Outflow } from "./outflow.ts";
import { decompress, looksCompressed } from "./precompressed.ts";
import { type Chunk, OriginError, Source } from "./source.ts";

/** Gives the splices for tags that come after an early flush. */
export type GapEditor = (gap: Head) => Promise<Splice[]>;

type State = { name: "holding" } | { name: "sending"; body: BodyInit } | { name: "cancelled" };

export interface BodyOptions {
  xml: boolean;
  /** False where code made the response. Under `encodeBody: "manual"`, its body is then read still compressed. */
  isFetched: boolean;
  /** Whether `Content-Length` can be believed. */
  hasTrueLength: boolean;
  /** Whether the runtime may pipe the rest, or JavaScript must copy it. Asked when the start has been sent. */
  mayPipe(): boolean;
  /** Told of a failure after the headers have gone out. */
  onFailure(
    reason: "origin-broke-off" | "undecodable" | "low-memory" | "internal-error",
    error?: unknown,
  ): void;
}

export class HtmlBody {
  readonly #options: BodyOptions;
  #reader: HeadReader;
  /** The compressed body, unread. */
  #compressed: ReadableStream | null;
  readonly #coding: string | null;
  readonly #length: number | undefined;
  #state: State = { name: "holding" };

  constructor(response: Response, options: BodyOptions) {
    const isCompressed = codingOf(response.headers) !== "none";
    const length = (options.hasTrueLength && response.headers.get("content-length")) || "";
    this.#options = options;
    this.#coding = response.headers.get("content-encoding");
    this.#length = !isCompressed && /^\d+$/.test(length) ? Number(length) : undefined;
    const { body } = isCompressed ? response.clone() : response;
    this.#reader = new HeadReader(
      new Source(body as ReadableStream, this.#length, isCompressed),
      options.xml,
    );
    this.#compressed = isCompressed ? response.body : null;
  }

  /** As far as it has been read. */
  get head(): Head {
    return this.#reader.head;
  }

  /** Reads to the end of the head. Says why, if that could not be done. */
  async readHead(): Promise<Unread | undefined> {
    // Until the first read ends, nothing is held back, so the time counts from there.
    await this.#reader.readMore();
    if (!this.#options.isFetched) await this.#decompressIfNeeded();
    return this.#reader.readRestOfHead();
  }

  readLateHead(): Promise<LateHead> {
    return this.#reader.readLateHead();
  }

  /** The origin's body, as it came. */
  untouched(): BodyInit {
    return this.#send(() => this.#asItCame());
  }

  /** The body with these splices made. */
  edited(splices: readonly Splice[], editGap: GapEditor): BodyInit {
    return this.#send(() => this.#spliced(splices, editGap));
  }

  async cancel(): Promise<void> {
    this.#state = { name: "cancelled" };
    this.#reader.close();
    discard(this.#compressed);
  }

  /** The held bytes can be sent only once. A later call, such as a fallback's, gets the same body. */
  #send(makeBody: () => BodyInit): BodyInit {
    if (this.#state.name === "cancelled") throw new Error("The body was cancelled.");
    if (this.#state.name === "holding") this.#state = { name: "sending", body: makeBody() };
    return this.#state.body;
  }

  #asItCame(): BodyInit {
    if (this.#compressed) {
      this.#reader.close();
      return this.#compressed;
    }
    if (this.#isAllHere()) return this.#reader.held.bytes;
    const outflow = new Outflow(this.#length);
    return this.#flow(outflow, outflow.write(this.#reader.held.bytes));
  }

  #spliced(splices: readonly Splice[], editGap: GapEditor): BodyInit {
    const { decided } = this.#reader;
    const start = applySplices(decided, splices);
    discard(this.#compressed);
    if (this.#isAllHere()) return start;
    const outflow = new Outflow();
    const sent = outflow.send(start);
    if (!this.#reader.done) return this.#flow(outflow, this.#sendGap(outflow, sent, decided.length, editGap));
    this.#reader.held.release();
    return this.#flow(outflow, sent);
  }

  /** Starts again through a decoder, if the first bytes are still compressed. */
  async #decompressIfNeeded(): Promise<void> {
    if (!this.#compressed || !looksCompressed(this.head.bytes)) return;
    const [kept, read] = this.#compressed.tee();
    this.#reader.close();
    this.#compressed = kept;
    const source = new Source(await decompress(read, this.#coding), undefined, true);
    this.#reader = new HeadReader(source, this.#options.xml);
    await this.#reader.readMore();
  }

  /**
   * A page that is all here needs no stream. A large one still gets one, so that it counts against the budget
   * until it is sent.
   */
  #isAllHere(): boolean {
    return this.#reader.source.state === "ended" && this.#reader.held.bytes.buffer.byteLength <= LARGE;
  }

  /** Edits and sends what comes until the body starts. `from` is where the bytes of `sent` end. */
  async #sendGap(outflow: Outflow, sent: Promise<void>, from: number, editGap: GapEditor): Promise<void> {
    await sent;
    let at = from;
    try {
      while (!this.#reader.done) {
        if (!this.#reader.held.fitsBudget) return this.#options.onFailure("low-memory");
        await this.#reader.readMore();
        const edited = await this.#editFrom(at, editGap);
        if (!edited) break;
        at = this.#reader.decided.length;
        await outflow.send(edited);
      }
    } finally {
      // Whatever ended the loop, no byte that has come may be lost.
      await outflow.write(this.#reader.held.bytes.subarray(at));
    }
  }

  async #editFrom(at: number, editGap: GapEditor): Promise<Chunk | undefined> {
    try {
      const seen = this.head.tags.length;
      this.#reader.scan();
      const splices = await editGap({ ...this.head, tags: this.head.tags.slice(seen) });
      return applySplices(this.#reader.decided, splices, at);
    } catch (error) {
      this.#options.onFailure("internal-error", error);
      return undefined;
    }
  }

  /** Once `start` has been sent, lets the held bytes go and sends the rest. */
  #flow(outflow: Outflow, start: Promise<void>): ReadableStream {
    start
      .finally(() => this.#reader.held.release())
      .then(() => outflow.sendRest(this.#reader.source, this.#options.mayPipe()))
      .catch(async (error: unknown) => {
        this.#reader.source.cancel();
        // A write fails if the visitor has left, which is not an error.
        if (error instanceof OriginError)
          this.#options.onFailure(error.undecodable ? "undecodable" : "origin-broke-off", error);
        await outflow.endAfter(error);
      });
    return outflow.readable;
  }
}
