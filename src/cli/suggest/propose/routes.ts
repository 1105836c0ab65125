/** Proposes routes: patterns for copies that differ in the same way, and literal ones for lone pairs. */
import { groupBy } from "../../../resolve/maps.ts";
import { writeQuery } from "../../../resolve/query.ts";
import { type Page, pathOf } from "../../crawl/page.ts";
import { count } from "../../io/output.ts";
import { isSame } from "../lab/trial.ts";
import { oddnessOf, pairsLost, pathAndQuery, segmentsOf, spread } from "../lab/urls.ts";
import type { Draft } from "../verify/draft.ts";
import type { Rule } from "../verify/rule.ts";
import { type Note, noteOn } from "./fate.ts";
import { isCarried, kindOfMove, type Move, moveBack, readMove } from "./move.ts";
import { addressOf, literalRoute, routeFor } from "./pattern.ts";
import type { Preferences } from "./preferences.ts";
import { sectionOf } from "./scopes.ts";
import { crossesLanguages, findStrays, type Stray } from "./strays.ts";

type Example = Stray & { move: Move };

const MIN_SETS = 3;
/** How many other pages are asked whether they have such a copy too. */
const FURTHER = 8;
const MAX_PATTERNS = 40;
/** More would make the settings too long to read. Overrides take them. */
const MAX_LITERALS = 10;

function setsIn(examples: readonly Stray[]): number {
  return new Set(examples.map(({ to }) => to)).size;
}

/** A route can move a page, or rename its parameter. Whether to drop one is for `exclude` to say. */
function isRoutable(stray: Stray): boolean {
  const { from, to } = stray;
  const isRenamed = pairsLost(from, to).length > 0 && pairsLost(to, from).length > 0;
  return (pathOf({ url: from }) !== pathOf({ url: to }) || isRenamed) && !crossesLanguages(stray);
}

function exampleOf({ replay }: Draft, stray: Stray): Example[] {
  const move = readMove(addressOf(replay, stray.from), addressOf(replay, stray.to));
  return move ? [{ ...stray, move }] : [];
}

/** Whether the copies differ in a part that the original lacks, as in `/:collection/products/:name`. */
function hasFreePart(examples: readonly Example[]): boolean {
  const [{ move }] = examples as [Example];
  const varies = (slot: number): boolean =>
    examples.some((other) => other.move.slots[slot]?.text !== move.slots[slot]?.text);
  return [...move.slots.keys()].some((slot) => !isCarried(move, slot) && varies(slot));
}

/** Each kind of move, the widest first, and then its parts by section. */
function groupsOf(draft: Draft, strays: readonly Stray[]): Map<string, Example[]> {
  const examples = strays.filter(isRoutable).flatMap((stray) => exampleOf(draft, stray));
  const votes = (group: readonly Example[]): number => group.filter(({ isToBest }) => isToBest).length;
  const kinds = [...groupBy(examples, ({ move }) => kindOfMove(move))]
    .filter(([, group]) => votes(group) > group.length / 2 || hasFreePart(group))
    .sort(([, a], [, b]) => setsIn(b) - setsIn(a) || b.length - a.length || votes(b) - votes(a));
  return new Map(
    kinds.flatMap(([kind, group]): [string, Example[]][] => {
      const parts = groupBy(group, ({ from }) => `${kind} ${sectionOf(draft.replay.routePath(from))}`);
      return parts.size > 1 ? [[kind, group], ...parts] : [...parts];
    }),
  );
}

/** Fetches the URLs that the pages beside an example's original would have as copies. */
async function tryFurther(
  draft: Draft,
  group: readonly Example[],
): Promise<{ examples: Example[]; witnesses: Page[] }> {
  const { lab, replay } = draft;
  const [{ move, from, to }] = group as [Example];
  const folderOf = (url: string): string => segmentsOf(url).slice(0, -1).join("/");
  const isBeside = (url: string): boolean =>
    folderOf(url) === folderOf(to) || (folderOf(to) !== "" && segmentsOf(url)[0] === segmentsOf(to)[0]);
  const prefix = from.slice(0, from.length - pathAndQuery(from).length) + basePathOf(draft);
  const slash = replay.routePath(from).endsWith("/") && move.from.length > 0 ? "/" : "";
  const guesses = [...draft.verdicts.values()].flatMap(({ page, trial, canonical }) => {
    if (trial || !page.isHtml || !isBeside(canonical)) return [];
    const { path, pairs } = addressOf(replay, canonical);
    const back = moveBack(move, path + writeQuery(pairs))?.replace(/\?|$/, `${slash}$&`);
    return back && !lab.crawl.pageAt(prefix + back) ? { url: prefix + back, to: canonical } : [];
  });
  const chosen = spread(guesses, ({ to: url }) => oddnessOf(pathAndQuery(url))).slice(0, FURTHER);
  const witnesses = await lab.indexableAmong(chosen.map(({ url }) => url));
  const strays = chosen.flatMap(({ url, to: other }) => {
    const page = witnesses.find((witness) => lab.keyOf(witness.url) === lab.keyOf(url));
    return page ? { page, from: replay.resolved(url), to: other, isToBest: true } : [];
  });
  const trials = await lab.run(strays.map((stray) => [stray.page, stray.to]));
  const examples = strays
    .filter((_, at) => trials[at] && isSame(trials[at]))
    .flatMap((stray) => exampleOf(draft, stray))
    .filter((example) => kindOfMove(example.move) === kindOfMove(move));
  return { examples, witnesses };
}

function basePathOf({ base }: Draft): string {
  return new URL(base.site).pathname.replace(/\/+$/, "");
}

/** Says whether the pattern was added. */
async function tryPattern(draft: Draft, group: readonly Example[], notes: Note[]): Promise<boolean> {
  const { examples, witnesses } = await tryFurther(draft, group);
  const all = [...group, ...examples];
  const route = setsIn(all) < MIN_SETS ? undefined : routeFor(all.map(({ move }) => move));
  if (!route) return false;
  const rule: Rule = { settings: { routes: [route] }, witnesses };
  const reason = `${count(setsIn(all), "page")} have such a copy, and no page that it matches says otherwise.`;
  notes.push(noteOn(draft, rule, "routes", route.path, reason));
  return draft.add(rule);
}

async function proposePatterns(draft: Draft, preferences: Preferences, notes: Note[]): Promise<void> {
  const tried = new Set<string>();
  // Each route changes what is left to fold, so the copies are sorted anew.
  for (let isAdded = true; isAdded; ) {
    isAdded = false;
    for (const [kind, group] of groupsOf(draft, await findStrays(draft, preferences))) {
      const [{ move }] = group as [Example];
      const carries = [...move.slots.keys()].some((slot) => isCarried(move, slot));
      if (!carries || tried.has(kind) || tried.size >= MAX_PATTERNS) continue;
      tried.add(kind);
      isAdded = await tryPattern(draft, group, notes);
      if (isAdded) break;
    }
  }
}

async function proposeLiterals(draft: Draft, preferences: Preferences, notes: Note[]): Promise<void> {
  const strays = (await findStrays(draft, preferences)).filter(({ isToBest }) => isToBest);
  const sections = groupBy(strays, ({ from }) => sectionOf(draft.replay.routePath(from)));
  const lone = [...sections.values()]
    .filter(({ length }) => length < MIN_SETS)
    .flat()
    .filter(isRoutable);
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
