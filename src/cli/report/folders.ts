/** The site's pages by folder, each counted under its worst finding. */
import { groupBy } from "../../resolve/maps.ts";
import type { Report } from "../audit/report.ts";
import { duplicatesOf } from "./baseline.ts";
import { byPage } from "./groups.ts";

/** The worst first. An `original` has no fault of its own, but other pages duplicate it. */
export const STATES = ["error", "duplicate", "warning", "original", "fine"] as const;

export type State = (typeof STATES)[number];

export interface Folder extends Record<State, number> {
  /** With its final slash. */
  path: string;
  /** It stands for the pages that are in none of its listed subfolders. */
  isRest: boolean;
}

interface PageState {
  /** The folders that lead to the page. */
  folders: string[];
  state: State;
}

/** A folder needs this many pages to be listed. Otherwise a blog would have a folder for each post. */
const MIN_PAGES = 3;
/** Deeper paths are too long for the chart's labels. */
const MAX_DEPTH = 4;

export function faultsIn({ error, duplicate, warning }: Folder): number {
  return error + duplicate + warning;
}

export function sizeOf(folder: Folder): number {
  return faultsIn(folder) + folder.original + folder.fine;
}

function folderOf(path: string, pages: readonly PageState[], isRest: boolean): Folder {
  const folder = { path, isRest, error: 0, duplicate: 0, warning: 0, original: 0, fine: 0 };
  for (const { state } of pages) folder[state]++;
  return folder;
}

/** A folder that holds most of the site says little, so it is split into its subfolders. */
function split(path: string, pages: readonly PageState[], total: number, depth: number): Folder[] {
  if (pages.length <= total / 2 || depth === MAX_DEPTH) return [folderOf(path, pages, false)];
  const groups = [...groupBy(pages, ({ folders }) => folders[depth])];
  const isFolder = ([name, inside]: (typeof groups)[number]): boolean =>
    name !== undefined && inside.length >= MIN_PAGES;
  const below = groups
    .filter(isFolder)
    .flatMap(([name, inside]) => split(`${path}${name}/`, inside, total, depth + 1));
  const rest = groups.filter((group) => !isFolder(group)).flatMap(([, inside]) => inside);
  return rest.length > 0 ? [...below, folderOf(path, rest, below.length > 0)] : below;
}

/** The worst first. */
export function foldersOf(report: Report): Folder[] {
  const { url, judged, findings } = report;
  const states = new Map<string, State>(judged.map((page) => [page, "fine"]));
  const root = new URL("/", url).href;
  const mark = (page: string, state: State): void => {
    if (STATES.indexOf(state) < STATES.indexOf(states.get(page) ?? "fine")) states.set(page, state);
  };
  for (const { original, copies } of duplicatesOf(report)) {
    mark(original.url, "original");
    for (const copy of copies) mark(copy.url, "duplicate");
  }
  for (const [page, list] of byPage(findings)) {
    if (!states.has(page) && !page.startsWith(root)) continue;
    for (const { code, severity } of list) if (code !== "duplicate-content") mark(page, severity);
  }
  const pages = [...states].map(([page, state]) => ({
    folders: new URL(page).pathname.split("/").slice(1, -1),
    state,
  }));
  return split("/", pages, pages.length, 0).sort(
    (a, b) =>
      b.error - a.error || b.duplicate - a.duplicate || b.warning - a.warning || sizeOf(b) - sizeOf(a),
  );
}
