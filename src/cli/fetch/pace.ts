/** When requests may start: no faster than the site allows. */
import { setTimeout as sleep } from "node:timers/promises";

/** The longest delay that a timer can hold. */
const MAX_WAIT_MS = 2 ** 31 - 1;

export class Pace {
  /** No request starts before this time. */
  #notBefore = 0;
  /** The least time between two requests. */
  #gapMs = 0;

  get gapMs(): number {
    return this.#gapMs;
  }

  async turn(signal: AbortSignal): Promise<void> {
    while (Date.now() < this.#notBefore)
      await sleep(Math.min(this.#notBefore - Date.now(), MAX_WAIT_MS), undefined, { signal });
    this.#notBefore = Date.now() + this.#gapMs;
  }

  keepGap(ms: number): void {
    this.#gapMs = Math.max(this.#gapMs, ms);
  }

  /** All requests wait, not only the one that was refused, and then come more slowly. */
  backOff(ms: number): void {
    this.#notBefore = Math.max(this.#notBefore, Date.now() + ms);
    if (this.#gapMs < 1000) this.#gapMs += 25;
  }
}
