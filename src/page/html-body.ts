/**
 * An HTML body on its way through.
 *
 * The response's headers wait until the head has been read, so any failure up to then can still be
 * answered with the origin's own bytes, or with an honest error. After that, nothing that can fail
 * stands between origin and visitor: the runtime pipes the rest, and breaks the response if the
 * origin breaks off.
 *
 * The one exception is a head that was flushed early. It goes out at `</head>`, but a browser
 * still moves links into it until the body starts, so that gap is edited as it streams.
 *
 * The runtime decodes a compressed body as it is read, and would spend more CPU compressing it
 * again than all else here takes. So a clone is read, and the original is kept for the case that
 * nothing changes.
 */
import { byteText } from "../head/bytes.ts";
import { HeadScanner } from "../head/scanner.ts";
import { applySplices, type Splice } from "../head/splice.ts";
import type { Tag } from "../head/tags.ts";
import { log } from "../log.ts";
import { within } from "../within.ts";
import { borrow, giveBack } from "./buffers.ts";
import { discard } from "./discard.ts";
import { claim, release } from "./memory.ts";
import { Source } from "./source.ts";

export const MAX_HEAD_BYTES = 2 * 1024 * 1024;
/** A page that streams for ever without ending its head must still reach the visitor. */
export const HEAD_TIMEOUT_MS = 10_000;

export type Unread = "head-too-large" | "head-stalled" | "low-memory";
type GapEditor = (bytes: Uint8Array, tags: readonly Tag[]) => Promise<Splice[]>;

function endsDocument(bytes: Uint8Array): boolean {
  return /<\/html>\s*$/i.test(byteText(bytes, Math.max(0, bytes.length - 16), bytes.length));
}

/** Apart from the pump, which would hold on to the head for as long as the body flows. */
async function writeHead(
  writer: WritableStreamDefaultWriter,
  head: Uint8Array,
  isCopy: boolean,
): Promise<void> {
  await writer.write(head);
  if (isCopy) giveBack(head);
}

export class HtmlBody {
  readonly scanner: HeadScanner;
  readonly #request: Request;
  readonly #source: Source;
  /** The compressed body, unread. */
  readonly #original: ReadableStream | null = null;
  readonly #length: number | undefined;
  readonly #inProcess: boolean;

  constructor(response: Response, request: Request, xml: boolean, inProcess = false) {
    const { headers } = response;
    const encoded = headers.has("content-encoding");
    const length = encoded ? null : headers.get("content-length");
    this.#request = request;
    this.#inProcess = inProcess;
    this.#length = length !== null && /^\d+$/.test(length) ? Number(length) : undefined;
    this.scanner = new HeadScanner(xml);
    this.#source = new Source((encoded ? response.clone() : response).body as ReadableStream, this.#length);
    if (encoded) this.#original = response.body;
  }

  get bytes(): Uint8Array {
    return this.#source.bytes;
  }

  /** Reads to the end of the head. Says why, if that could not be done. */
  async readHead(): Promise<Unread | undefined> {
    // Most heads come in one read, and need no timer. Until that read, nothing is held back either.
    await this.#source.read();
    this.#scan();
    if (this.scanner.hasHead) return undefined;
    const outcome = (await within(this.#readUntilHead(), HEAD_TIMEOUT_MS)) ?? "head-stalled";
    if (outcome === "read") return undefined;
    this.#source.abandoned = true;
    const known = this.scanner.browserLeftHead;
    this.scanner.finish(this.bytes);
    if (known) return undefined;
    log(outcome, this.#request);
    return outcome;
  }

  /** The origin's body, as it came. */
  untouched(): BodyInit {
    if (this.#original) {
      this.#source.cancel();
      return this.#original;
    }
    if (this.#source.ended) return this.bytes;
    const { bytes } = this;
    const stream =
      this.#length === undefined ? new IdentityTransformStream() : new FixedLengthStream(this.#length);
    return this.#stream(stream, bytes, bytes.length, undefined);
  }

  /** The body with these splices made. `editGap` gives those for tags that come after an early flush. */
  rewritten(splices: readonly Splice[], editGap: GapEditor): BodyInit {
    const { bytes, scanner } = this;
    const upTo = scanner.done ? bytes.length : scanner.undecidedFrom;
    const isWhole = this.#source.ended && scanner.done;
    const head = applySplices(bytes.subarray(0, upTo), splices, 0, isWhole ? undefined : borrow);
    discard(this.#original);
    return isWhole ? head : this.#stream(new IdentityTransformStream(), head, upTo, editGap);
  }

  async cancel(): Promise<void> {
    this.#source.cancel();
    discard(this.#original);
  }

  #scan(): void {
    const { bytes, scanner } = this;
    scanner.scan(bytes.length > MAX_HEAD_BYTES ? bytes.subarray(0, MAX_HEAD_BYTES) : bytes);
    const over = bytes.length > MAX_HEAD_BYTES;
    if (over ? scanner.hasHead : this.#source.ended) scanner.finish(bytes);
  }

  async #readUntilHead(): Promise<Unread | "read"> {
    const share = { bytes: 0, expires: Date.now() + HEAD_TIMEOUT_MS };
    try {
      for (;;) {
        await this.#source.read();
        if (this.#source.abandoned) return "head-stalled";
        this.#scan();
        if (this.scanner.hasHead) return "read";
        if (this.bytes.length > MAX_HEAD_BYTES) return "head-too-large";
        if (!claim(share, this.#source.capacity)) return "low-memory";
      }
    } finally {
      release(share);
    }
  }

  #stream(
    stream: IdentityTransformStream,
    head: Uint8Array,
    sent: number,
    editGap: GapEditor | undefined,
  ): ReadableStream {
    const writer = stream.writable.getWriter();
    const source = this.#source;
    const isCopy = head.buffer !== this.bytes.buffer;
    const mayHaveTrailer = this.#original !== null && endsDocument(this.bytes);
    // A slow visitor's head should be held once, not twice.
    const isSpent = isCopy && this.scanner.done && !source.pending;
    if (isSpent) source.forget();
    const pump = async (written: Promise<void>): Promise<void> => {
      await written;
      const from = isSpent ? 0 : editGap ? await this.#streamGap(writer, sent, editGap) : sent;
      await (mayHaveTrailer ? source.readPastEnd() : source.pending);
      if (from < this.bytes.length) await writer.write(this.bytes.subarray(from));
      source.forget();
      if (source.ended) return writer.close();
      if (this.#inProcess) return source.copyTo(writer);
      writer.releaseLock();
      await source.pipeTo(stream.writable);
    };
    pump(writeHead(writer, head, isCopy)).catch((error: unknown) => {
      if (!this.#request.signal.aborted) log("origin-broke-off", this.#request, error);
      this.#source.cancel();
      writer.abort(error).catch(() => undefined);
    });
    return stream.readable;
  }

  /** Edits and sends until the body starts. Returns how far it has sent. */
  async #streamGap(writer: WritableStreamDefaultWriter, start: number, editGap: GapEditor): Promise<number> {
    const { scanner } = this;
    let sent = start;
    while (!scanner.done) {
      await this.#source.read();
      let edited: Uint8Array;
      try {
        const seen = scanner.tags.length;
        this.#scan();
        const bytes = this.bytes.subarray(0, scanner.done ? undefined : scanner.undecidedFrom);
        edited = applySplices(bytes, await editGap(bytes, scanner.tags.slice(seen)), sent);
        sent = bytes.length;
      } catch (error) {
        log("internal-error", this.#request, error);
        break;
      }
      if (edited.length > 0) await writer.write(edited);
    }
    return sent;
  }
}
