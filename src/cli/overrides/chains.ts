/** Follows overrides whose target has an override of its own. */
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import type { RowProblem } from "../sheets/two-columns.ts";
import { readLookupKey } from "./lookup-key.ts";

export interface Link {
  to: string;
  /** Missing for one that is stored already. */
  line?: number;
}

function cycleProblem(cycle: readonly string[], links: ReadonlyMap<string, Link>): RowProblem {
  const steps = cycle
    .slice(0, 10)
    .map((from) => `${from} (${links.get(from)?.line ? `line ${links.get(from)?.line}` : "stored"})`);
  const line = cycle.map((from) => links.get(from)?.line).find(Boolean) ?? 0;
  return {
    line,
    message: `these overrides form a cycle: ${steps.join(" -> ")} -> …. Give them all the same canonical.`,
  };
}

/** The end of each chain. Every link is followed once, so a chain of any length takes linear time. */
export function collapse(
  configs: PerHost<Config>,
  links: ReadonlyMap<string, Link>,
  problems: RowProblem[],
): Map<string, string | null> {
  const ends = new Map<string, string | null>();
  const nextOf = (from: string): string | undefined => {
    const lookup = readLookupKey(configs, (links.get(from)?.to ?? "").replace(/#.*/s, ""));
    // A page may name itself, in another spelling.
    return "from" in lookup && !lookup.foreign && lookup.from !== from && links.has(lookup.from)
      ? lookup.from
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
