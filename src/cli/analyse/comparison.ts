/** Compares the content of a snapshot's pages, with what its probes showed of tokens and menus. */
import { hasContent, type Page } from "../page/page.ts";
import { Comparison } from "../similarity/compare.ts";
import { VolatileWords } from "../similarity/volatile.ts";
import { computed } from "../snapshot/computed.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";

export const comparisonOf = computed(({ pages, probes }) => {
  const volatile = new VolatileWords();
  for (const [first, again] of probes.refetched) volatile.learn(first, again);
  return new Comparison([...pages.values(), ...probes.boilerplate].filter(hasContent), volatile);
});

/** `false` also where the content of either was not seen, or the two are too close to call. */
export function hasOtherContent(snapshot: Snapshot, page: Page, target: Page): boolean {
  return hasContent(page) && hasContent(target) && comparisonOf(snapshot).differs(page, target);
}

export function hasSameContent(snapshot: Snapshot, page: Page, other: Page): boolean {
  return hasContent(page) && hasContent(other) && comparisonOf(snapshot).compare([page], [other]) === "same";
}
