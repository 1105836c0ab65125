/** Separates what is new since `--baseline` from what was known, so that a report can lead with the new. */
import type { EarlierFinding } from "../audit/baseline.ts";
import type { CopySet, Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";
import { pathAndQuery } from "../url/key.ts";

export interface Faults {
  findings: Finding[];
  duplicates: CopySet[];
}

export function hasBaseline({ fixed }: Report): boolean {
  return fixed !== undefined;
}

/** With their URLs on the crawled host, because the baseline may come from another. */
export function fixedOf({ url, fixed = [] }: Report): EarlierFinding[] {
  const { origin } = new URL(url);
  return fixed.map((finding) => ({ ...finding, url: origin + pathAndQuery(finding.url) }));
}

/** `--ignore duplicate-content` hides the sets along with their findings. */
export function duplicatesOf({ duplicates, ignored }: Report): CopySet[] {
  return ignored["duplicate-content"] ? [] : duplicates;
}

/** Without a baseline nothing counts as new. A set of duplicates is new if any page of it is. */
export function splitByAge(report: Report): { fresh: Faults; known: Faults } {
  const { findings } = report;
  const fresh = findings.filter((finding) => finding.new);
  const newDuplicates = new Set(fresh.flatMap(({ code, url }) => (code === "duplicate-content" ? url : [])));
  const isNew = ({ original, copies }: CopySet): boolean =>
    [original, ...copies].some(({ url }) => newDuplicates.has(url));
  const sets = duplicatesOf(report);
  return {
    fresh: { findings: fresh, duplicates: sets.filter(isNew) },
    known: {
      findings: findings.filter((finding) => !finding.new),
      duplicates: sets.filter((set) => !isNew(set)),
    },
  };
}
