/** What came of the URLs that `--urls` listed. */
import { type Outcome, outcomeIn } from "../analyse/outcome.ts";
import type { Finding } from "../checks/finding.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";

/** Each URL counts once. `skipped` are those that were not fetched, failed, or were seen only in part. */
export type ListedCounts = Record<"fine" | "withFinding" | "redirected" | "gone" | "skipped", number>;

const COUNTED_AS: Record<Outcome, keyof ListedCounts> = {
  judged: "fine",
  noindex: "fine",
  files: "fine",
  redirects: "redirected",
  notFound: "gone",
  partlyJudged: "skipped",
  failed: "skipped",
};

/** `leftOut` are the listed URLs for which `--max-pages` had no room. */
export function countListed(snapshot: Snapshot, findings: readonly Finding[], leftOut: number): ListedCounts {
  const counts: ListedCounts = { fine: 0, withFinding: 0, redirected: 0, gone: 0, skipped: leftOut };
  const faulty = new Set(findings.flatMap(({ url, standsFor }) => [url, ...standsFor]));
  for (const key of snapshot.listed) {
    const page = snapshot.pages.get(key);
    if (!page) counts.skipped++;
    else counts[faulty.has(page.url) ? "withFinding" : COUNTED_AS[outcomeIn(snapshot, page)]]++;
  }
  return counts;
}
