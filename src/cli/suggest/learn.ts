/** Learns settings from a crawl: propose rules, replay them, verify every canonical, and score the result. */
import type { Settings } from "../../settings/settings.ts";
import { Preferences } from "./duplicates/preferences.ts";
import { findSets } from "./duplicates/sets.ts";
import { describeLeftovers, describeWrongPages } from "./leftovers.ts";
import { proposeParameters } from "./parameters/propose.ts";
import type { Prober } from "./probe/prober.ts";
import type { Evidence } from "./probe/trial.ts";
import { proposeExisting, proposeNoTransform, proposeSync } from "./propose/existing.ts";
import { proposeOverrides } from "./propose/overrides.ts";
import { proposePaths } from "./propose/paths.ts";
import { repair } from "./propose/repair.ts";
import { type ReviewItem, reviewOf } from "./review.ts";
import { guessOtherUrls } from "./routes/guesses.ts";
import { proposeFirstPages, proposeLonePairs, proposePatterns } from "./routes/propose.ts";
import { findWrongRules, type WrongRule } from "./saved-rules.ts";
import { assessAsServed, type Score, scoreOf } from "./score.ts";
import { Draft } from "./verify/draft.ts";
import type { Note } from "./verify/outcomes.ts";
import { prune } from "./verify/prune.ts";
import { hasQuestion, type Rule } from "./verify/rule.ts";

export interface LearnOptions {
  /** The settings to build on. They are kept as they are. */
  base: Settings;
  /** The user's settings, if they are only to be checked and are not the base. */
  saved: Settings | undefined;
  /** Decoded prefixes of the URLs that are originals, the strongest first. */
  prefer: readonly string[];
  /** Whether the rows will be used, and so count in the score. */
  usesOverrides: boolean;
  /** Whether the rules for review go into the settings too. */
  includeReview: boolean;
}

export interface Learned {
  settings: Settings;
  /** What was added to the base. */
  rules: readonly Rule[];
  review: ReviewItem[];
  /** Rules of the user's that make a wrong canonical. */
  wrongRules: WrongRule[];
  evidence: Evidence[];
  /** URLs are on the crawled host. */
  rows: Map<string, string>;
  score: Score;
  /** The prefixes of `prefer` that no page has. */
  unmatched: string[];
}

/** Adds the rules that are about the site's URL scheme. */
async function addWrittenRules(draft: Draft, preferences: Preferences): Promise<Note[]> {
  // Paths and parameters come before `normalize`, so that they are right on pages without a canonical too.
  const notes = [
    ...(await proposeSync(draft)),
    ...(await proposeNoTransform(draft)),
    ...(await repair(draft)),
    ...(await proposePaths(draft, preferences)),
    ...(await proposeParameters(draft, preferences)),
    ...(await proposeExisting(draft)),
    ...(await repair(draft)),
  ];
  await guessOtherUrls(draft);
  notes.push(
    ...(await proposePatterns(draft, preferences, false)),
    ...(await proposeFirstPages(draft, preferences)),
    ...(await repair(draft)),
  );
  await prune(draft, draft.rules, draft.pages);
  return [...notes, ...(await repair(draft))];
}

/** Adds the rules that are right today. Each costs the owner a question, so it must merge URLs that the site has. */
async function addRulesForReview(draft: Draft, preferences: Preferences): Promise<Note[]> {
  await draft.addThoseForReview();
  const notes = [
    ...(await proposePatterns(draft, preferences, true)),
    ...(await proposeLonePairs(draft, preferences)),
    ...(await repair(draft)),
  ];
  await prune(draft, draft.rules.filter(hasQuestion), draft.givenPages);
  for (const rule of draft.rules.filter(hasQuestion)) draft.reviewed.add(rule);
  return notes;
}

/** A pattern that failed as a written rule fails again for review, and is told once. */
function evidenceIn(notes: readonly Note[]): Evidence[] {
  const entries = notes.flatMap((note) => note() ?? []);
  return [
    ...new Map(entries.map((entry) => [`${entry.kind} ${entry.name} ${entry.reason}`, entry])).values(),
  ];
}

/** A draft of these settings, with every crawled page assessed. */
async function draftOn(prober: Prober, settings: Settings): Promise<Draft> {
  const draft = new Draft(prober, settings);
  const urls = [...prober.crawl.pages.values()].map(({ url }) => url).sort();
  await draft.adopt([], await prober.indexableAmong(urls));
  return draft;
}

export async function learn(prober: Prober, options: LearnOptions): Promise<Learned> {
  const { base, saved, prefer, usesOverrides, includeReview } = options;
  const draft = await draftOn(prober, base);
  const preferences = new Preferences(prober.snapshot, prefer, await assessAsServed(draft, draft.givenPages));

  const notes = [
    ...(await addWrittenRules(draft, preferences)),
    ...(await addRulesForReview(draft, preferences)),
  ];
  const [review, withReview] = [reviewOf(draft), draft.replay];
  if (!includeReview) await draft.adopt(draft.rules.filter((rule) => !hasQuestion(rule)));
  notes.push(...(await repair(draft)));

  const overrides = await proposeOverrides(draft, preferences, withReview);
  const wrongRules = await findWrongRules(saved ? await draftOn(prober, saved) : draft);
  const before = await assessAsServed(draft, draft.givenPages);
  const after = [...draft.assessments.values(), ...(usesOverrides ? overrides.assessments : [])];
  return {
    settings: draft.replay.settings,
    rules: draft.rules,
    review,
    wrongRules,
    evidence: [
      ...evidenceIn(notes),
      ...describeWrongPages(draft, wrongRules),
      ...describeLeftovers(draft, overrides, usesOverrides),
    ],
    rows: overrides.rows,
    score: scoreOf(draft, await findSets(draft, before), before, after),
    unmatched: preferences.unmatched(draft.pages),
  };
}
