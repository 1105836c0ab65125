/** Proposes `exclude`, `defaults` and `drop_empty`, each for the widest part of the site in which it holds. */
import { groupBy } from "../../../resolve/maps.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import type { QuerySettings } from "../../../settings/settings.ts";
import type { Preferences } from "../duplicates/preferences.ts";
import { oftenSelects } from "../probe/parameter-names.ts";
import type { Trial } from "../probe/trial.ts";
import { pairsNamed } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { type Note, noteOn } from "../verify/outcomes.ts";
import { type Rule, settingName } from "../verify/rule.ts";
import { sectionPattern, shapeOf, shapePattern } from "../verify/scopes.ts";
import {
  type Claim,
  type Claimant,
  convention,
  ENOUGH,
  exclusion,
  likelyDefault,
  shownDefault,
  viewExclusion,
} from "./claims.ts";
import { evidenceOnParameter, evidenceOnTracker } from "./evidence.ts";
import { examineAll, type Parameter } from "./examine.ts";

/** A part of the site, and the smaller parts within it. */
interface Part {
  /** A route's pattern. The whole site has none. */
  path: string | undefined;
  trials: readonly Trial[];
  inner: Part[];
}

/** The site, its sections, the paths of one depth in each, and then each path but for its ids. */
function partsFor({ replay }: Draft, trials: readonly Trial[]): Part {
  const paths = new Map(trials.map((trial) => [trial, replay.routePath(trial.url)]));
  const pathOf = (trial: Trial): string => paths.get(trial) ?? "/";
  const split = (some: readonly Trial[], keyOf: (path: string) => string): [string, Trial[]][] => [
    ...groupBy(some, (trial) => keyOf(pathOf(trial))),
  ];
  const pagesIn = (some: readonly Trial[]): Part[] =>
    split(some, (path) => shapePattern([path])).map(([path, own]) => ({ path, trials: own, inner: [] }));
  const shapesIn = (some: readonly Trial[]): Part[] =>
    split(some, shapeOf).map(([, own]) => ({
      path: shapePattern(own.map(pathOf)),
      trials: own,
      inner: pagesIn(own),
    }));
  const sections = split(trials, sectionPattern).map(([path, own]) => ({
    path,
    trials: own,
    inner: shapesIn(own),
  }));
  return { path: undefined, trials, inner: sections };
}

function ruleFor({ name, probePages }: Parameter, claim: Claim, path: string | undefined): Rule {
  const { defaults, reason, question, dropsView } = claim;
  const key = settingName(name);
  const keys: QuerySettings = defaults
    ? { defaults: { [key]: defaults.length === 1 ? (defaults[0] as string) : defaults } }
    : { exclude: [key] };
  return {
    settings: path ? { routes: [{ path, ...keys }] } : keys,
    reason: path ? `On ${path}, ${reason}` : reason,
    question,
    viewParameter: dropsView ? name : undefined,
    probePages,
  };
}

/** The rules for the widest parts in which the claim holds. Each falls back on those for the parts within. */
function widestRules(parameter: Parameter, claimant: Claimant, part: Part): Rule[] {
  const narrower = part.inner.flatMap((inner) => widestRules(parameter, claimant, inner));
  const claim = claimant(parameter, part.trials);
  return claim ? [{ ...ruleFor(parameter, claim, part.path), narrower }] : narrower;
}

/** Whether pages that were not fetched may use the parameter in another way. */
function mayHaveOtherUses({ prober: { crawl } }: Draft, name: string): boolean {
  const isUnseenUse = ({ url, cause }: { url: string; cause: string }): boolean =>
    cause === "limit" || pairsNamed(url, name).length > 0;
  return oftenSelects(name) && [...crawl.skipped.values()].some(isUnseenUse);
}

/** Joins the routes that have the same question into one rule. */
function askingOnce(rules: readonly Rule[]): Rule[] {
  return [...groupBy(rules, (rule) => (rule.settings.routes && rule.question) || rule).values()].map(
    (alike) => {
      const [first] = alike as [Rule];
      if (alike.length === 1) return first;
      const routes = alike.flatMap(({ settings }) => settings.routes ?? []);
      const reason = alike.map((rule) => rule.reason).join(" ");
      return { ...first, settings: { routes }, reason, narrower: alike };
    },
  );
}

function rulesFor(draft: Draft, parameter: Parameter, preferences: Preferences): Rule[] {
  const site = partsFor(draft, parameter.trials);
  const whereToExclude = mayHaveOtherUses(draft, parameter.name) ? site.inner : [site];
  const exclusions = [exclusion, viewExclusion].flatMap((claimant) =>
    whereToExclude.flatMap((part) => widestRules(parameter, claimant, part)),
  );
  const demotes = (rule: Rule): boolean =>
    preferences.demotionAmong(draft.changesUnder(draft.replayOf([...draft.rules, rule]))) !== undefined;
  const defaults = [convention, shownDefault, likelyDefault].flatMap((claimant) =>
    widestRules(parameter, claimant, site),
  );
  return askingOnce([...exclusions, ...defaults.filter((rule) => !demotes(rule))]);
}

/** Forms send all their fields, so where several are empty, others that no link showed will be too. */
async function proposeDropEmpty(draft: Draft, parameters: readonly Parameter[]): Promise<Note[]> {
  const names = parameters
    .filter((parameter) => convention(parameter, parameter.trials)?.defaults?.includes(""))
    .map(({ name }) => `${name}=`);
  if (names.length < ENOUGH) return [];
  const rule: Rule = {
    settings: { drop_empty: true },
    reason: `Empty values changed nothing: ${names.join(", ")}`,
  };
  await draft.propose(rule);
  return [noteOn(draft, rule, "drop_empty", "drop_empty")];
}

export async function proposeParameters(draft: Draft, preferences: Preferences): Promise<Note[]> {
  const parameters = await examineAll(draft.prober, draft.givenPages);
  const notes = await proposeDropEmpty(draft, parameters);
  for (const parameter of parameters) {
    if (isTracker(parameter.name.toLowerCase())) {
      notes.push(() => evidenceOnTracker(draft, parameter));
      continue;
    }
    const rules = rulesFor(draft, parameter, preferences);
    for (const rule of rules) await draft.propose(rule);
    notes.push(() => evidenceOnParameter(draft, parameter, rules));
  }
  return notes;
}
