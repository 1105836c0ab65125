/** The rules that are right today, and that only the site's owner can vouch for. These fields are public. */
import { isDeepStrictEqual } from "node:util";
import type { Settings } from "../../settings/settings.ts";
import type { Outcome } from "./probe/trial.ts";
import type { Draft } from "./verify/draft.ts";
import { hasQuestion, type Rule, settingsOf } from "./verify/rule.ts";

export interface ReviewItem {
  /** What to add to the settings. A route takes the place of one with the same `path`. */
  settings: Partial<Settings>;
  /** If the answer is yes, the settings are right. */
  question: string;
  /** A URL that the settings affect, and the one that it would name. */
  example: { url: string; other: string; outcome: Outcome };
}

/** The rule as it must be written beside the others: a route or a default repeats those that it hides. */
function settingsToAdd({ base, rules }: Draft, rule: Rule): Partial<Settings> {
  const written = rules.filter((other) => !hasQuestion(other));
  const [before, after] = [settingsOf(base, written), settingsOf(base, [...written, rule])];
  const { routes, defaults } = rule.settings;
  return {
    ...rule.settings,
    ...(defaults && {
      defaults: Object.fromEntries(
        Object.entries(after.defaults ?? {}).filter(([name]) => Object.hasOwn(defaults, name)),
      ),
    }),
    ...(routes && {
      routes: (after.routes ?? []).filter(
        (route) => !before.routes?.some((old) => isDeepStrictEqual(old, route)),
      ),
    }),
  };
}

function exampleFor(draft: Draft, rule: Rule): ReviewItem["example"] {
  const without = draft.replayOf(draft.rules.filter((other) => other !== rule));
  const affected = draft.changesUnder(without).map(({ page }) => page);
  const [{ url } = { url: draft.base.site }] = [...affected, ...(rule.probePages ?? [])]
    .filter((page) => draft.prober.isGiven(page.url))
    .sort(
      (a, b) => Number(affected.includes(b)) - Number(affected.includes(a)) || a.url.length - b.url.length,
    );
  const { canonical = url, trial } = draft.assessments.get(url) ?? {};
  return { url, other: canonical, outcome: trial?.outcome ?? "same" };
}

/** The draft holds the rules for review too. */
export function reviewOf(draft: Draft): ReviewItem[] {
  return draft.rules.flatMap((rule) =>
    rule.question
      ? { settings: settingsToAdd(draft, rule), question: rule.question, example: exampleFor(draft, rule) }
      : [],
  );
}
