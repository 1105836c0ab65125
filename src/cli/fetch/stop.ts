/** Ends a crawl early, on a signal or at its time limit, so that what it has found is still reported. */
import { warn } from "../io/output.ts";

export type Stopped = "interrupted" | "max-time" | "max-pages" | "retry-after";

/** Ctrl-C, `kill`, and a terminal or SSH connection that closes. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export class Stopper {
  readonly #controller = new AbortController();
  /** Its reason is a `Stopped`. */
  readonly signal: AbortSignal = this.#controller.signal;

  constructor(seconds: number) {
    setTimeout(() => this.#controller.abort("max-time"), seconds * 1000).unref();
    this.takeSignals();
  }

  /** Call it again after Miniflare has started, whose own handlers would exit at once. */
  takeSignals(): void {
    for (const name of SIGNALS) {
      process.removeAllListeners(name).on(name, () => {
        // npx passes the terminal's signal on, so it may come twice. What remains to do is short.
        if (!this.signal.aborted) warn("\nStopping, and writing what has been found.");
        this.#controller.abort("interrupted");
      });
    }
  }
}
