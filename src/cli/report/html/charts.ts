/** The report's three pictures: the faults by kind, the faults by folder, and what was covered. */

import { pagesIn } from "../../analyse/duplicates.ts";
import type { Report } from "../../audit/report.ts";
import { byCode, CODES } from "../../checks/registry.ts";
import { count } from "../../io/output.ts";
import { type Folder, faultsIn, foldersOf, STATES, type State, sizeOf } from "../folders.ts";
import { NOT_JUDGED, number } from "../wording.ts";
import { readable, text } from "./markup.ts";

interface Part {
  tone: string;
  label: string;
  size: number;
}

interface Bar {
  /** Of the box that it leads to. */
  id: string;
  name: string;
  tone: string;
  note: string;
  what: string;
  size: number;
}

const FOLDERS_SHOWN = 12;
const LABELS: Record<State, string> = {
  error: "with an error",
  copy: "copying another page",
  warning: "with a warning",
  original: "likely original",
  sound: "sound",
};

function percent(part: number, whole: number): string {
  return `${((100 * part) / whole).toFixed(1)}%`;
}

function stack(parts: readonly Part[], width: string): string {
  const present = parts.filter(({ size }) => size > 0);
  const words = present.map(({ size, label }) => `${number(size)} ${label}`).join(", ");
  const pieces = present.map(({ tone, size }) => `<i data-tone="${tone}" style="flex:${size}"></i>`);
  return `<div class="stack" role="img" aria-label="${words}" title="${words}" style="width:${width}">${pieces.join("")}</div>`;
}

function legend(parts: readonly Part[]): string {
  const entries = parts
    .filter(({ size }) => size > 0)
    .map(
      ({ tone, label, size }) => `<span><i data-tone="${tone}"></i><b>${number(size)}</b> ${label}</span>`,
    );
  return `<p class="legend">${entries.join(" ")}</p>`;
}

function barsOf({ findings, duplicates }: Report): Bar[] {
  const sets = count(duplicates.length, "set");
  const bars = byCode(findings).map(([code, { length }]): Bar => {
    const { severity, summary } = CODES[code];
    const bar = { id: code, name: code, tone: severity, note: severity, what: summary, size: length };
    return code === "duplicate-content" ? { ...bar, tone: "copy", what: `${summary}: ${sets}` } : bar;
  });
  if (duplicates.length === 0 || bars.some(({ id }) => id === "duplicate-content")) return bars;
  // Copies without a canonical have no finding of their own.
  const what = `Pages that say the same have no canonical to join them: ${sets}`;
  const size = pagesIn(duplicates);
  return [...bars, { id: "duplicate-content", name: "copies", tone: "copy", note: "", what, size }];
}

export function codeChart(report: Report): string {
  const bars = barsOf(report);
  const most = Math.max(...bars.map(({ size }) => size));
  const rows = bars.map(
    ({ id, name, tone, note, what, size }) =>
      `<li data-tone="${tone}"><span><a href="#${id}">${name}</a> <span class="dim">${note}</span></span> <b>${number(size)}</b>
<span class="what">${what}</span><div class="bar" style="width:${percent(size, most)}"></div></li>`,
  );
  return `<div class="panel"><h2>What to fix, the costliest first</h2><ol class="chart">${rows.join("\n")}</ol></div>`;
}

function partsOf(folders: readonly Folder[]): Part[] {
  return STATES.map((state) => ({
    tone: state,
    label: LABELS[state],
    size: folders.reduce((sum, folder) => sum + folder[state], 0),
  }));
}

export function folderChart(report: Report): string {
  const folders = foldersOf(report);
  const shown = folders.length > FOLDERS_SHOWN + 1 ? folders.slice(0, FOLDERS_SHOWN) : folders;
  const others = folders.slice(shown.length);
  const rows = shown.map((folder): [name: string, Folder[]] => {
    const label = text(readable(folder.path));
    const filter = text(new URL(report.url).origin + folder.path);
    if (folder.isRest)
      return [
        `<span><span class="url">${label}</span> <span class="share">other pages</span></span>`,
        [folder],
      ];
    return [`<a class="url" href="#filters" data-filter="${filter}">${label}</a>`, [folder]];
  });
  if (others.length > 0)
    rows.push([`<span><span class="share">${count(others.length, "more folder")}</span></span>`, others]);
  const sizes = rows.map(([, group]) => group.reduce((sum, folder) => sum + sizeOf(folder), 0));
  const items = rows.map(([name, group], at) => {
    const size = sizes[at] ?? 0;
    const faulty = group.reduce((sum, folder) => sum + faultsIn(folder), 0);
    return `<li>${name}${stack(partsOf(group), percent(size, Math.max(...sizes)))}<span class="share"><b>${number(faulty)}</b> of ${number(size)}</span></li>`;
  });
  return `<div class="panel"><h2>Where the faults lie, by folder</h2><ul class="folders">${items.join("\n")}</ul>${legend(partsOf(folders))}</div>`;
}

export function coverageChart({ coverage }: Report): string {
  const tones: Record<string, string> = { cutOff: "warning", failed: "error" };
  const parts = [
    { tone: "sound", label: "judged", size: coverage.judged },
    { tone: "original", label: "seen only in part", size: coverage.partlyJudged },
    ...NOT_JUDGED.map(([key, label]) => ({ tone: tones[key] ?? "other", label, size: coverage[key] })),
  ];
  return `<div class="panel"><h2>What became of the URLs that were found</h2>${stack(parts, "100%")}${legend(parts)}</div>`;
}
