/** Turns a spreadsheet's rows into the overrides to store and to remove, or into problems. It writes nothing. */
import type { StoredOverride } from "../../overrides/format.ts";
import { entryOf } from "../../resolve/maps.ts";
import { setTarget } from "../../resolve/set.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import type { Row, RowProblem } from "../sheets/two-columns.ts";
import { canonicalProblem, patternProblem, spaceWarning } from "./cell-problems.ts";
import { collapse, type Link } from "./chains.ts";
import { type LookupKey, readLookupKey } from "./lookup-key.ts";
import { shown } from "./messages.ts";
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
  /** Stored rows of the file that are not moved to their new key, because that key is another page's. */
  held: StaleRow[];
  /** Overrides whose target had an override of its own. */
  collapsed: number;
  problems: RowProblem[];
  warnings: RowProblem[];
}

type Stored = ReadonlyMap<string, string>;
type Reading = (LookupKey & { held: StaleRow[] }) | { problem: string };

function resolvesToItself(configs: PerHost<Config>, url: string): boolean {
  const lookup = readLookupKey(configs, url);
  return "from" in lookup && lookup.from === url;
}

/** Reads a row's URL. The file may be an export, so a URL that is a stored key is taken as that key. */
function keyReader(
  configs: PerHost<Config>,
  stored: Stored,
  { prune }: PlanOptions,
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
    const own = stale.get(url);
    const lookup = readLookupKey(configs, own?.resolvesTo ?? url);
    if ("problem" in lookup) return lookup;
    if (own) return { ...lookup, held: own.dropped.length > 0 ? [own] : [] };
    if (stored.has(url)) return { ...lookup, from: url, foreign: false, held: [] };
    const dropsSameParameter = ({ dropped }: StaleRow): boolean =>
      dropped.some((name) => lookup.dropped.includes(name));
    return { ...lookup, held: onto.get(lookup.from)?.filter(dropsSameParameter) ?? [] };
  };
}

/** What is stored already is not checked again, so that an export can always be imported. */
function cellProblem({ url, canonical }: Row, stored: Stored): string | undefined {
  const ofUrl = stored.has(url) ? undefined : patternProblem(url);
  return ofUrl ?? (stored.get(url) === canonical ? undefined : canonicalProblem(canonical));
}

/** Returns the rows without a problem. */
function checkCells(rows: readonly Row[], stored: Stored, plan: Plan): Row[] {
  return rows.filter((row) => {
    const problem = cellProblem(row, stored);
    const warning = spaceWarning(row.canonical);
    if (problem) plan.problems.push({ line: row.line, message: problem });
    else if (warning) plan.warnings.push({ line: row.line, message: warning });
    return !problem;
  });
}

function readRows(rows: readonly Row[], read: (url: string) => Reading, plan: Plan): Map<string, Link> {
  const links = new Map<string, Link>();
  const held = new Map<StaleRow, Required<Link> & { from: string }>();
  for (const { line, url, canonical } of rows) {
    const lookup = read(url);
    if ("problem" in lookup) {
      plan.problems.push({ line, message: lookup.problem });
      continue;
    }
    const { from, site, foreign } = lookup;
    const to = setTarget(site, canonical);
    const earlier = links.get(from);
    if (!to) {
      const fault = canonical ? `${shown(canonical)} is not a valid canonical` : `${url} has no canonical`;
      plan.problems.push({
        line,
        message: `${fault}. Write a path or an http(s) URL in the canonical's column.`,
      });
    } else if (lookup.held.length > 0) {
      for (const row of lookup.held) held.set(row, { from, to, line });
    } else if (!earlier) {
      links.set(from, { to, line });
    } else if (earlier.to !== to) {
      const message = `${url} is the same page as line ${earlier.line} (${from}), but names ${to}, not ${earlier.to}. Keep one of the rows.`;
      plan.problems.push({ line, message });
    }
    if (foreign)
      plan.warnings.push({
        line,
        message: `${url} is on another host than the site. It is read as ${from}.`,
      });
  }
  for (const [row, { from, to, line }] of held) {
    // If the file gives that page the same canonical anyway, moving the row changes nothing.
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
  const valid = options.literal ? rows : checkCells(rows, stored, plan);
  const links = readRows(valid, keyReader(configs, stored, options), plan);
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
