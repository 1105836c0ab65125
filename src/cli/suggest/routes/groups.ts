/** Sorts copies into groups that one pattern may merge. */
import { groupBy } from "../../../resolve/maps.ts";
import { isPageParameter } from "../../url/pagination.ts";
import { isVersion } from "../../url/versions.ts";
import { crossesEditions, differsInHash } from "../duplicates/editions.ts";
import type { Duplicate } from "../duplicates/find.ts";
import type { Draft } from "../verify/draft.ts";
import { sectionOf } from "../verify/scopes.ts";
import { addressOf } from "./pattern.ts";
import { isCarried, kindOfRewrite, type Rewrite, readRewrite, type Slot } from "./rewrite.ts";

export type Example = Duplicate & { rewrite: Rewrite };

/** A pattern needs this many pages that have such a copy. */
export const MIN_SETS = 3;
const YEAR = /^(?:19|20)\d\d(?:-|$)/;

export function setsIn(examples: readonly Duplicate[]): number {
  return new Set(examples.map(({ to }) => to)).size;
}

export function isRoutable({ prober }: Draft, { page, to }: Duplicate): boolean {
  return !crossesEditions(page, prober.crawl.pageAt(to) ?? { ...page, url: to });
}

export function exampleOf({ replay }: Draft, duplicate: Duplicate): Example[] {
  const rewrite = readRewrite(addressOf(replay, duplicate.from), addressOf(replay, duplicate.to));
  return rewrite ? [{ ...duplicate, rewrite }] : [];
}

/** The slots that the original lacks, each with the values that the copies have there. */
export function droppedIn(examples: readonly Example[]): [slot: number, values: string[]][] {
  const [{ rewrite }] = examples as [Example];
  return [...rewrite.slots.keys()]
    .filter((slot) => !isCarried(rewrite, slot))
    .map((slot) => [slot, [...new Set(examples.map((one) => one.rewrite.slots[slot]?.value ?? ""))]]);
}

/**
 * Splits a group by the parts that must stay literal in a pattern: a version, a page's number, or one of a few
 * words behind the page's name or in its query. If `/tea/print` and `/tea/amp` are copies of `/tea`, it does not
 * follow that `/tea/comments` is.
 */
function byLabels(kind: string, examples: readonly Example[]): [string, Example[]][] {
  const [{ rewrite }] = examples as [Example];
  const name = rewrite.slots.findLastIndex(({ parameter }, slot) => !parameter && isCarried(rewrite, slot));
  const labels = droppedIn(examples).filter(([slot, values]) => {
    const areFew = values.length < MIN_SETS || values.length * 2 <= examples.length;
    const { parameter } = rewrite.slots[slot] as Slot;
    if (parameter) return isPageParameter(parameter) || (areFew && values.some((value) => /\D/.test(value)));
    return values.some(isVersion) || (areFew && name >= 0 && slot > name);
  });
  return [...groupBy(examples, (one) => `${kind} ${labels.map(([slot]) => one.rewrite.slots[slot]?.value)}`)];
}

function votesIn(group: readonly Example[]): number {
  return group.filter(({ isToBest }) => isToBest).length;
}

/** Whether it holds only for now: the next post will have another date, and a short list will get a page 2. */
function willExpire({ rewrite, from, to }: Example): boolean {
  const texts = [...rewrite.to, ...rewrite.toQuery].filter((piece) => typeof piece === "string");
  const dropsLaterPage = rewrite.slots.some(
    ({ parameter = "", value }, slot) =>
      isPageParameter(parameter) && Number(value) > 1 && !isCarried(rewrite, slot),
  );
  return (
    differsInHash(from, to) ||
    texts.some((text) => YEAR.test(text)) ||
    (dropsLaterPage && !/\d/.test(texts.join("")))
  );
}

function isWanted(group: readonly Example[]): boolean {
  // Of `/:collection/products/:name` and `/products/:name`, only the second can stand for all.
  const hasFreePart = droppedIn(group).some(([, values]) => values.length > 1);
  // A route among the copies is useful too, if it leaves the original where it is.
  const sparesTheBest = setsIn(group) >= MIN_SETS && !group.some(({ isFromBest }) => isFromBest);
  return votesIn(group) > group.length / 2 || hasFreePart || sparesTheBest;
}

/** In a tie, the route that drops more goes first. The other would carry `?cat=2` along, to a URL that no link has. */
function widestFirst(a: readonly Example[], b: readonly Example[]): number {
  const dropsIn = (group: readonly Example[]): number =>
    droppedIn(group).filter(([slot]) => group[0]?.rewrite.slots[slot]?.parameter).length;
  return setsIn(b) - setsIn(a) || b.length - a.length || votesIn(b) - votesIn(a) || dropsIn(b) - dropsIn(a);
}

/** Each kind of rewrite, the widest first, and then its parts by section. */
export function groupsOf(draft: Draft, duplicates: readonly Duplicate[]): Map<string, Example[]> {
  const examples = duplicates.flatMap((duplicate) =>
    isRoutable(draft, duplicate) ? exampleOf(draft, duplicate) : [],
  );
  const kinds = [...groupBy(examples, ({ rewrite }) => kindOfRewrite(rewrite))]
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
