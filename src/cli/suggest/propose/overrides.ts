/** Rows for the copies that no rule merges. */
import { groupBy } from "../../../resolve/maps.ts";
import type { Page } from "../../page/page.ts";
import { findPairs } from "../duplicates/find.ts";
import type { Preferences } from "../duplicates/preferences.ts";
import type { Draft } from "../verify/draft.ts";
import type { Replay } from "../verify/replay.ts";
import { type Assessment, isFault } from "../verify/verifier.ts";

export interface Overrides {
  /** From a resolved URL to its canonical. */
  rows: Map<string, string>;
  /** The pages that they apply to. */
  assessments: Assessment[];
}

/**
 * A row holds for every URL that resolves to its key, so it stands only if it is right for all of them.
 * `withReview` has the rules for review too. What those merge is for the owner to decide, and gets no row.
 */
export async function proposeOverrides(
  draft: Draft,
  preferences: Preferences,
  withReview: Replay,
): Promise<Overrides> {
  const { replay, verifier, prober } = draft;
  const duplicates = (await findPairs(draft, preferences))
    .flat()
    .filter(({ from, to }) => withReview.resolved(from) !== withReview.resolved(to));
  const rows = new Map(duplicates.map(({ from, to }) => [from, to]));
  const keyOf = ({ url }: Page): string => replay.resolved(url);
  // The original must name itself, whatever the origin says.
  const targets = new Set(rows.values());
  for (const { page, canonical } of draft.assessments.values())
    if (targets.has(keyOf(page)) && canonical !== keyOf(page)) rows.set(keyOf(page), keyOf(page));
  const covered = draft.pages.filter((page) => rows.has(keyOf(page)));
  const assessments = await prober.crawl.all(covered, (page) =>
    verifier.assessUnder(replay, replay.naming(page, rows)),
  );
  for (const [key, some] of groupBy(assessments, ({ page }) => keyOf(page)))
    if (some.some(isFault)) rows.delete(key);
  return { rows, assessments: assessments.filter(({ page }) => rows.has(keyOf(page))) };
}
