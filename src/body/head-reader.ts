/** Reads and scans the start of a body, and holds those bytes, within limits of size and time. */
import type { Head } from "../head/head.ts";
import { LateHead } from "../head/late-head.ts";
import { HeadScanner } from "../head/scanner.ts";
import { HeldBytes } from "./held-bytes.ts";
import type { Source } from "./source.ts";

const MAX_HEAD_BYTES = 2 * 1024 * 1024;
/** A page that streams for ever without ending its head must still reach the visitor. */
const HEAD_TIMEOUT_MS = 10_000;
/** The search for a head behind other output is short, because it delays every streamed fragment. */
const LATE_HEAD_BYTES = 64 * 1024;
const LATE_HEAD_MS = 400;

export type Unread = "head-too-large" | "head-stalled" | "low-memory";

export class HeadReader {
  readonly source: Source;
  readonly held = new HeldBytes();
  readonly #scanner: HeadScanner;

  constructor(source: Source, xml: boolean) {
    this.source = source;
    this.#scanner = new HeadScanner(xml);
  }

  /** As far as it has been read. */
  get head(): Head {
    return { bytes: this.held.bytes, tags: this.#scanner.tags, places: this.#scanner.places };
  }

  /** Whether no tag that needs an edit can follow. */
  get done(): boolean {
    return this.#scanner.done;
  }

  /** The held bytes, less the start of a tag that may yet have to be edited. */
  get decided(): Uint8Array {
    return this.held.bytes.subarray(0, this.done ? undefined : this.#scanner.undecidedFrom);
  }

  async readMore(): Promise<void> {
    this.held.append(await this.source.take());
  }

  scan(): void {
    const { bytes } = this.held;
    this.#scanner.scan(bytes.subarray(0, MAX_HEAD_BYTES));
    const isOver = bytes.length > MAX_HEAD_BYTES;
    if (isOver ? this.#scanner.hasHead : this.source.state === "ended") this.#scanner.finish(bytes);
  }

  /** Reads on to the end of the head. Says why, if that could not be done. */
  async readRestOfHead(): Promise<Unread | undefined> {
    const deadline = Date.now() + HEAD_TIMEOUT_MS;
    for (this.scan(); !this.#scanner.hasHead; this.scan()) {
      if (this.held.bytes.length > MAX_HEAD_BYTES) return this.#giveUp("head-too-large");
      if (!this.held.fitsBudget) return this.#giveUp("low-memory");
      if (!(await this.source.arrivesWithin(deadline - Date.now()))) return this.#giveUp("head-stalled");
      await this.readMore();
    }
    return undefined;
  }

  /** For what began as a fragment: reads on a little, in case a page follows. */
  async readLateHead(): Promise<LateHead> {
    const late = new LateHead();
    const deadline = Date.now() + LATE_HEAD_MS;
    for (;;) {
      const { bytes } = this.held;
      const isLast = this.source.state === "ended" && bytes.length <= LATE_HEAD_BYTES;
      late.scan(bytes.subarray(0, LATE_HEAD_BYTES), isLast);
      if (late.state === "read" || isLast || bytes.length >= LATE_HEAD_BYTES) return late;
      // A source that fails will fail again when the body is sent, and is dealt with there.
      const left = deadline - Date.now();
      if (left <= 0 || !(await this.source.arrivesWithin(left).catch(() => false))) return late;
      await this.readMore();
    }
  }

  /** Cancels the source, and frees the held bytes. */
  close(): void {
    this.source.cancel();
    this.held.release();
  }

  /** This is not a failure if the head has already ended for a browser: then only the page's `</head>` is missing. */
  #giveUp(why: Unread): Unread | undefined {
    const isKnown = this.#scanner.browserLeftHead;
    this.#scanner.finish(this.held.bytes);
    return isKnown ? undefined : why;
  }
}
