/** Sorts copies into groups that one pattern may fold. */
import { groupBy } from "../../../resolve/maps.ts";
import { pathOf } from "../../page/page.ts";
import { PAGING, pairsLost } from "../lab/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { crossesEditions, isVersion } from "./editions.ts";
import { isCarried, kindOfMove, type Move, readMove, type Slot } from "./move.ts";
import { addressOf } from "./pattern.ts";
import { sectionOf } from "./scopes.ts";
import type { Stray } from "./strays.ts";

export type Example = Stray & { move: Move };

/** A pattern needs this many pages that have such a copy. */
export const MIN_SETS = 3;
const YEAR = /^(?:19|20)\d\d(?:-|$)/;

export function setsIn(examples: readonly Stray[]): number {
  return new Set(examples.map(({ to }) => to)).size;
}

/** A route can move a page, or rename its parameter. Whether to drop one is for `exclude` to say. */
export function isRoutable({ lab }: Draft, { page, from, to }: Stray): boolean {
  const isRenamed = pairsLost(from, to).length > 0 && pairsLost(to, from).length > 0;
  const original = lab.crawl.pageAt(to) ?? { ...page, url: to };
  return (pathOf({ url: from }) !== pathOf({ url: to }) || isRenamed) && !crossesEditions(page, original);
}

export function exampleOf({ replay }: Draft, stray: Stray): Example[] {
  const move = readMove(addressOf(replay, stray.from), addressOf(replay, stray.to));
  return move ? [{ ...stray, move }] : [];
}

/** The slots that the original lacks, each with the values that the copies have there. */
function droppedIn(examples: readonly Example[]): [slot: number, values: string[]][] {
  const [{ move }] = examples as [Example];
  return [...move.slots.keys()]
    .filter((slot) => !isCarried(move, slot))
    .map((slot) => [slot, [...new Set(examples.map((one) => one.move.slots[slot]?.value ?? ""))]]);
}

/**
 * Parts the copies by their labels, which must stay literal: a version, a page's number, or one of a few words
 * behind the page's name or in its query. `/print` and `/amp` say nothing of the `/comments` that was not seen.
 */
function byLabels(kind: string, examples: readonly Example[]): [string, Example[]][] {
  const [{ move }] = examples as [Example];
  const name = move.slots.findLastIndex(({ parameter }, slot) => !parameter && isCarried(move, slot));
  const labels = droppedIn(examples).filter(([slot, values]) => {
    const areFew = values.length < MIN_SETS || values.length * 2 <= examples.length;
    const { parameter } = move.slots[slot] as Slot;
    if (parameter) return PAGING.test(parameter) || (areFew && values.some((value) => /\D/.test(value)));
    return values.some(isVersion) || (areFew && name >= 0 && slot > name);
  });
  return [...groupBy(examples, (one) => `${kind} ${labels.map(([slot]) => one.move.slots[slot]?.value)}`)];
}

function votesIn(group: readonly Example[]): number {
  return group.filter(({ isToBest }) => isToBest).length;
}

/** Whether it holds only for now: the next post will have another date, and a short list will get a page 2. */
function willExpire({ move }: Example): boolean {
  const texts = [...move.to, ...move.toQuery].filter((piece) => typeof piece === "string");
  const dropsLaterPage = move.slots.some(
    ({ parameter = "", value }, slot) =>
      PAGING.test(parameter) && Number(value) > 1 && !isCarried(move, slot),
  );
  return texts.some((text) => YEAR.test(text)) || (dropsLaterPage && !/\d/.test(texts.join("")));
}

function isWanted(group: readonly Example[]): boolean {
  // Of `/:collection/products/:name` and `/products/:name`, only the second can stand for all.
  const hasFreePart = droppedIn(group).some(([, values]) => values.length > 1);
  const sparesTheBest = setsIn(group) >= MIN_SETS && !group.some(({ isFromBest }) => isFromBest);
  return votesIn(group) > group.length / 2 || hasFreePart || sparesTheBest;
}

/** In a tie, the route that drops more goes first. The other would carry `?cat=2` along, to a URL that no link has. */
function widestFirst(a: readonly Example[], b: readonly Example[]): number {
  const dropsIn = (group: readonly Example[]): number =>
    droppedIn(group).filter(([slot]) => group[0]?.move.slots[slot]?.parameter).length;
  return setsIn(b) - setsIn(a) || b.length - a.length || votesIn(b) - votesIn(a) || dropsIn(b) - dropsIn(a);
}

/** Each kind of move, the widest first, and then its parts by section. */
export function groupsOf(draft: Draft, strays: readonly Stray[]): Map<string, Example[]> {
  const examples = strays.flatMap((stray) => (isRoutable(draft, stray) ? exampleOf(draft, stray) : []));
  const kinds = [...groupBy(examples, ({ move }) => kindOfMove(move))]
    .flatMap(([kind, group]) => byLabels(kind, group))
    .filter(([, group]) => isWanted(group) && !group.some(willExpire))
    .sort(([, a], [, b]) => widestFirst(a, b));
  return new Map(
    kinds.flatMap(([kind, group]): [string, Example[]][] => {
      const parts = groupBy(group, ({ from }) => `${kind} ${sectionOf(draft.replay.routePath(from))}`);
      return parts.size > 1 ? [[kind, group], ...parts] : [...parts];
    }),
  );
}
