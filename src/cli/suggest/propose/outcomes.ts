/** What became of a rule, in words. It is asked last, as a later replay may still withdraw the rule. */
import { describeOther, type Evidence, evidenceOf, type Trial } from "../probe/trial.ts";
import type { Draft } from "../verify/draft.ts";
import type { Rule } from "../verify/rule.ts";
import { isFault } from "../verify/verifier.ts";

/** Evidence that is written when the settings are final. */
export type Note = () => Evidence | undefined;

export function trialsOf(draft: Draft, rule: Rule): Trial[] {
  return draft.attempts.get(rule)?.assessments.flatMap(({ trial }) => trial ?? []) ?? [];
}

/** Why a rule is not among the settings. */
export function whyNot(draft: Draft, rule: Rule): { verdict: Evidence["verdict"]; reason: string } {
  const attempt = draft.attempts.get(rule);
  if (attempt?.isSafe) return { verdict: "kept", reason: "it folds nothing that the other settings leave" };
  const trial = attempt?.assessments.find(isFault)?.trial;
  if (!trial) return { verdict: "kept", reason: "the settings would not pass check" };
  return {
    verdict: trial.outcome === "unknown" ? "thin" : "kept",
    reason: `it would name ${describeOther(trial)}`,
  };
}

/** `reason` is what to say if the rule stands. */
export function noteOn(draft: Draft, rule: Rule, kind: string, name: string, reason: string): Note {
  return () => {
    const trials = trialsOf(draft, rule);
    if (draft.rules.includes(rule)) return evidenceOf(kind, name, "proposed", `set: ${reason}`, trials);
    const outcome = whyNot(draft, rule);
    return evidenceOf(kind, name, outcome.verdict, `not set: ${outcome.reason}.`, trials);
  };
}

/** The same for a rule that is of interest only if it stands. */
export function noteIfSet(draft: Draft, rule: Rule, kind: string, name: string, reason: string): Note {
  return () => (draft.rules.includes(rule) ? noteOn(draft, rule, kind, name, reason)() : undefined);
}
