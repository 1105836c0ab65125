/** Proposes routes: patterns for copies that differ in the same way, and literal ones for lone pairs. */
import { groupBy } from "../../../resolve/maps.ts";
import { writeQuery } from "../../../resolve/query.ts";
import { count } from "../../io/output.ts";
import type { Page } from "../../page/page.ts";
import { isSame } from "../probe/trial.ts";
import { oddnessOf, pathAndQuery, segmentsOf, spread } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import type { Rule } from "../verify/rule.ts";
import { findDuplicates } from "./duplicates.ts";
import { isLastOfSeries } from "./editions.ts";
import { type Example, exampleOf, groupsOf, isRoutable, MIN_SETS, setsIn } from "./groups.ts";
import { type Note, noteOn } from "./outcomes.ts";
import { addressOf, literalRoute, routeFor } from "./pattern.ts";
import type { Preferences } from "./preferences.ts";
import { isCarried, kindOfRewrite, reverseRewrite } from "./rewrite.ts";
import { sectionOf } from "./scopes.ts";

/** How many other pages are asked whether they have such a copy too. */
const FURTHER = 8;
const MAX_PATTERNS = 40;
/** More would make the settings too long to read. Overrides take them. */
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

/** Says whether the pattern was added. */
async function tryPattern(draft: Draft, group: readonly Example[], notes: Note[]): Promise<boolean> {
  const { examples, probePages } = await tryFurther(draft, group);
  const all = [...group, ...examples];
  const route = setsIn(all) < MIN_SETS ? undefined : routeFor(all.map(({ rewrite }) => rewrite));
  if (!route) return false;
  const reason = `${count(setsIn(all), "page")} have such a copy, and no page that it matches says otherwise.`;
  const rule: Rule = { settings: { routes: [route] }, probePages };
  // A canonical that ends in a rest keeps the request's slash, which `/?title=a/b` cannot do without.
  const keepsSlash = `${route.canonical}`.endsWith("*") && all.every(({ from }) => from.includes("/?"));
  const trimmed: Rule = { settings: { routes: [route], trailing_slash: "remove" }, probePages };
  const isAdded = await draft.add(rule);
  const isTrimmed = !isAdded && keepsSlash && (await draft.add(trimmed));
  notes.push(noteOn(draft, isTrimmed ? trimmed : rule, "routes", route.path, reason));
  return isAdded || isTrimmed;
}

async function proposePatterns(draft: Draft, preferences: Preferences, notes: Note[]): Promise<void> {
  const tried = new Set<string>();
  // Each route changes what is left to fold, so the copies are sorted anew.
  for (let isAdded = true; isAdded; ) {
    isAdded = false;
    for (const [kind, group] of groupsOf(draft, await findDuplicates(draft, preferences))) {
      const [{ rewrite }] = group as [Example];
      const carries = [...rewrite.slots.keys()].some((slot) => isCarried(rewrite, slot));
      if (!carries || tried.has(kind) || tried.size >= MAX_PATTERNS) continue;
      tried.add(kind);
      isAdded = await tryPattern(draft, group, notes);
      if (isAdded) break;
    }
  }
}

async function proposeLiterals(draft: Draft, preferences: Preferences, notes: Note[]): Promise<void> {
  const duplicates = (await findDuplicates(draft, preferences)).filter(({ isToBest }) => isToBest);
  const { pages } = draft;
  const sections = groupBy(duplicates, ({ from }) => sectionOf(draft.replay.routePath(from)));
  const lone = [...sections.values()]
    .filter(({ length }) => length < MIN_SETS)
    .flat()
    .filter((duplicate) => isRoutable(draft, duplicate))
    .filter(({ from, to }) => !isLastOfSeries(from, to, pages) && !isLastOfSeries(to, from, pages));
  for (const { from, to } of lone.length > MAX_LITERALS ? [] : lone) {
    const route = literalRoute(draft.replay, from, to);
    if (!route) continue;
    const rule: Rule = { settings: { routes: [route] } };
    await draft.add(rule);
    notes.push(
      noteOn(
        draft,
        rule,
        "routes",
        route.path,
        `${pathAndQuery(from)} says the same as ${pathAndQuery(to)}.`,
      ),
    );
  }
}

export async function proposeRoutes(draft: Draft, preferences: Preferences): Promise<Note[]> {
  const notes: Note[] = [];
  await proposePatterns(draft, preferences, notes);
  await proposeLiterals(draft, preferences, notes);
  return notes;
}
