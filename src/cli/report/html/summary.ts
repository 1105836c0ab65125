/** The report's first screen: the verdict, the totals and the charts. */
import type { Report } from "../../audit/report.ts";
import { count } from "../../io/output.ts";
import type { Folder } from "../folders.ts";
import {
  headline,
  listedSummary,
  notChecked,
  notCounted,
  notesOf,
  previewVerdict,
  STOPPED,
  type Verdict,
  verdictOf,
} from "../wording.ts";
import { charts } from "./charts.ts";
import { prose } from "./markup.ts";
import { totals } from "./totals.ts";

const TONES: Record<Verdict, string> = {
  blind: "error",
  errors: "error",
  warnings: "warning",
  incomplete: "warning",
  clean: "fine",
};

function paragraphs(name: string, sentences: readonly string[]): string {
  return sentences
    .filter(Boolean)
    .map((sentence) => `<p class="${name}">${prose(sentence)}</p>`)
    .join("\n");
}

function verdict(report: Report): string {
  const { coverage, stopped, skipped, unchecked, exempt } = report;
  const line = headline(report);
  const which =
    skipped.length + unchecked.length + exempt.length > 0
      ? ' <a href="#not-covered" data-folder="">See which</a>.'
      : "";
  return `<div class="verdict" data-tone="${TONES[verdictOf(report)]}">
${paragraphs("headline", [line.charAt(0).toUpperCase() + line.slice(1)])}
${paragraphs("caution", coverage.blind)}
${paragraphs("subhead", [previewVerdict(report), notCounted(report), listedSummary(report)])}
<p>${count(report.pages, "URL")} fetched. ${prose(notChecked(report)) || "Every URL that was found was checked."}${which}</p>
${paragraphs("caution", stopped ? [STOPPED[stopped]] : [])}
${paragraphs("dim", notesOf(report))}</div>`;
}

export function summary(report: Report, folders: readonly Folder[]): string {
  return [verdict(report), totals(report), charts(report, folders)].join("\n");
}
