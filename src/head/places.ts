/**
 * Works out where a link and a script can be added to a head, from what the scanner reports.
 *
 * Frameworks find the head's nodes by position, so what we add goes behind them all. A tracking pixel,
 * `<noscript><img></noscript>`, rules that out for the link: without scripting, the head ends there.
 * The link then goes before the pixel. If the pixel stands between comments, the link goes before the
 * first of them, because frameworks mark the start of their nodes with a comment and count from there.
 */
import type { Places } from "./head.ts";

export class PlaceFinder {
  /** Whether the head has ended for a client without scripting. */
  endedWithoutScripting = false;
  #last: number | undefined;
  #end = 0;
  #firstComment: number | undefined;
  #beforeComments: number | undefined;

  get places(): Places | undefined {
    const last = this.#last;
    return last === undefined ? undefined : { last, link: this.#beforeComments ?? last, script: this.#end };
  }

  /** With scripting on, the head reaches at least to this offset. */
  extendTo(offset: number): void {
    this.#end = offset;
    if (!this.endedWithoutScripting) this.#last = offset;
  }

  noteComment(start: number): void {
    if (this.endedWithoutScripting) this.#beforeComments = this.#firstComment;
    else this.#firstComment ??= start;
  }
}
