/** Proposes `exclude` and `defaults`, for the whole site or for the parts where they hold. */
import { groupBy } from "../../../resolve/maps.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import type { QuerySettings } from "../../../settings/settings.ts";
import { count } from "../../io/output.ts";
import { type Evidence, evidenceOf, isChange, isSame, type Trial } from "../probe/trial.ts";
import { pairsNamed } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { type Rule, settingName } from "../verify/rule.ts";
import { examineAll, type Parameter, valueOn } from "./examine.ts";
import { type Note, trialsOf, whyNot } from "./outcomes.ts";
import type { Preferences } from "./preferences.ts";
import { ENOUGH, idleValueIn, isIdleIn, isSuspect, type Reading, readParameter } from "./reading.ts";
import { sectionOf, sectionPattern, shapeOf, shapePattern } from "./scopes.ts";

interface QueryRule extends Rule {
  /** The default value. Without one, the parameter is excluded. */
  value: string | undefined;
  /** The route's pattern. Without one, it holds for the whole site. */
  path: string | undefined;
  narrower: QueryRule[];
}

function ruleFor(
  { name, probePages }: Parameter,
  value?: string,
  path?: string,
  narrower: QueryRule[] = [],
): QueryRule {
  const key = settingName(name);
  const keys: QuerySettings = value === undefined ? { exclude: [key] } : { defaults: { [key]: value } };
  return { settings: path ? { routes: [{ path, ...keys }] } : keys, value, path, probePages, narrower };
}

/** A rule for each section that ignores the parameter or has a default for it, or else for a shape within it. */
function localRules(draft: Draft, parameter: Parameter): QueryRule[] {
  const pathOf = ({ url }: Trial): string => draft.replay.routePath(url);
  const rulesAt = (path: string, trials: readonly Trial[], narrower: QueryRule[]): QueryRule[] => {
    if (isIdleIn(parameter, trials)) return [ruleFor(parameter, undefined, path, narrower)];
    if (narrower.some(({ value }) => value === undefined)) return narrower;
    const value = idleValueIn(parameter, trials);
    return value === undefined ? narrower : [ruleFor(parameter, value, path, narrower)];
  };
  return [...groupBy(parameter.trials, (trial) => sectionOf(pathOf(trial))).values()].flatMap((trials) => {
    const shapes = [...groupBy(trials, (trial) => shapeOf(pathOf(trial))).values()];
    const inShapes = shapes.flatMap((some) => rulesAt(shapePattern(some.map(pathOf)), some, []));
    return rulesAt(sectionPattern(pathOf(trials[0] as Trial)), trials, inShapes);
  });
}

/** Whether pages that were not fetched may use the parameter in another way. */
function mayHaveOtherUses({ prober: { crawl } }: Draft, name: string): boolean {
  const isUnseenUse = ({ url, cause }: { url: string; cause: string }): boolean =>
    cause === "limit" || pairsNamed(url, name).length > 0;
  return isSuspect(name) && [...crawl.skipped.values()].some(isUnseenUse);
}

function rulesFor(draft: Draft, parameter: Parameter, { verdict }: Reading): QueryRule[] {
  const { name, trials } = parameter;
  const local = localRules(draft, parameter);
  if (verdict === "proposed")
    return mayHaveOtherUses(draft, name) ? local : [ruleFor(parameter, undefined, undefined, local)];
  const value = idleValueIn(parameter, trials);
  const holdsEverywhere = value !== undefined && local.every((rule) => rule.value === value);
  const witnessed = trials.filter(({ url }) => valueOn(url, name) === value).length;
  const isShown = verdict === "kept" || (witnessed >= ENOUGH && trials.every(isSame));
  return holdsEverywhere && isShown ? [ruleFor(parameter, value, undefined, local)] : local;
}

function withNarrower(rule: QueryRule): QueryRule[] {
  return [rule, ...rule.narrower.flatMap(withNarrower)];
}

function describe({ value, path }: QueryRule): string {
  if (value === undefined) return ` It changed nothing on ${path}, so a route excludes it there.`;
  return ` The value ${JSON.stringify(value)} changed nothing${path ? ` on ${path}` : ""}, so it is a default.`;
}

function evidenceOn(draft: Draft, parameter: Parameter, reading: Reading, rules: QueryRule[]): Evidence {
  const { name, trials, probe } = parameter;
  const set = rules.flatMap(withNarrower).filter((rule) => draft.rules.includes(rule));
  const say = (verdict: Evidence["verdict"], reason: string, more: readonly Trial[] = []): Evidence =>
    evidenceOf("parameter", name, verdict, reason, [...(probe ? [probe] : []), ...more, ...trials]);
  const additions = set.map(describe).join("");
  if (reading.verdict !== "proposed") {
    const isSiteWide = set.some(({ path }) => path === undefined);
    if (reading.verdict === "kept" || !isSiteWide) return say(reading.verdict, reading.reason + additions);
    return say("kept", `kept: it was seen with only one value, and others may select.${additions}`);
  }
  const siteWide = rules.find(({ path }) => path === undefined);
  if (!siteWide)
    return say("thin", `not excluded everywhere: pages that were not fetched may need it.${additions}`);
  if (set.includes(siteWide)) return say("proposed", `excluded: ${reading.reason}`);
  const { verdict, reason } = whyNot(draft, siteWide);
  const against = trialsOf(draft, siteWide).filter((trial) => !isSame(trial));
  return say(verdict, `not excluded: ${reason}.${additions}`, against);
}

function evidenceOnTracker({ replay }: Draft, { name, trials }: Parameter): Evidence {
  const say = (verdict: Evidence["verdict"], reason: string): Evidence =>
    evidenceOf("parameter", name, verdict, reason, trials);
  const known = "a known tracker, which tracking leaves out";
  if (!trials.some(isChange))
    return say("proposed", `${known}. It changed nothing on ${count(trials.filter(isSame).length, "URL")}.`);
  return trials.some(({ url }) => pairsNamed(replay.resolved(url), name).length > 0)
    ? say("kept", "kept: a known tracker, and yet it selects the page.")
    : say("thin", `${known}, although it changed a little of the page.`);
}

export async function proposeParameters(draft: Draft, preferences: Preferences): Promise<Note[]> {
  const linked = draft.pages.filter((page) => !draft.unlinked.has(page));
  const notes: Note[] = [];
  for (const parameter of await examineAll(draft.prober, linked)) {
    if (isTracker(parameter.name.toLowerCase())) {
      notes.push(() => evidenceOnTracker(draft, parameter));
      continue;
    }
    const reading = readParameter(parameter);
    const demotes = (rule: QueryRule): boolean =>
      rule.value !== undefined &&
      preferences.demotionAmong(draft.changesUnder(draft.replayOf([...draft.rules, rule]))) !== undefined;
    const rules = rulesFor(draft, parameter, reading).filter((rule) => !demotes(rule));
    for (const rule of rules) await draft.propose(rule);
    notes.push(() => evidenceOn(draft, parameter, reading, rules));
  }
  return notes;
}
