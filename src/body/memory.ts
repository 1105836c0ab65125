/** Keeps many large heads, held at once, from filling the isolate's 128 MB and failing every request in it. */

/** Heads up to this are not counted. */
export const LARGE = 260 * 1024;
const BUDGET = 48 * 1024 * 1024;
/**
 * When a visitor leaves, the runtime drops the request without running its `finally`. So a share expires
 * unless its request is still there to renew it.
 */
const LEASE_MS = 3000;

/** The oldest first. */
const shares = new Set<Share>();

/** One holder's part of the budget. */
export class Share {
  #bytes = 0;
  #expires = 0;
  #renewal: ReturnType<typeof setInterval> | undefined;

  /**
   * Whether it and the older shares are within the budget. The newest head gives up first, so that older ones
   * can finish.
   */
  get fits(): boolean {
    if (!shares.has(this)) return true;
    const now = Date.now();
    let total = this.#bytes;
    for (const older of shares) {
      if (older === this) break;
      if (older.#expires < now) shares.delete(older);
      else total += older.#bytes;
    }
    return total <= BUDGET;
  }

  growTo(bytes: number): void {
    if (bytes <= LARGE) return;
    this.#bytes = bytes;
    this.#renew();
    this.#renewal ??= setInterval(() => this.#renew(), LEASE_MS / 3);
  }

  release(): void {
    if (this.#renewal !== undefined) clearInterval(this.#renewal);
    this.#renewal = undefined;
    shares.delete(this);
  }

  #renew(): void {
    this.#expires = Date.now() + LEASE_MS;
    shares.add(this);
  }
}
