/** What `--json` prints. Its fields are public. */
import type { Change } from "../analyse/changes.ts";
import type { Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";

export function publicFinding({ code, severity, url, message }: Finding): object {
  return { code, severity, url, message };
}

/** Whether search engines would be told something else. */
export function isRealChange({ kind }: Change): boolean {
  return kind !== "respelled" && kind !== "unchanged";
}

function previewFields(changes: readonly Change[]): object {
  const listed = (wanted: (change: Change) => boolean): object[] =>
    changes.filter(wanted).map(({ url, from, to }) => ({ url, from, to }));
  return {
    changes: listed(isRealChange),
    respelled: listed(({ kind }) => kind === "respelled"),
    unchanged: changes.flatMap(({ kind, url }) => (kind === "unchanged" ? url : [])),
  };
}

export function jsonReport(report: Report): object {
  const { url, pages, stopped, coverage, notes, changes, unchecked, skipped, exempt, canonicals } = report;
  return {
    url,
    pages,
    stopped,
    coverage,
    notes,
    findings: report.findings.map(publicFinding),
    duplicates: report.duplicates.map(({ original, why, copies }) => ({
      original: original.url,
      why,
      urls: [original, ...copies].map((page) => page.url),
    })),
    ...(changes && previewFields(changes)),
    unchecked,
    skipped,
    exempt,
    canonicals,
  };
}
