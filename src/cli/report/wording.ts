/** The sentences that the terminal and the HTML report share. */
import type { Counts } from "../analyse/coverage.ts";
import type { Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";
import type { Stopped } from "../fetch/stop.ts";
import { count } from "../io/output.ts";
import { hasBaseline } from "./baseline.ts";
import { otherPageCount } from "./preview.ts";

export const STOPPED: Record<Stopped, string> = {
  interrupted: "The crawl was interrupted, so this result covers only a part of the site.",
  "retry-after": "This result covers only what was fetched before the server refused.",
  "max-time":
    "The crawl reached --max-time, so this result covers only a part of the site. Raise the limit to see the rest.",
  "max-pages":
    "The crawl reached --max-pages, so this result covers only a part of the site. Raise the limit to see the rest.",
};

const STOPPED_IN_SHORT: Record<Stopped, string> = {
  interrupted: "Interrupted.",
  "retry-after": "Stopped by Retry-After.",
  "max-time": "Stopped at --max-time.",
  "max-pages": "Stopped at --max-pages.",
};

/** Those that may hide a fault come first. */
export const NOT_CHECKED: [keyof Counts, string][] = [
  ["cutOff", "cut off by a limit"],
  ["failed", "failed"],
  ["skipped", "skipped"],
  ["notFound", "not found"],
  ["noindex", "noindex"],
  ["redirects", "redirected"],
  ["files", "not HTML"],
];

export type Verdict = "blind" | "errors" | "warnings" | "incomplete" | "clean";

export function number(value: number): string {
  return value.toLocaleString("en");
}

export function errorsIn(findings: readonly Finding[]): number {
  return findings.filter(({ severity }) => severity === "error").length;
}

/** Under `--baseline`, only the new findings decide the verdict. */
function decidingFindings(report: Report): Finding[] {
  return hasBaseline(report) ? report.findings.filter((finding) => finding.new) : report.findings;
}

export function verdictOf(report: Report): Verdict {
  if (report.coverage.blind.length > 0) return "blind";
  const findings = decidingFindings(report);
  if (findings.length > 0) return errorsIn(findings) > 0 ? "errors" : "warnings";
  return report.coverage.complete ? "clean" : "incomplete";
}

/** As in "2 errors, 1 warning in the 40 pages checked". */
export function headline(report: Report): string {
  const { judged, partlyJudged } = report.coverage;
  const pages = `the ${count(judged + partlyJudged, "page")} checked`;
  const findings = decidingFindings(report);
  const errors = errorsIn(findings);
  const age = hasBaseline(report) ? "new " : "";
  const found = `${count(errors, `${age}error`)}, ${count(findings.length - errors, `${age}warning`)} in ${pages}`;
  switch (verdictOf(report)) {
    case "blind":
      return `no verdict, because the audit could not see the site${findings.length > 0 ? `. It found ${found}` : ""}`;
    case "incomplete":
      return `incomplete, with nothing ${age}found in ${pages}`;
    case "clean":
      return `no ${age}faults in ${pages}`;
    default:
      return found;
  }
}

/** The preview's part of the verdict. Empty outside a preview, and where the site was not seen. */
export function previewVerdict(report: Report): string {
  if (!report.changes || verdictOf(report) === "blind") return "";
  return `${count(otherPageCount(report), "page")} would name another page than today.`;
}

/** The findings that the headline leaves out, as sentences. Empty if there are none. */
export function notCounted({ findings, fixed, ignored }: Report): string {
  const known = findings.filter((finding) => !finding.new).length;
  const left = Object.entries(ignored)
    .flatMap(([code, size]) => (size > 0 ? `${code} (${number(size)})` : []))
    .join(", ");
  return [
    fixed && `From the baseline: ${number(known)} still there, ${number(fixed.length)} fixed.`,
    left && `Ignored: ${left}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** What was not checked, as sentences. Empty if everything was. */
export function notChecked({ coverage, unchecked, stopped }: Report): string {
  const urls = NOT_CHECKED.flatMap(([key, label]) =>
    coverage[key] > 0 ? `${number(coverage[key])} ${label}` : [],
  ).join(", ");
  return [
    coverage.partlyJudged > 0 && `Seen only in part: ${number(coverage.partlyJudged)}.`,
    urls && `Not checked: ${urls}.`,
    unchecked.length > 0 && `Canonicals not checked: ${number(unchecked.length)}.`,
    stopped && STOPPED_IN_SHORT[stopped],
  ]
    .filter(Boolean)
    .join(" ");
}

/** The notes on the run, without one that is also the reason for no verdict. */
export function notesOf({ notes, coverage }: Report): string[] {
  return notes.filter((note) => !coverage.blind.includes(note));
}

/** What became of the URLs of `--urls`. Empty without that option. */
export function listedSummary({ listed }: Report): string {
  if (!listed) return "";
  const { fine, withFinding, redirected, gone, skipped } = listed;
  return `Listed URLs: ${number(fine)} fine, ${number(withFinding)} with a finding, ${number(redirected)} redirected, ${number(gone)} gone, ${number(skipped)} skipped.`;
}
