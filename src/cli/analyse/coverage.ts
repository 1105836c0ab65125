/** What an audit saw and what it did not, so that "no faults" can be trusted. */
import type { Skip } from "../fetch/skip.ts";
import { computed } from "../snapshot/computed.ts";
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { whyBlind } from "./blindness.ts";
import { type Outcome, outcomeIn } from "./outcome.ts";
import { behindOneNoindexPage } from "./same-answer.ts";

/** Each URL that was found counts once. Those not fetched are `skipped` by a rule, or `cutOff` by a limit. */
export type Counts = Record<Outcome | "skipped" | "cutOff", number>;

export interface Coverage extends Counts {
  /** Nothing failed, was cut off or was seen only in part, and most canonicals were checked. */
  complete: boolean;
  /** Why the audit could not see the site at all. With any, the exit code is 2. */
  blind: string[];
}

export interface Unchecked {
  url: string;
  canonical: string;
  why: string;
}

const COUNTED_AS: Record<Skip["cause"], keyof Counts> = {
  limit: "cutOff",
  rule: "skipped",
  failure: "failed",
};

/** The canonicals whose targets were not fetched. */
export const uncheckedCanonicals = computed((snapshot): Unchecked[] => {
  const { pages, scope, skipped } = snapshot;
  const whyNot = (canonical: string): string =>
    scope.local(canonical)
      ? (skipped.get(scope.key(canonical))?.why ?? "the crawl was stopped first")
      : "it is on another host";
  return [...pages.values()].flatMap(({ url, canonical }) =>
    canonical && !pageAt(snapshot, canonical) ? { url, canonical, why: whyNot(canonical) } : [],
  );
});

export function coverageOf(snapshot: Snapshot): Coverage {
  const counts: Counts = {
    judged: 0,
    partlyJudged: 0,
    noindex: 0,
    redirects: 0,
    files: 0,
    notFound: 0,
    failed: 0,
    skipped: 0,
    cutOff: 0,
  };
  for (const page of snapshot.pages.values()) counts[outcomeIn(snapshot, page)]++;
  for (const { cause } of snapshot.skipped.values()) counts[COUNTED_AS[cause]]++;
  const blind = [whyBlind(snapshot) ?? []].flat();
  const unseen = counts.partlyJudged + counts.failed + counts.cutOff + behindOneNoindexPage(snapshot).size;
  const gaps = unseen + snapshot.probes.untriedTemplates + blind.length;
  const areMostChecked = uncheckedCanonicals(snapshot).length <= counts.judged / 2;
  return { complete: gaps === 0 && snapshot.stopped === null && areMostChecked, ...counts, blind };
}
