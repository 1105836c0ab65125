/** What `--json` prints. Its fields are public, and `--baseline` reads them back. */
import type { Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";
import type { Notice } from "../checks/notices/notice.ts";
import { changesOf, isRealChange } from "./preview.ts";

export function publicFinding(finding: Finding): object {
  const { code, severity, url, message, linkedFrom, standsFor, new: isNew } = finding;
  return {
    code,
    severity,
    url,
    message,
    linkedFrom,
    ...(standsFor.length > 0 && { otherUrls: standsFor }),
    ...(isNew !== undefined && { new: isNew }),
  };
}

export function publicNotice({ code, message, pattern, urls, linkedFrom }: Notice): object {
  return { code, message, ...(pattern && { pattern }), urls, linkedFrom };
}

function previewFields(report: Report): object {
  const changes = changesOf(report);
  return {
    changes: changes.filter(isRealChange).map(({ url, from, to, hostOnly }) => ({ url, from, to, hostOnly })),
    respelled: changes.flatMap(({ kind, url, from, to }) => (kind === "respelled" ? { url, from, to } : [])),
    unchanged: changes.flatMap(({ kind, url }) => (kind === "unchanged" ? url : [])),
  };
}

export function jsonReport(report: Report): object {
  const { url, pages, stopped, coverage, notes, fixed, ignored, listed, archive } = report;
  const { unchecked, skipped, exempt, canonicals } = report;
  return {
    url,
    pages,
    stopped,
    coverage,
    notes,
    findings: report.findings.map(publicFinding),
    ...(fixed && { fixed }),
    ignored,
    notices: report.notices.map(publicNotice),
    duplicates: report.duplicates.map(({ original, why, copies }) => ({
      original: original.url,
      why,
      urls: [original, ...copies].map((page) => page.url),
    })),
    ...(report.changes && previewFields(report)),
    ...(listed && { listed }),
    archive: archive ?? null,
    unchecked,
    skipped,
    exempt,
    canonicals,
  };
}
