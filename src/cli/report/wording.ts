/** The sentences that the terminal and the HTML report share. */
import type { Change } from "../analyse/changes.ts";
import type { Counts } from "../analyse/coverage.ts";
import type { Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";
import type { Stopped } from "../fetch/stop.ts";
import { count } from "../io/output.ts";

export const STOPPED: Record<Stopped, string> = {
  interrupted: "The crawl was interrupted, so this covers only a part of the site.",
  "max-time": "The crawl reached --max-time, so this covers only a part of the site.",
  "max-pages": "The crawl reached --max-pages, so this covers only a part of the site.",
};

export const CHANGES: Record<Change["kind"], { title: string; meaning: string }> = {
  replaced: {
    title: "Replaced",
    meaning: "The page has a canonical, and would get another. Read these first.",
  },
  removed: { title: "Removed", meaning: "The page has a canonical, and would have none." },
  redirected: { title: "Redirected", meaning: "The page would answer with a redirect." },
  added: { title: "Added", meaning: "The page has no canonical, and would get one." },
  respelled: { title: "Respelled", meaning: "The canonical would be the same URL, written another way." },
  unchanged: { title: "Unchanged", meaning: "The page would keep what it has." },
};

/** The gaps first. */
export const NOT_JUDGED: [keyof Counts, string][] = [
  ["cutOff", "cut off by a limit"],
  ["failed", "failed"],
  ["skipped", "skipped"],
  ["notFound", "not found"],
  ["noindex", "noindex"],
  ["redirects", "redirected"],
  ["files", "not HTML"],
];

export type Verdict = "errors" | "warnings" | "blind" | "incomplete" | "clean";

export function number(value: number): string {
  return value.toLocaleString("en");
}

export function errorsIn({ findings }: Report): number {
  return findings.filter(({ severity }) => severity === "error").length;
}

export function verdictOf(report: Report): Verdict {
  if (report.findings.length > 0) return errorsIn(report) > 0 ? "errors" : "warnings";
  if (report.coverage.blind.length > 0) return "blind";
  return report.coverage.complete ? "clean" : "incomplete";
}

/** As in "2 errors, 1 warning in the 40 pages judged". */
export function headline(report: Report): string {
  const { judged, partlyJudged, blind } = report.coverage;
  const pages = `the ${count(judged + partlyJudged, "page")} judged`;
  const errors = errorsIn(report);
  switch (verdictOf(report)) {
    case "clean":
      return `no faults in ${pages}`;
    case "incomplete":
      return `incomplete, with nothing found in ${pages}`;
    case "blind":
      return "no verdict, as the audit could not see the site";
    default:
      return `${count(errors, "error")}, ${count(report.findings.length - errors, "warning")} in ${pages}${blind.length > 0 ? ", and the audit could not see the whole site" : ""}`;
  }
}

/** What was not covered, as sentences. Empty if all was. */
export function notCovered({ coverage, unchecked, stopped }: Report): string {
  const parts = NOT_JUDGED.flatMap(([key, label]) =>
    coverage[key] > 0 ? `${number(coverage[key])} ${label}` : [],
  );
  return [
    coverage.partlyJudged > 0 && `Seen only in part: ${number(coverage.partlyJudged)}.`,
    parts.length > 0 && `Not judged: ${parts.join(", ")}.`,
    unchecked.length > 0 && `Canonicals not checked: ${number(unchecked.length)}.`,
    stopped && (stopped === "interrupted" ? "Interrupted." : `Stopped at --${stopped}.`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** A wrong host is the very thing to show, so that one stays. */
export function shortDetail({ code, detail }: Finding, report: Report): string {
  return code === "wrong-site" ? detail : shorten(detail, report);
}

/** One side of a change. The site's own host goes without saying, unless the spelling is the point. */
export function shortTarget(target: string | null, kind: Change["kind"], { site }: Report): string {
  if (target === null) return "none";
  return kind === "respelled" ? target : shorten(target, { url: `${site}/`, site });
}

/** `text` with the URLs on the crawled host and on the site as paths. */
export function shorten(text: string, { url, site }: Pick<Report, "url" | "site">): string {
  const crawled = url.slice(0, url.indexOf("/", "https://".length));
  // Only where a URL starts: a query may hold another.
  return text.replace(/(?<=^|\s)https?:\/\/[^/\s]+(?=\/)/g, (origin) =>
    origin === site || origin === crawled ? "" : origin,
  );
}
