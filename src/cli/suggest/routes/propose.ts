/** Proposes routes: patterns for copies that differ in the same way, and literal ones for lone pairs. */
import { writeQuery } from "../../../resolve/query.ts";
import { count } from "../../io/output.ts";
import type { Page } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { asksForOtherPage, withoutPageNumber } from "../../url/pagination.ts";
import { type Duplicate, FEW, findDuplicates, findPairs } from "../duplicates/find.ts";
import type { Preferences } from "../duplicates/preferences.ts";
import { isSame } from "../probe/trial.ts";
import { oddnessOf, spread } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { type Note, noteOn } from "../verify/outcomes.ts";
import type { Rule } from "../verify/rule.ts";
import { type Example, exampleOf, groupsOf, isRoutable, MIN_SETS, setsIn } from "./groups.ts";
import { addressOf, literalRoute, routeFor } from "./pattern.ts";
import { isCarried, kindOfRewrite, reverseRewrite } from "./rewrite.ts";
import { isAboutScheme } from "./scheme.ts";

/** How many other pages are checked for a copy of the same kind. */
const FURTHER = 8;
const MAX_PATTERNS = 40;
/** More routes for single pages would make the settings too long to read. Overrides take the rest. */
const MAX_LITERALS = 10;

/** Fetches the URLs that the pages beside an example's original would have as copies. */
async function tryFurther(
  draft: Draft,
  group: readonly Example[],
): Promise<{ examples: Example[]; probePages: Page[] }> {
  const { prober, replay } = draft;
  const [{ rewrite, from, to }] = group as [Example];
  const folderOf = (url: string): string => segmentsOf(url).slice(0, -1).join("/");
  const isBeside = (url: string): boolean =>
    folderOf(url) === folderOf(to) || (folderOf(to) !== "" && segmentsOf(url)[0] === segmentsOf(to)[0]);
  const prefix = from.slice(0, from.length - pathAndQuery(from).length) + basePathOf(draft);
  const slash = replay.routePath(from).endsWith("/") && rewrite.from.length > 0 ? "/" : "";
  const guesses = [...draft.assessments.values()].flatMap(({ page, trial, canonical }) => {
    if (trial || !page.isHtml || !isBeside(canonical)) return [];
    const { path, pairs } = addressOf(replay, canonical);
    const back = reverseRewrite(rewrite, path + writeQuery(pairs))?.replace(/\?|$/, `${slash}$&`);
    return back && !prober.crawl.pageAt(prefix + back) ? { url: prefix + back, to: canonical } : [];
  });
  const chosen = spread(guesses, ({ to: url }) => oddnessOf(pathAndQuery(url))).slice(0, FURTHER);
  const probePages = await prober.indexableAmong(chosen.map(({ url }) => url));
  const duplicates = chosen.flatMap(({ url, to: other }) => {
    const page = probePages.find((probePage) => prober.keyOf(probePage.url) === prober.keyOf(url));
    return page ? { page, from: replay.resolved(url), to: other, isToBest: true, isFromBest: false } : [];
  });
  const trials = await prober.run(duplicates.map((duplicate) => [duplicate.page, duplicate.to]));
  const examples = duplicates
    .filter((_, at) => trials[at] && isSame(trials[at]))
    .flatMap((duplicate) => exampleOf(draft, duplicate))
    .filter((example) => kindOfRewrite(example.rewrite) === kindOfRewrite(rewrite));
  return { examples, probePages };
}

function basePathOf({ base }: Draft): string {
  return new URL(base.site).pathname.replace(/\/+$/, "");
}

