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
import { oftenSelects } from "../probe/parameter-names.ts";
import { madeUpLike, pairsLost, pairsOf, replaced, withPairs, withPath } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { droppedIn, type Example, MIN_SETS } from "./groups.ts";
import type { Slot } from "./rewrite.ts";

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

/** Whether the route only drops a folder that is a page itself, as a project or a category is. */
function dropsContainer({ prober }: Draft, examples: Examples, dropped: readonly string[]): boolean {
  const [{ from }] = examples;
  const segments = segmentsOf(from);
  const end = segments.findLastIndex((segment) => dropped.includes(segment)) + 1;
  const folder = `/${segments.slice(0, end).join("/")}`;
  const last = segments[end - 1] ?? "";
  if (end === 0 || TECHNICAL_FOLDER.test(last) || languageFolderOf(from).language === last) return false;
  if (!examples.every((one) => `${new URL(one.from).pathname}/`.startsWith(`${folder}/`))) return false;
  return [folder, `${folder}/`].some((path) => hasContent(prober.crawl.pageAt(new URL(path, from).href)));
}

/** A slug is ignored, or else refused. A filter answers a made-up value with other content. */
async function dropsFilter(
  { prober }: Draft,
  examples: Examples,
  slots: readonly number[],
): Promise<boolean> {
  const [{ page, from, rewrite }] = examples;
  const urls = slots.map((index) => {
    const { parameter, text } = rewrite.slots[index] as Slot;
    if (parameter) return replaced(from, parameter, madeUpLike(text));
    return withPath(from, new URL(from).pathname.replace(`/${text}`, `/${madeUpLike(text)}`));
  });
  const trials = await prober.run(urls.map((url) => [page, url]));
  return trials.some(({ outcome, extent }) => outcome === "different" && !extent);
}

/** Whether the examples show that the route will hold under other content. */
export async function isAboutScheme(draft: Draft, examples: Examples): Promise<boolean> {
  const dropped = common(examples.map(({ from, to }) => partsOnlyIn(from, to)));
  const added = common(examples.map(({ from, to }) => partsOnlyIn(to, from)));
  const fixed = [...dropped, ...added];
  if (fixed.some((part) => hasNumber(part) || isVersion(part))) return false;
  if (independentPagesIn(examples) < MIN_SETS) return false;

  // In `/index.php?view=item&id=7` for `/item/7`, the fixed value names the kind of page. Elsewhere it may filter.
  const { slots, to } = examples[0].rewrite;
  const movesIntoPath = slots.some(({ parameter }, slot) => parameter && to.includes(slot));
  if (!movesIntoPath && fixed.some((part) => part.startsWith("?"))) return false;

  const free = droppedIn(examples).flatMap(([slot, values]) => (values.length > 1 ? slot : []));
  if (free.length > 0) return !(await dropsFilter(draft, examples, free));
  return added.length > 0 || !dropsContainer(draft, examples, dropped);
}
