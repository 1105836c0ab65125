/** The report's first screen: the verdict, what was covered, the totals and the pictures. */

import type { Report } from "../../audit/report.ts";
import { byCode } from "../../checks/registry.ts";
import { count } from "../../io/output.ts";
import { errorsIn, headline, notCovered, number, STOPPED, verdictOf } from "../wording.ts";
import { codeChart, coverageChart, folderChart } from "./charts.ts";
import { prose } from "./markup.ts";

const FEW_CODES = 3;
const TONES = { errors: "error", warnings: "warning", blind: "error", incomplete: "warning", clean: "sound" };

function verdict(report: Report): string {
  const { coverage, notes, stopped, skipped, unchecked, exempt } = report;
  const line = headline(report);
  const list =
    skipped.length + unchecked.length + exempt.length > 0 ? ' <a href="#not-covered">See which</a>.' : "";
  const cautions = [...coverage.blind, ...(stopped ? [STOPPED[stopped]] : []), ...notes];
  return `<div class="verdict" data-tone="${TONES[verdictOf(report)]}">
<p class="headline">${line.charAt(0).toUpperCase()}${line.slice(1)}</p>
<p>${count(report.pages, "URL")} fetched. ${prose(notCovered(report)) || "Every URL that was found was judged."}${list}</p>
${cautions.map((caution) => `<p class="caution">${prose(caution)}</p>`).join("\n")}</div>`;
}

function totals(report: Report): string {
  const { findings, duplicates, changes, coverage } = report;
  const errors = errorsIn(report);
  const changed = (kind: string): number => changes?.filter((change) => change.kind === kind).length ?? 0;
  const tile = (value: number, label: string, target: string, tone = ""): string => {
    const content = `<b>${number(value)}</b> ${value === 1 ? label.replace(/s\b/, "") : label}`;
    return value > 0 && target
      ? `<a href="#${target}" data-tone="${tone}">${content}</a>`
      : `<div>${content}</div>`;
  };
  return `<div class="totals">${[
    tile(coverage.judged + coverage.partlyJudged, "pages judged", ""),
    tile(errors, "errors", "errors", "error"),
    tile(findings.length - errors, "warnings", "warnings", "warning"),
    tile(duplicates.length, "sets of copies", "duplicate-content"),
    ...(changes
      ? [
          tile(changed("replaced"), "canonicals replaced", "replaced"),
          tile(changed("added"), "canonicals added", "added"),
        ]
      : []),
  ].join("\n")}</div>`;
}

function panels(report: Report): string {
  const coverage = coverageChart(report);
  if (report.findings.length === 0) return coverage;
  const [codes, folders] = [codeChart(report), folderChart(report)];
  // The small panel goes below the one that is likely to be shorter.
  return byCode(report.findings).length <= FEW_CODES
    ? `<div>${codes}\n${coverage}</div>\n${folders}`
    : `${codes}\n<div>${folders}\n${coverage}</div>`;
}

export function summary(report: Report): string {
  return [verdict(report), totals(report), `<div class="panels">${panels(report)}</div>`].join("\n");
}
