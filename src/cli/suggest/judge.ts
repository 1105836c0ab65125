/** What follows from the experiments on one parameter. */

import { groupBy } from "../../resolve/maps.ts";
import { isTracker } from "../../resolve/tracking.ts";
import { count } from "../io/output.ts";
import type { Parameter } from "./examine.ts";
import { type Evidence, isChange, sectionOf, type Trial } from "./lab.ts";

/** One comparison may be a coincidence. */
const ENOUGH = 2;
/** With these, a value that changes nothing is likely the default, and values that were not seen do select. */
const SELECTS =
  /^(?:id|p|s|q|page[ds]?|pg|start|offset|limit|sort|order|orderby|lang|locale|hl|view|tab|variant|cat|category|tag|search|query|filter|type)$/;

/** Today's date changes nothing today, and selects a page tomorrow. */
const DATE_NAME = /date|day|week|month|year/i;
const DATE_VALUE = /^(?:19|20)\d\d(?:\D?\d\d?){0,2}(?:$|T)|^\d\d?\D\d\d?\D\d{4}$|^1\d{9}$/;

/** To leave the parameter out: always, or when it has its default value. */
export type Rule = { exclude: true } | { default: string };

export interface Proposal {
  verdict: Evidence["verdict"];
  reason: string;
  /** By first segment. The empty key is the whole site. */
  rules: Map<string, Rule>;
}

/** Of the values that never changed the content in these trials, the commonest on the site. */
function idleValue({ name, values }: Parameter, trials: readonly Trial[]): string | undefined {
  const uses = groupBy(values.values(), (value) => value);
  const usesOf = (value: string): number => uses.get(value)?.length ?? 0;
  const known = trials.filter(({ outcome }) => outcome !== "unknown");
  const [value] =
    [...groupBy(known, ({ url }) => values.get(url) ?? "")]
      .filter(([, list]) => !list.some(isChange))
      .sort((a, b) => usesOf(b[0]) - usesOf(a[0]))[0] ?? [];
  return DATE_NAME.test(name) || DATE_VALUE.test(value ?? "") ? undefined : value;
}

function ruleIn(parameter: Parameter, trials: readonly Trial[]): Rule | undefined {
  const { name, values, probe } = parameter;
  const isIdle =
    !probe &&
    !SELECTS.test(name.toLowerCase()) &&
    trials.every(({ outcome }) => outcome === "same") &&
    new Set(trials.map(({ url }) => values.get(url))).size >= ENOUGH;
  const value = idleValue(parameter, trials);
  return isIdle ? { exclude: true } : value === undefined ? undefined : { default: value };
}

/** For a parameter that is not excluded. Sections may each have a default of their own, or ignore it. */
function narrowRules(parameter: Parameter): Map<string, Rule> {
  const bySection = [...groupBy(parameter.trials, ({ url }) => sectionOf(url))];
  const rules = bySection.flatMap(([section, trials]) => {
    const rule = ruleIn(parameter, trials);
    return rule ? [[section, rule] as const] : [];
  });
  const value = idleValue(parameter, parameter.trials);
  if (value !== undefined && rules.every(([, rule]) => "default" in rule && rule.default === value))
    return new Map([["", { default: value }]]);
  return new Map(bySection.length > 1 ? rules.filter(([section]) => /^[\w%-]+$/.test(section)) : []);
}

function describe([section, rule]: [string, Rule]): string {
  if (!("default" in rule)) return ` It changed nothing under /${section}, so a route excludes it there.`;
  const where = section && ` under /${section}`;
  return ` The value ${JSON.stringify(rule.default)} changed nothing${where}, so it is a default.`;
}

function notExcluded(parameter: Parameter, verdict: Evidence["verdict"], reason: string): Proposal {
  const rules = narrowRules(parameter);
  return { verdict, reason: reason + [...rules].map(describe).join(""), rules };
}

function judgeChanges(parameter: Parameter, changed: readonly Trial[], compared: number): Proposal {
  const allAre = (kind: Trial["outcome"]): boolean => changed.every(({ outcome }) => outcome === kind);
  const kept = (what: string): Proposal => notExcluded(parameter, "kept", `kept: ${what}`);
  if (isTracker(parameter.name.toLowerCase()) && !parameter.selectingTracker) {
    const reason = "a known tracker, which tracking leaves out, although it changed a little of the page.";
    return { verdict: "thin", reason, rules: new Map() };
  }
  if (parameter.probe) return kept("a value that no link had changed the content.");
  if (allAre("reordered"))
    return kept("it changed the order of the content. Exclude it if every list fits one page.");
  if (allAre("elsewhere"))
    return notExcluded(
      parameter,
      "thin",
      "not excluded: it changed sidebars, hidden text or links. Exclude it if those do not matter.",
    );
  return kept(`it changed the content on ${changed.length} of ${count(compared, "URL")}.`);
}

export function judge(parameter: Parameter): Proposal {
  const { values, trials, probe } = parameter;
  const name = parameter.name.toLowerCase();
  const changed = trials.filter(isChange);
  const same = trials.filter(({ outcome }) => outcome === "same");
  if (changed.length > 0 || probe) return judgeChanges(parameter, changed, changed.length + same.length);
  const tried = new Set(same.map(({ url }) => values.get(url))).size;
  const seen = `${count(same.length, "URL")} with ${count(tried, "value")}`;
  const excluded = (reason: string): Proposal => ({
    verdict: "proposed",
    reason,
    rules: new Map([["", { exclude: true }]]),
  });
  if (isTracker(name))
    return excluded(`a known tracker, which tracking leaves out. It changed nothing on ${seen}.`);
  const untried = new Set(values.values()).size - tried;
  const isSuspect = SELECTS.test(name) || DATE_NAME.test(name);
  if (same.length >= ENOUGH && (tried >= ENOUGH || !isSuspect) && untried <= tried) {
    const rest = untried ? `; ${untried} more could not be compared` : "";
    return excluded(`excluded: it changed nothing on ${seen}${rest}.`);
  }
  const why = same.length === 0 ? "no URL with it could be compared" : `it was compared on only ${seen}`;
  return notExcluded(parameter, "thin", `not excluded, as the evidence is too thin: ${why}.`);
}
