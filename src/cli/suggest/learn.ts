/** Learns settings from a crawl: propose rules, replay them, verify every canonical, and score the result. */
import type { Settings } from "../../settings/settings.ts";
import { describeLeftovers } from "./leftovers.ts";
import type { Prober } from "./probe/prober.ts";
import type { Evidence } from "./probe/trial.ts";
import { proposeExisting, proposeSync } from "./propose/existing.ts";
import { guessOtherUrls } from "./propose/guesses.ts";
import { proposeOverrides } from "./propose/overrides.ts";
import { proposeParameters } from "./propose/parameters.ts";
import { proposePaths } from "./propose/paths.ts";
import { Preferences } from "./propose/preferences.ts";
import { repair } from "./propose/repair.ts";
import { proposeRoutes } from "./propose/routes.ts";
import { findSets } from "./propose/sets.ts";
import { assessAsServed, type Score, scoreOf } from "./score.ts";
import { Draft } from "./verify/draft.ts";
import { prune } from "./verify/prune.ts";

export interface LearnOptions {
  /** The settings to build on. They are kept as they are. */
  base: Settings;
  /** Decoded prefixes of the URLs that are originals, the strongest first. */
  prefer: readonly string[];
  /** Whether the rows will be used, and so count in the score. */
  usesOverrides: boolean;
}

export interface Learned {
  settings: Settings;
  evidence: Evidence[];
  /** URLs are on the crawled host. */
  rows: Map<string, string>;
  score: Score;
  /** The prefixes of `prefer` that no page has. */
  unmatched: string[];
}

export async function learn(prober: Prober, { base, prefer, usesOverrides }: LearnOptions): Promise<Learned> {
  const draft = new Draft(prober, base);
  const crawled = await prober.indexableAmong([...prober.crawl.pages.values()].map(({ url }) => url).sort());
  await draft.adopt([], crawled);
  const linked = (): typeof crawled => draft.pages.filter((page) => !draft.unlinked.has(page));
  const preferences = new Preferences(prober.crawl, prefer, await assessAsServed(draft, linked()));

  // Paths and parameters come before `normalize`, so that they are right on pages without a canonical too.
  const notes = [
    ...(await proposeSync(draft)),
    ...(await repair(draft)),
    ...(await proposePaths(draft, preferences)),
    ...(await proposeParameters(draft, preferences)),
    ...(await proposeExisting(draft)),
    ...(await repair(draft)),
  ];
  await guessOtherUrls(draft);
  notes.push(...(await proposeRoutes(draft, preferences)), ...(await repair(draft)));
  await prune(draft);
  notes.push(...(await repair(draft)));

  const overrides = await proposeOverrides(draft, preferences);
  const before = await assessAsServed(draft, linked());
  const after = [...draft.assessments.values(), ...(usesOverrides ? overrides.assessments : [])];
  const sets = await findSets(draft, before);
  return {
    settings: draft.replay.settings,
    evidence: [
      ...notes.flatMap((note) => note() ?? []),
      ...describeLeftovers(draft, overrides, usesOverrides),
    ],
    rows: overrides.rows,
    score: scoreOf(draft, sets, before, after),
    unmatched: preferences.unmatched(draft.pages),
  };
}