/** The rule for a group's pattern, and then other forms to try if it fails. */
async function rulesFor(draft: Draft, group: readonly Example[], isForReview: boolean): Promise<Rule[]> {
  const { examples, probePages } = await tryFurther(draft, group);
  const all = [...group, ...examples] as [Example, ...Example[]];
  const route = setsIn(all) < MIN_SETS ? undefined : routeFor(all.map(({ rewrite }) => rewrite));
  if (!route || !(isForReview || (await isAboutScheme(draft, all)))) return [];
  const rule: Rule = {
    settings: { routes: [route] },
    reason: `${route.path} had the same content as ${route.canonical} for ${count(setsIn(all), "page")}.`,
    question: isForReview ? `Will ${route.path} always show the same page as ${route.canonical}?` : undefined,
    probePages,
  };
  // A canonical that ends in a variable with `*` keeps the request's slash, and `/?title=a/b` always has one.
  const keepsSlash = `${route.canonical}`.endsWith("*") && all.every(({ from }) => from.includes("/?"));
  return keepsSlash ? [rule, { ...rule, settings: { routes: [route], trailing_slash: "remove" } }] : [rule];
}

/** Adds the first of the rules that is safe, and returns a note on it, or else on the first. */
async function addFirst(draft: Draft, rules: readonly Rule[]): Promise<{ isAdded: boolean; notes: Note[] }> {
  const notesOn = (rule: Rule): Note[] =>
    (rule.settings.routes ?? []).map(({ path }) => noteOn(draft, rule, "routes", path));
  for (const rule of rules) if (await draft.add(rule)) return { isAdded: true, notes: notesOn(rule) };
  return { isAdded: false, notes: rules.slice(0, 1).flatMap(notesOn) };
}

/** Adds the patterns that are about the URL scheme, or, if `isForReview`, all that are right today. */
export async function proposePatterns(
  draft: Draft,
  preferences: Preferences,
  isForReview: boolean,
): Promise<Note[]> {
  const notes: Note[] = [];
  const tried = new Set<string>();
  // Each route changes what is left to merge, so the duplicates are grouped again.
  for (let isAdded = true; isAdded; ) {
    isAdded = false;
    for (const [kind, group] of groupsOf(draft, await findDuplicates(draft, preferences))) {
      const [{ rewrite }] = group as [Example];
      const carries = [...rewrite.slots.keys()].some((slot) => isCarried(rewrite, slot));
      if (!carries || tried.has(kind) || tried.size >= MAX_PATTERNS) continue;
      tried.add(kind);
      const result = await addFirst(draft, await rulesFor(draft, group, isForReview));
      notes.push(...result.notes);
      isAdded = result.isAdded;
      if (isAdded) break;
    }
  }
  return notes;
}

/** Adds a route for each pair, the shortest URLs first. */
async function addLiterals(
  draft: Draft,
  pairs: readonly Duplicate[],
  questionFor: (from: string, to: string) => string | undefined,
): Promise<Note[]> {
  const notes: Note[] = [];
  for (const pair of pairs.toSorted((a, b) => a.from.length - b.from.length).slice(0, MAX_LITERALS)) {
    const route = literalRoute(draft.replay, pair.from, pair.to);
    if (!route) continue;
    const [from, to] = [pathAndQuery(pair.from), pathAndQuery(pair.to)];
    const reason = `${from} has the same content as ${to}.`;
    const rule: Rule = { settings: { routes: [route] }, reason, question: questionFor(from, to) };
    notes.push(...(await addFirst(draft, [rule])).notes);
  }
  return notes;
}

/** By convention, `/news/page/1` is `/news`. One pair is enough to show that the site follows it. */
export async function proposeFirstPages(draft: Draft, preferences: Preferences): Promise<Note[]> {
  const firstPages = (await findDuplicates(draft, preferences)).filter(
    ({ from, to }) => withoutPageNumber(from) === to && !asksForOtherPage(from, to),
  );
  return addLiterals(draft, firstPages, () => undefined);
}

/** One pair cannot show that its pages must be the same, so these routes are for review. */
export async function proposeLonePairs(draft: Draft, preferences: Preferences): Promise<Note[]> {
  // Many pairs of one kind that no pattern fits are better served by overrides.
  const kinds = (await findPairs(draft, preferences)).filter(({ length }) => length <= FEW);
  const lone = kinds.flat().filter((pair) => isRoutable(draft, pair));
  return addLiterals(draft, lone, (from, to) => `Will ${from} always show the same page as ${to}?`);
}
