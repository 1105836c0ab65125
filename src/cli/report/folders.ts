/** Where the faults lie: the site's pages by folder, each counted under its worst finding. */
import { groupBy } from "../../resolve/maps.ts";
import type { Report } from "../audit/report.ts";

/** The worst first. An `original` has no fault but that it was copied. */
export const STATES = ["error", "copy", "warning", "original", "sound"] as const;

export type State = (typeof STATES)[number];

export interface Folder extends Record<State, number> {
  /** With its final slash. */
  path: string;
  /** It stands for the pages that are in none of its listed subfolders. */
  isRest: boolean;
}

interface Place {
  /** The folders that lead to the page. */
  folders: string[];
  state: State;
}

/** Fewer pages are no folder, or a blog would have one for each post. */
const MIN_PAGES = 3;
const MAX_DEPTH = 4;

export function faultsIn({ error, copy, warning }: Folder): number {
  return error + copy + warning;
}

export function sizeOf(folder: Folder): number {
  return faultsIn(folder) + folder.original + folder.sound;
}

function folderOf(path: string, places: readonly Place[], isRest: boolean): Folder {
  const folder = { path, isRest, error: 0, copy: 0, warning: 0, original: 0, sound: 0 };
  for (const { state } of places) folder[state]++;
  return folder;
}

/** A folder that holds most of the site says little, so it is opened. */
function split(path: string, places: readonly Place[], total: number, depth: number): Folder[] {
  if (places.length <= total / 2 || depth === MAX_DEPTH) return [folderOf(path, places, false)];
  const groups = [...groupBy(places, ({ folders }) => folders[depth])];
  const isFolder = ([name, inside]: (typeof groups)[number]): boolean =>
    name !== undefined && inside.length >= MIN_PAGES;
  const below = groups
    .filter(isFolder)
    .flatMap(([name, inside]) => split(`${path}${name}/`, inside, total, depth + 1));
  const rest = groups.filter((group) => !isFolder(group)).flatMap(([, inside]) => inside);
  return rest.length > 0 ? [...below, folderOf(path, rest, below.length > 0)] : below;
}

/** The worst first. */
export function foldersOf({ url, judged, findings, duplicates }: Report): Folder[] {
  const states = new Map<string, State>(judged.map((page) => [page, "sound"]));
  const root = new URL("/", url).href;
  const mark = (page: string, state: State): void => {
    if (STATES.indexOf(state) < STATES.indexOf(states.get(page) ?? "sound")) states.set(page, state);
  };
  for (const { original, copies } of duplicates) {
    mark(original.url, "original");
    for (const copy of copies) mark(copy.url, "copy");
  }
  for (const { url: page, severity, code } of findings)
    if (code !== "duplicate-content" && (states.has(page) || page.startsWith(root))) mark(page, severity);
  const places = [...states].map(([page, state]) => ({
    folders: new URL(page).pathname.split("/").slice(1, -1),
    state,
  }));
  return split("/", places, places.length, 0).sort(
    (a, b) => b.error - a.error || b.copy - a.copy || b.warning - a.warning || sizeOf(b) - sizeOf(a),
  );
}
