/** What the settings leave undone, for the user to decide. */
import { inlineToml } from "../io/inline-toml.ts";
import { count } from "../io/output.ts";
import { pathAndQuery } from "../url/key.ts";
import { describeOther, type Evidence, evidenceOf } from "./probe/trial.ts";
import type { Overrides } from "./propose/overrides.ts";
import type { WrongRule } from "./saved-rules.ts";
import type { Draft } from "./verify/draft.ts";

const MAX_LISTED = 10;

/** Only settings that the user had already can leave a wrong canonical. */
export function describeWrongPages({ faults }: Draft, wrongRules: readonly WrongRule[]): Evidence[] {
  const evidence = faults.flatMap(({ page, validity, trial }) => {
    if (validity !== "wrong" || !trial) return [];
    const rule = wrongRules.find(({ trials }) => trials.includes(trial));
    const fix = rule
      ? `Remove ${inlineToml(rule.settings).slice(2, -2)}`
      : "To see why, run edge-canonical explain.";
    const reason = `With your own settings, it names ${describeOther(trial)}. ${fix}`;
    return evidenceOf("wrong", page.url, "kept", reason, [trial]);
  });
  return evidence.slice(0, MAX_LISTED);
}

/** Pages that `audit` reports as duplicates, but that are not exactly the same. */
function nearDuplicates({ prober, assessments }: Draft, { rows }: Overrides): Evidence[] {
  return prober.comparison.duplicates().flatMap((copies) => {
    const canonicals = copies.flatMap(({ url }) => assessments.get(url)?.canonical ?? []);
    const [first, second] = new Set(canonicals.map((canonical) => rows.get(canonical) ?? canonical));
    if (!first || !second) return [];
    const reason = `It is much like ${pathAndQuery(first)}, but may not stay so. If they are one page, add a route or an override.`;
    return evidenceOf("duplicate", second, "thin", reason);
  });
}

export function describeLeftovers(draft: Draft, overrides: Overrides, usesOverrides: boolean): Evidence[] {
  const { rows, assessments } = overrides;
  const trials = assessments.flatMap(({ trial }) => trial ?? []);
  const what = `${count(rows.size, "row")} would merge duplicates that no rule covers.`;
  const summary = usesOverrides
    ? evidenceOf("overrides", "overrides", "proposed", what, trials)
    : evidenceOf("overrides", "overrides", "kept", `${what} To save them, add --overrides FILE.`, trials);
  const copies = [...(usesOverrides ? [] : rows)].map(([from, to]) =>
    evidenceOf(
      "duplicate",
      from,
      "thin",
      `Its content is the same as ${pathAndQuery(to)}, and no written rule merges them.`,
    ),
  );
  return [
    ...(rows.size > 0 ? [summary] : []),
    ...[...copies, ...nearDuplicates(draft, overrides)].slice(0, MAX_LISTED),
  ];
}
