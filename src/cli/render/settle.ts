/**
 * Waits until a loaded page has stopped changing. Its timers are run on the browser's virtual clock, which
 * jumps ahead whenever no request is open. So a tag that comes after three seconds is seen, at no cost in time.
 */
import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page } from "playwright-core";
import type { Traffic } from "./traffic.ts";

/** By the page's own clock: its first 5 seconds always run, and up to 10 more while it keeps changing. */
const FIRST_STEP_MS = 5000;
const STEP_MS = 500;
const MAX_STEPS = 20;

/** Real time, for what no timer drives: a frame, a database, a message. */
const REST_MS = 25;
const WORKER_REST_MS = 300;
const MAX_FRAME_MS = 500;

/** Animations write `style` and `class` without end, and neither is content. */
const COUNT_CHANGES = `globalThis.changes = 0;
new MutationObserver(() => changes++).observe(document, {
  subtree: true, childList: true, characterData: true, attributeFilter: ["href", "rel", "content", "name"],
})`;

export interface OpenPage {
  page: Page;
  session: CDPSession;
  frameId: string;
  traffic: Traffic;
  signal: AbortSignal;
}

/** Returns whether the page stopped changing. */
export async function settle({ page, session, frameId, traffic, signal }: OpenPage): Promise<boolean> {
  // An isolated world, which the page's scripts can neither see nor alter.
  const { executionContextId: contextId } = await session.send("Page.createIsolatedWorld", { frameId });
  const run = async (expression: string): Promise<unknown> =>
    (await session.send("Runtime.evaluate", { expression, contextId, awaitPromise: true })).result.value;

  /** Equal results mean that nothing has happened between them. */
  async function rest(): Promise<string> {
    do {
      const frame = run("new Promise(requestAnimationFrame)");
      await Promise.race([frame, sleep(MAX_FRAME_MS, undefined, { ref: false })]);
      await sleep(page.workers().length > 0 ? WORKER_REST_MS : REST_MS, undefined, { signal });
    } while (traffic.pending > 0);
    return `${await run("changes")} ${traffic.made}`;
  }

  async function advanceClock(budget: number): Promise<string> {
    const expired = new Promise((resolve) => session.once("Emulation.virtualTimeBudgetExpired", resolve));
    await session.send("Emulation.setVirtualTimePolicy", {
      policy: "pauseIfNetworkFetchesPending",
      budget,
      // Without this, a page that is always busy would stop the clock.
      maxVirtualTimeTaskStarvationCount: 1000,
    });
    await expired;
    return rest();
  }

  await run(COUNT_CHANGES);
  await rest();
  let state = await advanceClock(FIRST_STEP_MS);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const earlier = state;
    state = await advanceClock(STEP_MS);
    if (state === earlier) return true;
  }
  return false;
}
