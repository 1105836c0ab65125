/**
 * Tells a route about the URL scheme from one that today's content makes true. `/p/:id` is another way to write
 * `/products/:id`. But `/projects/tea/:name` equals `/:name` only while tea is the only project.
 */
import { isTracker } from "../../../resolve/tracking.ts";
import { hasContent } from "../../page/page.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { asksForOtherPage, withoutPageNumber } from "../../url/pagination.ts";
import { languageFolderOf } from "../../url/template.ts";
import { isVersion } from "../../url/versions.ts";
import { isConventional } from "../parameters/values.ts";
import { hasNumber } from "../probe/identifiers.ts";
import { isGroupName, oftenSelects } from "../probe/parameter-names.ts";
import { madeUpLike, pairsLost, pairsOf, replaced, withPairs, withPath } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { droppedIn, type Example, MIN_SETS } from "./groups.ts";
import { isCarried, type Slot } from "./rewrite.ts";

type Examples = readonly [Example, ...Example[]];

/** A program's file, or a word for another view of a page. Neither selects content. */
const TECHNICAL_FOLDER = /\.|^(?:amp|print|m|mobile|embed)$/i;

/** The segments and parameters of `url` that `other` lacks. A first page says nothing, and is left out. */
function partsOnlyIn(url: string, other: string): string[] {
  const segments = segmentsOf(asksForOtherPage(url, other) ? url : withoutPageNumber(url));
  // A segment may stand twice, as the 1 does in `/projects/1/boards/1`.
  for (const shared of segmentsOf(other))
    if (segments.includes(shared)) segments.splice(segments.lastIndexOf(shared), 1);
  const pairs = pairsLost(url, other).filter(
    ({ name, value }) => !isConventional(name, value) && !isTracker(name.toLowerCase()),
  );
  return [...segments, ...pairs.map(({ text }) => `?${text}`)];
}

function common(lists: readonly string[][]): string[] {
  return lists.reduce((shared, list) => shared.filter((part) => list.includes(part)));
}

/** The pages and orders of one list count once. */
function independentPagesIn(examples: Examples): number {
  const listOf = ({ to }: Example): string =>
    withoutPageNumber(
      withPairs(
        to,
        pairsOf(to).filter(({ name }) => !oftenSelects(name)),
      ),
    );
  return new Set(examples.map(listOf)).size;
}

/** Whether one of the parts follows a word such as `brand`, and so is one of several: `acme` in `/brand/acme`. */
function namesGroup(url: string, parts: readonly string[]): boolean {
  return segmentsOf(url).some(
    (segment, at, all) =>
      parts.includes(segment) && !TECHNICAL_FOLDER.test(segment) && isGroupName(all[at - 1] ?? ""),
  );
}

/** Whether the route leads from one subfolder to its sibling, as from `/tree/tea/:name` to `/tree/coffee/:name`. */
function leadsToSibling(
  { replay }: Draft,
  [{ from, to }]: Examples,
  dropped: readonly string[],
  added: readonly string[],
): boolean {
  const foldersOf = (url: string): string[] => replay.routePath(url).split("/").filter(Boolean).slice(0, -1);
  const [own, others] = [foldersOf(from), foldersOf(to)];
  const at = own.findIndex((folder, index) => folder !== others[index]);
  return at > 0 && dropped.includes(own[at] ?? "") && added.includes(others[at] ?? "");
}

/** Whether the route drops a folder that is a page itself, as a project or a category is. */
function dropsContainer(
  { prober, replay }: Draft,
  examples: Examples,
  dropped: readonly string[],
  added: readonly string[],
): boolean {
  const [{ from }] = examples;
  const segments = segmentsOf(from);
  const end = segments.findLastIndex((segment) => dropped.includes(segment)) + 1;
  const folder = `/${segments.slice(0, end).join("/")}`;
  const last = segments[end - 1] ?? "";
  if (end === 0) return false;
  const renamesSection = added.length > 0 && replay.routePath(new URL(folder, from).href) === `/${last}`;
  if (renamesSection) return false;
  if (TECHNICAL_FOLDER.test(last) || languageFolderOf(from).language === last) return false;
  if (!examples.every((one) => `${new URL(one.from).pathname}/`.startsWith(`${folder}/`))) return false;
  return [folder, `${folder}/`].some((path) => hasContent(prober.crawl.pageAt(new URL(path, from).href)));
}

/**
 * Whether a part that the server checks only describes the page: the slug in `/video/7/green-tea`, or the category
 * in `/sale/products/tea`. Any other selects something, such as the newest revision in `/wiki/tea/rev/12`.
 */
function isLabel(
  [{ rewrite }]: Examples,
  slot: number,
  values: readonly string[],
  isReplaced: boolean,
): boolean {
  const carried = rewrite.slots.filter((_, at) => isCarried(rewrite, at));
  const isBeforeName = rewrite.slots.some((_, at) => at > slot && isCarried(rewrite, at));
  if (values.every(hasNumber)) return false;
  return carried.some(({ value }) => /^\d+$/.test(value)) || (isBeforeName && !isReplaced);
}

/** What the server does with a made-up value in this part of the URL. */
async function answerToMadeUp(
  { prober }: Draft,
  [{ page, from, rewrite }]: Examples,
  slot: number,
): Promise<"ignores" | "refuses" | "filters"> {
  const { parameter, text } = rewrite.slots[slot] as Slot;
  const url = parameter
    ? replaced(from, parameter, madeUpLike(text))
    : withPath(from, new URL(from).pathname.replace(`/${text}`, `/${madeUpLike(text)}`));
  const { outcome, extent } = await prober.compare(page, url);
  if (outcome === "different" && !extent) return "filters";
  return outcome === "absent" || outcome === "noindex" ? "refuses" : "ignores";
}

/** Whether the examples show that the route will hold under other content. */
export async function isAboutScheme(draft: Draft, examples: Examples): Promise<boolean> {
  const dropped = common(examples.map(({ from, to }) => partsOnlyIn(from, to)));
  const added = common(examples.map(({ from, to }) => partsOnlyIn(to, from)));
  const fixed = [...dropped, ...added];
  if (fixed.some((part) => hasNumber(part) || isVersion(part))) return false;
  const [first] = examples;
  if (namesGroup(first.from, dropped) || namesGroup(first.to, added)) return false;
  if (leadsToSibling(draft, examples, dropped, added)) return false;
  if (independentPagesIn(examples) < MIN_SETS) return false;

  // In `/index.php?view=item&id=7` for `/item/7`, the fixed value names the kind of page. Elsewhere it may filter.
  const { slots, to } = first.rewrite;
  const movesIntoPath = slots.some(({ parameter }, slot) => parameter && to.includes(slot));
  if (!movesIntoPath && fixed.some((part) => part.startsWith("?"))) return false;

  const free = droppedIn(examples).filter(([, values]) => values.length > 1);
  for (const [slot, values] of free) {
    const answer = await answerToMadeUp(draft, examples, slot);
    if (answer === "filters") return false;
    if (answer === "refuses" && !isLabel(examples, slot, values, added.length > 0)) return false;
  }
  return free.length > 0 || !dropsContainer(draft, examples, dropped, added);
}
