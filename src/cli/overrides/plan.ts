/** Turns a spreadsheet's rows into the overrides to store and to remove, or into problems. It writes nothing. */
import type { StoredOverride } from "../../overrides/format.ts";
import { entryOf } from "../../resolve/maps.ts";
import { setTarget } from "../../resolve/set.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import type { Row, RowProblem } from "../sheets/two-columns.ts";
import { collapse, type Link } from "./chains.ts";
import { patternProblem, readSource, type Source } from "./source.ts";
import { describeStale, findStale, type StaleRow } from "./stale.ts";

export interface PlanOptions {
  prune?: boolean;
  literal?: boolean;
}

export interface Plan {
  /** What is new or has changed. */
  writes: StoredOverride[];
  unchanged: StoredOverride[];
  /** Under `prune`, the stored URLs that the file lacks. */
  removals: string[];
  /** Stored rows that the file has, and that stay where they are because they would take over a page. */
  held: StaleRow[];
  /** Overrides whose target had an override of its own. */
  collapsed: number;
  problems: RowProblem[];
  warnings: RowProblem[];
}

type Stored = ReadonlyMap<string, string>;
type Reading = (Source & { held: StaleRow[] }) | { problem: string };

function resolvesToItself(configs: PerHost<Config>, url: string): boolean {
  const source = readSource(configs, url);
  return "from" in source && source.from === url;
}

/** Reads a row's URL in the light of what is stored, since the file may be an export or the sheet that filled it. */
function sourceReader(
  configs: PerHost<Config>,
  stored: Stored,
  { literal, prune }: PlanOptions,
): (url: string) => Reading {
  // A key such as `/shop?action=list` may be meant as it stands, so only re-keying moves it.
  const mayMove = ({ from }: StaleRow): boolean => prune || !resolvesToItself(configs, from);
  const stale = new Map(
    findStale(configs, stored)
      .filter(mayMove)
      .map((row) => [row.from, row]),
  );
  const onto = new Map<string | null, StaleRow[]>();
  for (const row of stale.values()) entryOf(onto, row.resolvesTo, () => []).push(row);
  return (url) => {
    const problem = literal || stored.has(url) ? undefined : patternProblem(url);
    if (problem) return { problem };
    const own = stale.get(url);
    const source = readSource(configs, own?.resolvesTo ?? url);
    if ("problem" in source) return source;
    if (own) return { ...source, held: own.dropped.length > 0 ? [own] : [] };
    if (stored.has(url)) return { ...source, from: url, foreign: false, held: [] };
    const losesAlike = ({ dropped }: StaleRow): boolean =>
      dropped.some((name) => source.dropped.includes(name));
    return { ...source, held: onto.get(source.from)?.filter(losesAlike) ?? [] };
  };
}

function readRows(rows: readonly Row[], read: (url: string) => Reading, plan: Plan): Map<string, Link> {
  const links = new Map<string, Link>();
  const held = new Map<StaleRow, Required<Link> & { from: string }>();
  for (const { line, url, canonical } of rows) {
    const source = read(url);
    if ("problem" in source) {
      plan.problems.push({ line, message: source.problem });
      continue;
    }
    const { from, site, foreign } = source;
    const to = setTarget(site, canonical);
    const earlier = links.get(from);
    if (!to) {
      const fault = canonical
        ? `${JSON.stringify(canonical.slice(0, 200))} is no canonical`
        : `${url} has no canonical`;
      plan.problems.push({ line, message: `${fault}. Put a path or an http(s) URL in the second column.` });
    } else if (source.held.length > 0) {
      for (const row of source.held) held.set(row, { from, to, line });
    } else if (!earlier) {
      links.set(from, { to, line });
    } else if (earlier.to !== to) {
      const message = `${url} is the same page as line ${earlier.line} (${from}), but names ${to}, not ${earlier.to}. Keep one of the rows.`;
      plan.problems.push({ line, message });
    }
    if (foreign)
      plan.warnings.push({ line, message: `${url} is not on the site's host, and is taken as ${from}.` });
  }
  for (const [row, { from, to, line }] of held) {
    // Where the page's own row says the same, nothing is taken over.
    if (links.get(from)?.to === to) continue;
    plan.held.push(row);
    plan.warnings.push({ line, message: describeStale(row) });
  }
  return links;
}

/** Rows replace stored overrides of the same page, and chains are collapsed across all that will be stored. */
export function planImport(
  configs: PerHost<Config>,
  rows: readonly Row[],
  stored: Stored,
  options: PlanOptions,
): Plan {
  const plan: Plan = {
    writes: [],
    unchanged: [],
    removals: [],
    held: [],
    collapsed: 0,
    problems: [],
    warnings: [],
  };
  const links = readRows(rows, sourceReader(configs, stored, options), plan);
  const held = new Set(plan.held.map(({ from }) => from));
  for (const [from, to] of stored) {
    if (links.has(from) || held.has(from)) continue;
    if (options.prune) plan.removals.push(from);
    else links.set(from, { to });
  }
  for (const [from, to] of collapse(configs, links, plan.problems)) {
    if (to === null) continue;
    const link = links.get(from);
    if (to !== link?.to) plan.collapsed++;
    if (to !== stored.get(from)) plan.writes.push({ from, to });
    else if (link?.line) plan.unchanged.push({ from, to });
  }
  return plan;
}
