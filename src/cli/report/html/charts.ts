/** The report's three charts: the findings by code, the faults by folder, and what became of the URLs. */
import { pagesIn } from "../../analyse/duplicates.ts";
import type { Report } from "../../audit/report.ts";
import { byCode, CODES } from "../../checks/registry.ts";
import { count } from "../../io/output.ts";
import { duplicatesOf } from "../baseline.ts";
import { type Folder, faultsIn, STATES, type State, sizeOf } from "../folders.ts";
import { readable } from "../urls.ts";
import { NOT_CHECKED, number } from "../wording.ts";
import { text } from "./markup.ts";
import { counter } from "./totals.ts";

interface Part {
  tone: string;
  label: string;
  size: number;
}

interface Bar extends Part {
  /** The box that it leads to. */
  id: string;
  name: string;
  unit: string;
  /** A selector for the rows that it counts. */
  rows: string;
}

const FOLDERS_SHOWN = 12;
/** An entry of the chart of findings is about as tall as this many folders. */
const LINES_PER_CODE = 2.5;
const LABELS: Record<State, string> = {
  error: "with an error",
  duplicate: "duplicate",
  warning: "with a warning",
  original: "likely original",
  fine: "without faults",
};

function stack(parts: readonly Part[], share: number): string {
  const present = parts.filter(({ size }) => size > 0);
  const words = present.map(({ size, label }) => `${number(size)} ${label}`).join(", ");
  const pieces = present.map(({ tone, size }) => `<i data-tone="${tone}" style="flex:${size}"></i>`);
  return `<div class="stack" role="img" aria-label="${words}" title="${words}" style="width:${(100 * share).toFixed(1)}%">${pieces.join("")}</div>`;
}

function legend(parts: readonly Part[]): string {
  const entries = parts
    .filter(({ size }) => size > 0)
    .map(
      ({ tone, label, size }) => `<span><i data-tone="${tone}"></i><b>${number(size)}</b> ${label}</span>`,
    );
  return `<p class="legend">${entries.join(" ")}</p>`;
}

function barsOf(report: Report): Bar[] {
  const bars = byCode(report.findings).map(([code, { length: size }]): Bar => {
    const { severity, summary: label } = CODES[code];
    const tone = code === "duplicate-content" ? "duplicate" : severity;
    return {
      id: code,
      name: code,
      unit: severity,
      tone,
      label,
      size,
      rows: `[data-topics~=${code}] .finding`,
    };
  });
  const id = "duplicate-content";
  const size = pagesIn(duplicatesOf(report));
  if (size === 0 || bars.some((bar) => bar.id === id)) return bars;
  // Duplicates without a canonical are reported as `missing`, and have no finding of their own.
  const label = "Pages have the same content, and no canonical that consolidates them";
  return [
    ...bars,
    { id, name: "duplicates", unit: "page", tone: "duplicate", label, size, rows: `#${id} [data-path]` },
  ];
}

function codeChart(report: Report): string {
  const bars = barsOf(report);
  const items = bars.map(
    ({ id, name, unit, tone, label, size, rows }) =>
      `<li data-tone="${tone}" style="--size:${size}"><a href="#${id}">${name}</a>
${counter(rows, size, unit)}<span class="what">${text(label)}</span><div class="bar"></div></li>`,
  );
  const most = Math.max(...bars.map(({ size }) => size));
  return `<div class="panel"><h2>What to fix, the most harmful first</h2><ol class="chart" style="--most:${most}">${items.join("\n")}</ol></div>`;
}

function sum(folders: readonly Folder[], size: (folder: Folder) => number): number {
  return folders.reduce((total, folder) => total + size(folder), 0);
}

function partsOf(folders: readonly Folder[]): Part[] {
  return STATES.map((state) => ({
    tone: state,
    label: LABELS[state],
    size: sum(folders, (folder) => folder[state]),
  }));
}

function folderName({ path, isRest }: Folder): string {
  const label = text(readable(path));
  if (isRest) return `<span><span class="url">${label}</span> <span class="share">other pages</span></span>`;
  return path === "/"
    ? '<span class="url">/</span>'
    : `<a class="url" href="#lists" data-folder="${text(path)}">${label}</a>`;
}

function folderChart(folders: readonly Folder[]): string {
  // A line for "1 more folder" would take as much room as the folder itself.
  const shown = folders.length > FOLDERS_SHOWN + 1 ? folders.slice(0, FOLDERS_SHOWN) : folders;
  const lines = shown.map((folder) => ({ name: folderName(folder), group: [folder] }));
  const others = folders.slice(shown.length);
  if (others.length > 0)
    lines.push({ name: `<span class="dim">${count(others.length, "more folder")}</span>`, group: others });
  const most = Math.max(...lines.map(({ group }) => sum(group, sizeOf)));
  const items = lines.map(({ name, group }) => {
    const size = sum(group, sizeOf);
    return `<li>${name}${stack(partsOf(group), size / most)}<span class="share"><b>${number(sum(group, faultsIn))}</b> of ${count(size, "page")}</span></li>`;
  });
  return `<div class="panel"><h2>Pages with faults, by folder</h2><ul class="folders">${items.join("\n")}</ul>${legend(partsOf(folders))}</div>`;
}

function coverageChart({ coverage }: Report): string {
  const parts = [
    { tone: "fine", label: "checked", size: coverage.judged },
    { tone: "original", label: "seen only in part", size: coverage.partlyJudged },
    ...NOT_CHECKED.map(([key, label]) => ({ tone: key, label, size: coverage[key] })),
  ];
  return `<div class="panel coverage"><h2>All URLs found on the site</h2>${stack(parts, 1)}${legend(parts)}</div>`;
}

export function charts(report: Report, folders: readonly Folder[]): string {
  const coverage = coverageChart(report);
  if (report.findings.length === 0) return coverage;
  const [left, right] = [codeChart(report), folderChart(folders)];
  // The small chart of coverage goes below the shorter of the other two.
  const isLeftShorter = barsOf(report).length * LINES_PER_CODE <= Math.min(folders.length, FOLDERS_SHOWN);
  const columns = isLeftShorter
    ? `<div>${left}\n${coverage}</div>\n${right}`
    : `${left}\n<div>${right}\n${coverage}</div>`;
  return `<div class="panels">${columns}</div>`;
}
