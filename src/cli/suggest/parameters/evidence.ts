/** Says what the experiments on a parameter showed, and what became of its rules. */
import { count } from "../../io/output.ts";
import { namesPages } from "../probe/parameter-names.ts";
import { describeOther, type Evidence, evidenceOf, isChange, isSame } from "../probe/trial.ts";
import { pairsNamed } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { outcomeOf, trialsOf } from "../verify/outcomes.ts";
import type { Rule } from "../verify/rule.ts";
import type { Parameter } from "./examine.ts";

type Finding = Pick<Evidence, "verdict" | "reason">;

/** Why the parameter is not excluded on the whole site. */
function whyKept({ name, trials, madeUp }: Parameter): Finding {
  const changed = trials.filter(isChange);
  const same = trials.filter(isSame).length;
  const [first] = changed;
  if (madeUp.length > 0) return { verdict: "kept", reason: "Kept: a made-up value changed the content." };
  if (first) {
    const verdict = changed.every(({ outcome }) => outcome === "elsewhere") ? "thin" : "kept";
    const share = `${changed.length} of ${count(changed.length + same, "URL")}`;
    return {
      verdict,
      reason: `Kept: it changed ${share}. Without it, one would name ${describeOther(first)}.`,
    };
  }
  const blindSpot = trials.find((trial) => trial.blindSpot)?.blindSpot;
  if (blindSpot) return { verdict: "thin", reason: `Kept: the page looked the same, but ${blindSpot}.` };
  if (same === 0) return { verdict: "thin", reason: "Kept: no URL with it could be compared." };
  const why = namesPages(name) ? "such a name selects pages on most sites" : "that is too little to go by";
  return { verdict: "thin", reason: `Kept: it changed nothing on ${count(same, "URL")}, but ${why}.` };
}

function withNarrower(rule: Rule): Rule[] {
  return [rule, ...(rule.narrower ?? []).flatMap(withNarrower)];
}

export function evidenceOnParameter(draft: Draft, parameter: Parameter, rules: readonly Rule[]): Evidence {
  const { name, trials, madeUp } = parameter;
  const all = rules.flatMap(withNarrower);
  const siteWide = all.find(({ settings, viewParameter }) => settings.exclude && !viewParameter);
  const { verdict, reason } = siteWide ? outcomeOf(draft, siteWide) : whyKept(parameter);
  const others = all.filter(
    (rule) => rule !== siteWide && (draft.rules.includes(rule) || draft.reviewed.has(rule)),
  );
  const sentences = [reason, ...others.map((rule) => outcomeOf(draft, rule).reason)];
  const against = siteWide ? trialsOf(draft, siteWide).filter((trial) => !isSame(trial)) : [];
  return evidenceOf("parameter", name, verdict, sentences.join(" "), [...madeUp, ...against, ...trials]);
}

export function evidenceOnTracker({ replay }: Draft, { name, trials }: Parameter): Evidence {
  const say = (verdict: Evidence["verdict"], reason: string): Evidence =>
    evidenceOf("parameter", name, verdict, reason, trials);
  const known = "A known tracking parameter, which is left out by default";
  if (!trials.some(isChange))
    return say("proposed", `${known}. It changed nothing on ${count(trials.filter(isSame).length, "URL")}.`);
  return trials.some(({ url }) => pairsNamed(replay.resolved(url), name).length > 0)
    ? say("kept", "Kept: it is a known tracking parameter, but on this site it selects the page.")
    : say("thin", `${known}. It changed a small part of the page.`);
}
