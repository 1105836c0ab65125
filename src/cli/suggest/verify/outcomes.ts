/** What became of a rule, in words. It is asked last, as a later replay may still withdraw the rule. */

import { pathAndQuery } from "../../url/key.ts";
import { describeOther, type Evidence, evidenceOf, type Trial } from "../probe/trial.ts";
import type { Draft } from "./draft.ts";
import type { Rule } from "./rule.ts";
import { isFault } from "./verifier.ts";

/** Evidence that is written when the settings are final. */
export type Note = () => Evidence | undefined;

export function trialsOf(draft: Draft, rule: Rule): Trial[] {
  return draft.attempts.get(rule)?.assessments.flatMap(({ trial }) => trial ?? []) ?? [];
}

export function outcomeOf(draft: Draft, rule: Rule): Pick<Evidence, "verdict" | "reason"> {
  if (draft.rules.includes(rule)) return { verdict: "proposed", reason: rule.reason };
  if (draft.reviewed.has(rule)) return { verdict: "thin", reason: `For review: ${rule.question}` };
  const attempt = draft.attempts.get(rule);
  if (attempt?.isSafe) {
    const verdict = rule.question ? "thin" : "kept";
    return { verdict, reason: "Not set: it would merge no more of the site's URLs." };
  }
  const trial = attempt?.assessments.find(isFault)?.trial;
  if (!trial) return { verdict: "kept", reason: "Not set: the settings would not pass check." };
  return {
    verdict: trial.outcome === "unknown" ? "thin" : "kept",
    reason: `Not set: ${pathAndQuery(trial.url)} would name ${describeOther(trial)}.`,
  };
}

export function noteOn(draft: Draft, rule: Rule, kind: string, name: string): Note {
  return () => {
    const { verdict, reason } = outcomeOf(draft, rule);
    return evidenceOf(kind, name, verdict, reason, trialsOf(draft, rule));
  };
}
