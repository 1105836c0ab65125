/** Turns a spreadsheet's rows into the overrides to store, or into problems. It writes nothing. */
import type { StoredOverride } from "../../overrides/format.ts";
import { resolve } from "../../resolve/resolve.ts";
import { setTarget } from "../../resolve/set.ts";
import type { Site } from "../../resolve/site.ts";
import type { Config } from "../../settings/config.ts";
import { configFor, ownerOf, type PerHost } from "../../settings/hosts.ts";
import type { Row, RowProblem } from "../sheets/two-columns.ts";

interface Link {
  to: string;
  /** Missing for one that is stored already. */
  line?: number;
}

export interface Plan {
  /** What is new or has changed. */
  writes: StoredOverride[];
  unchanged: number;
  /** Overrides whose target had an override of its own. */
  collapsed: number;
  problems: RowProblem[];
  warnings: RowProblem[];
}

type Source = { from: string; site: Site; foreign: boolean } | { problem: string };

/** The URL under which the Worker looks a page up. */
export function readSource(configs: PerHost<Config>, text: string): Source {
  const absolute = setTarget(configs.main.site, text);
  if (!absolute) {
    return {
      problem: `${JSON.stringify(text.slice(0, 200))} is no path or URL. Start it with "/" or "https://", on one line and under 16 KB.`,
    };
  }
  const url = new URL(absolute);
  const owner = ownerOf(configs, url.host);
  const { site } = owner ?? configFor(configs, url.host);
  const { canonical, reason } = resolve(site, url);
  if (canonical !== null) return { from: canonical, site, foreign: !owner };
  return {
    problem: `${JSON.stringify(text.slice(0, 200))} has no canonical under the settings (${reason}), so it would never be looked up. Add a route for it, or remove the row.`,
  };
}

function readRows(configs: PerHost<Config>, rows: readonly Row[], plan: Plan): Map<string, Link> {
  const links = new Map<string, Link>();
  for (const { line, url, canonical } of rows) {
    const source = readSource(configs, url);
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
    } else if (!earlier) {
      links.set(from, { to, line });
    } else if (earlier.to !== to) {
      const message = `${url} is the same page as line ${earlier.line} (${from}), but names ${to}, not ${earlier.to}. Keep one of the rows.`;
      plan.problems.push({ line, message });
    }
    if (foreign)
      plan.warnings.push({ line, message: `${url} is not on the site's host, and is taken as ${from}.` });
  }
  return links;
}

function cycleProblem(cycle: readonly string[], links: ReadonlyMap<string, Link>): RowProblem {
  const steps = cycle
    .slice(0, 10)
    .map((from) => `${from} (${links.get(from)?.line ? `line ${links.get(from)?.line}` : "stored"})`);
  const line = cycle.map((from) => links.get(from)?.line).find(Boolean) ?? 0;
  return { line, message: `these form a cycle: ${steps.join(" -> ")} -> …. Point them all at one page.` };
}

/** The end of each chain. Every link is followed once, so a chain of any length takes linear time. */
function collapse(
  configs: PerHost<Config>,
  links: ReadonlyMap<string, Link>,
  problems: RowProblem[],
): Map<string, string | null> {
  const ends = new Map<string, string | null>();
  const nextOf = (from: string): string | undefined => {
    const source = readSource(configs, links.get(from)?.to ?? "");
    // A page may name itself, in another spelling.
    return "from" in source && !source.foreign && source.from !== from && links.has(source.from)
      ? source.from
      : undefined;
  };
  for (const start of links.keys()) {
    const chain = new Set<string>();
    let last = start;
    let next: string | undefined = start;
    for (; next !== undefined && !ends.has(next) && !chain.has(next); next = nextOf(last)) {
      chain.add(next);
      last = next;
    }
    if (next !== undefined && chain.has(next))
      problems.push(cycleProblem([...chain].slice([...chain].indexOf(next)), links));
    const end = (next === undefined ? links.get(last)?.to : ends.get(next)) ?? null;
    for (const from of chain) ends.set(from, end);
  }
  return ends;
}

/** Rows replace stored overrides of the same page, and chains are collapsed across both. */
export function planImport(
  configs: PerHost<Config>,
  rows: readonly Row[],
  stored: ReadonlyMap<string, string>,
): Plan {
  const plan: Plan = { writes: [], unchanged: 0, collapsed: 0, problems: [], warnings: [] };
  const links = readRows(configs, rows, plan);
  for (const [from, to] of stored) if (!links.has(from)) links.set(from, { to });
  for (const [from, to] of collapse(configs, links, plan.problems)) {
    if (to === null) continue;
    const link = links.get(from);
    if (to !== link?.to) plan.collapsed++;
    if (to !== stored.get(from)) plan.writes.push({ from, to });
    else if (link?.line) plan.unchanged++;
  }
  return plan;
}
