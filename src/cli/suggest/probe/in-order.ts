/**
 * What is learned from one page decides which others are fetched. A second run from an archive must ask for
 * the same URLs, so pages are handed over in the order in which they were asked for, whichever came first.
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
