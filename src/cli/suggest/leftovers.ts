/** What the settings leave undone, for the user to decide. */
import { count } from "../io/output.ts";
import { describeOther, type Evidence, evidenceOf } from "./probe/trial.ts";
import { pathAndQuery } from "./probe/urls.ts";
import type { Overrides } from "./propose/overrides.ts";
import type { Draft } from "./verify/draft.ts";

const MAX_LISTED = 10;

/** Only settings that the user had already can leave one. */
function wrongOnes({ faults }: Draft): Evidence[] {
  return faults.flatMap(({ page, validity, trial }) => {
    if (validity !== "wrong" || !trial) return [];
    const reason = `your own settings make it name ${describeOther(trial)}. \`edge-canonical explain\` shows which.`;
    return evidenceOf("wrong", page.url, "kept", reason, [trial]);
  });
}

/** Pages that `audit` holds to be duplicates, but that are not the same to the letter. */
function nearCopies({ prober, assessments }: Draft, { rows }: Overrides): Evidence[] {
  return prober.likeness.comparison.duplicates().flatMap((copies) => {
    const canonicals = copies.flatMap(({ url }) => assessments.get(url)?.canonical ?? []);
    const [first, second] = new Set(canonicals.map((canonical) => rows.get(canonical) ?? canonical));
    if (!first || !second) return [];
    const reason = `is much like ${pathAndQuery(first)}, but was not shown to be the same page. If it is, add a route or an override.`;
    return evidenceOf("duplicate", second, "thin", reason);
  });
}

export function describeLeftovers(draft: Draft, overrides: Overrides, usesOverrides: boolean): Evidence[] {
  const { rows, assessments } = overrides;
  const trials = assessments.flatMap(({ trial }) => trial ?? []);
  const what = `${count(rows.size, "row")} fold the copies that no rule expresses.`;
  const summary = usesOverrides
    ? evidenceOf("overrides", "overrides", "proposed", what, trials)
    : evidenceOf("overrides", "overrides", "kept", `${what} --overrides FILE writes them.`, trials);
  const copies = [...(usesOverrides ? [] : rows)].map(([from, to]) =>
    evidenceOf(
      "duplicate",
      from,
      "thin",
      `says the same as ${pathAndQuery(to)}, and no setting above joins them.`,
    ),
  );
  return [
    ...wrongOnes(draft).slice(0, MAX_LISTED),
    ...(rows.size > 0 ? [summary] : []),
    ...[...copies, ...nearCopies(draft, overrides)].slice(0, MAX_LISTED),
  ];
}
