/** When requests may start: no faster than the site allows. */
import { setTimeout as sleep } from "node:timers/promises";
import { duration, warn } from "../io/output.ts";
import type { Stopped } from "./stop.ts";

/** The longest delay that a timer can hold. */
const MAX_TIMER_MS = 2 ** 31 - 1;
/** A rate limit is lifted within minutes. A longer wait means a ban or maintenance, which the user should hear of now. */
const MAX_BACK_OFF_MS = 5 * 60_000;
/** A silent wait that is longer looks like a hang. */
const MAX_SILENT_MS = 5000;

/** Each refusal widens the gap between requests by a step, down to one request a second. */
const SLOWDOWN_STEP_MS = 25;
const MAX_SLOWDOWN_MS = 1000;
/** Each accepted request narrows it to this share, so that some 50 in a row restore the full pace. */
const RECOVERY = 0.9;

export class Pace {
  /** A sentence for the user, once the server has asked for too long a wait. */
  waitRefused: string | undefined;
  readonly #stop = new AbortController();
  /** Aborts at that moment. */
  readonly signal: AbortSignal = this.#stop.signal;
  readonly #deadline: number;
  /** No request starts before this time. */
  #notBefore = 0;
  #crawlDelayMs = 0;
  #slowdownMs = 0;

  constructor(maxSeconds = Number.POSITIVE_INFINITY) {
    this.#deadline = Date.now() + maxSeconds * 1000;
  }

  /** The least time between two requests. */
  get gapMs(): number {
    return this.#crawlDelayMs + Math.floor(this.#slowdownMs);
  }

  async turn(signal: AbortSignal): Promise<void> {
    // A browser tab's request has a signal of its own, and must not go out either.
    if (this.waitRefused) throw new Error(this.waitRefused);
    while (Date.now() < this.#notBefore)
      await sleep(Math.min(this.#notBefore - Date.now(), MAX_TIMER_MS), undefined, { signal });
    this.#notBefore = Date.now() + this.gapMs;
  }

  keepGap(ms: number): void {
    this.#crawlDelayMs = ms;
  }

  /** All requests wait, not only the one that was refused, and then come more slowly. `seen` is "URL answers 429". */
  backOff(ms: number, seen: string): void {
    const until = Date.now() + ms;
    const asked = `${seen} and asks for a wait of ${Math.round(ms / 1000)} seconds`;
    if (ms > MAX_BACK_OFF_MS || until > this.#deadline) {
      const why =
        ms > MAX_BACK_OFF_MS
          ? `The crawler waits ${duration(MAX_BACK_OFF_MS)} at most`
          : "That is more than --max-time leaves";
      this.waitRefused ??= `${asked}. ${why}, so it stopped. Run it again after that wait. A lower --concurrency may avoid the limit.`;
      this.#stop.abort("retry-after" satisfies Stopped);
      return;
    }
    if (until - Math.max(this.#notBefore, Date.now()) > MAX_SILENT_MS) warn(`${asked}. Waiting.`);
    this.#notBefore = Math.max(this.#notBefore, until);
    this.#slowdownMs = Math.min(this.#slowdownMs + SLOWDOWN_STEP_MS, MAX_SLOWDOWN_MS);
  }

  /** Call it for each request that the server accepted. */
  recover(): void {
    this.#slowdownMs *= RECOVERY;
  }
}
