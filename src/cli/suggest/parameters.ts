/** Turns what was learned of each parameter into settings, and checks that they hold together. */
import { escapeCharacter } from "../../resolve/escapes.ts";
import { groupBy } from "../../resolve/maps.ts";
import { nameList } from "../../resolve/name-list.ts";
import { isTracker, TRACKERS } from "../../resolve/tracking.ts";
import { createResolver } from "../../resolver.ts";
import type { Settings } from "../../settings/settings.ts";
import { examineAll, type Parameter, replaced } from "./examine.ts";
import { judge, type Proposal } from "./judge.ts";
import { type Evidence, evidenceOf, isChange, type Lab, spread } from "./lab.ts";

type Judged = Parameter & Proposal;
type QueryRules = Pick<Settings, "exclude" | "defaults">;

/** The name as a setting spells it, where `*` and a few others have a meaning. */
function settingName(name: string): string {
  return name.replace(/[%*,=&?]/g, escapeCharacter);
}

function settingsOf(judged: readonly Judged[]): Partial<Settings> {
  const selecting = judged.filter((one) => one.selectingTracker).map(({ name }) => name.toLowerCase());
  // With tracking off, the other trackers must be named.
  const trackers = selecting.length > 0 ? TRACKERS.filter((name) => !selecting.some(nameList([name]))) : [];
  const isCovered = selecting.length > 0 ? nameList(trackers) : isTracker;
  const rules = judged
    .filter(({ name }) => !isCovered(name.toLowerCase()))
    .flatMap(({ name, rules }) =>
      [...rules].map(([section, rule]) => ({ section, name: settingName(name), rule })),
    );
  const bySection = groupBy(rules, ({ section }) => section);
  const rulesIn = (section: string): QueryRules => {
    const list = bySection.get(section) ?? [];
    const exclude = list.flatMap(({ name, rule }) => ("exclude" in rule ? name : []));
    const defaults = list.flatMap(({ name, rule }) => ("default" in rule ? [[name, rule.default]] : []));
    return {
      ...(exclude.length > 0 && { exclude }),
      ...(defaults.length > 0 && { defaults: Object.fromEntries(defaults) }),
    };
  };
  const site = rulesIn("");
  const routes = [...bySection.keys()]
    .filter(Boolean)
    .map((section) => ({ path: `/${section}/**`, ...rulesIn(section) }));
  return {
    ...site,
    exclude: [...(site.exclude ?? []), ...trackers],
    ...(selecting.length > 0 && { tracking: false }),
    ...(routes.length > 0 && { routes }),
  };
}

/**
 * Either of `?id=1&slug=a` may be enough to select a page, so that each seems idle by itself.
 * Takes back the rules for such parameters, and says whether there were any.
 */
async function revokeStandIns(lab: Lab, judged: readonly Judged[]): Promise<boolean> {
  const resolve = createResolver({ site: lab.crawl.guest.scope.given.origin, ...settingsOf(judged) });
  const droppedFrom = (url: string): string[] => [
    ...new Set(resolve(url).parameters.map(({ name }) => name.toLowerCase())),
  ];
  const several = lab.pages.filter(({ url }) => droppedFrom(url).length > 1);
  const trials = await lab.run(
    spread(several, ({ url }) => droppedFrom(url).sort().join()).map((page) => [
      page,
      droppedFrom(page.url).reduce((url, name) => replaced(url, name), page.url),
    ]),
  );
  const revoked = new Set<Judged>();
  for (const trial of trials.filter(isChange)) {
    const names = droppedFrom(trial.url);
    const group = judged.filter(
      ({ name }) => names.includes(name.toLowerCase()) && !isTracker(name.toLowerCase()),
    );
    const isIdleAlone = (one: Judged): boolean =>
      one.trials.some(({ url, outcome }) => outcome === "same" && droppedFrom(url).length === 1);
    const suspects = group.every(isIdleAlone) ? group : group.filter((one) => !isIdleAlone(one));
    for (const one of suspects.filter((suspect) => !revoked.has(suspect))) {
      revoked.add(one);
      one.trials.unshift(trial);
      one.rules = new Map();
      one.verdict = "kept";
      one.reason = `kept: the content changed when all of ${names.join(", ")} were left out.`;
    }
  }
  return revoked.size > 0;
}

export async function learnParameters(
  lab: Lab,
): Promise<{ settings: Partial<Settings>; evidence: Evidence[] }> {
  const judged = (await examineAll(lab)).map((parameter) => ({ ...parameter, ...judge(parameter) }));
  // Each round takes back at least one parameter's rules, so this ends.
  while (await revokeStandIns(lab, judged));
  const settings = settingsOf(judged);
  const evidence = judged.map(({ name, verdict, reason, trials, probe }) =>
    evidenceOf("parameter", name, verdict, reason, probe ? [probe, ...trials] : trials),
  );
  if (settings.tracking === false) {
    const reason = "off: a known tracker selects content. The other trackers are in exclude.";
    evidence.push(evidenceOf("tracking", "tracking", "proposed", reason, []));
  }
  return { settings, evidence };
}
