/**
 * Which URLs a crawl with limits reaches depends on the order in which pages arrive. Under `--archive` a second
 * run must reach the same ones, so pages are handed over in the order in which they were asked for.
 */
import { setImmediate as nextTurn } from "node:timers/promises";

/** The calls still run side by side. The caller deals with each result before it gets the next. */
export function inOrder<Result>(load: (url: string) => Promise<Result>): (url: string) => Promise<Result> {
  let previous: Promise<unknown> = Promise.resolve();
  return (url) => {
    const loading = load(url);
    const turn = Promise.allSettled([previous, loading]).then(() => nextTurn());
    previous = turn;
    return turn.then(() => loading);
  };
}
