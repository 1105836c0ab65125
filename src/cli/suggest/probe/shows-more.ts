/**
 * Whether a value shows content that the URL without it lacks. `?state=closed` does, if the plain list has
 * only open issues. A filter does not: it shows some of the same rows, or says that it found none.
 */
import { decode } from "../../../resolve/escapes.ts";
import { type Block, blocksNotIn, wordsIn } from "../../page/fingerprint.ts";
import { withoutNumber } from "../../page/hash.ts";
import { type ContentPage, hasContent, type Page, pathOf } from "../../page/page.ts";
import { withoutPageNumber } from "../../url/pagination.ts";
import { PARAGRAPH_WORDS } from "./blind-spots.ts";
import type { Prober } from "./prober.ts";

/** Each costs a request. */
const MAX_LATER_PAGES = 5;

/** A row on the second page of the plain list is not new. */
function laterPagesOf(prober: Prober, list: Page): Page[] {
  const key = withoutPageNumber(list.url);
  return [...prober.crawl.pages.values()]
    .filter((page) => page !== list && withoutPageNumber(page.url) === key)
    .slice(0, MAX_LATER_PAGES);
}

/** A block in which only a number has changed is a count, such as "0 results", and is not new. */
function hasNewText({ comparison }: Prober, page: ContentPage, known: readonly ContentPage[]): boolean {
  const blocksIn = ({ content }: ContentPage): Block[] =>
    comparison.volatile.mask(content).map(({ place, words }) => ({ place, words: words.map(withoutNumber) }));
  return wordsIn(blocksNotIn(blocksIn(page), known.flatMap(blocksIn))) >= PARAGRAPH_WORDS;
}

async function hasNewLink(prober: Prober, page: Page, known: readonly Page[]): Promise<boolean> {
  const knownLinks = await prober.crawl.all(known, ({ url }) => prober.linksOn(url));
  const seen = new Set(knownLinks.flat().map((url) => prober.keyOf(url)));
  return (await prober.linksOn(page.url)).some((url) => {
    const target = prober.crawl.pageAt(url);
    // Sorting and filter links lead to the list's own path. A login link carries that path in its query.
    const isAboutList = decode(url)
      .toLowerCase()
      .includes(`=${pathOf(page).toLowerCase()}`);
    const isItem = hasContent(target) && !target.noindex && pathOf(target) !== pathOf(page);
    return isItem && !isAboutList && !seen.has(prober.keyOf(url));
  });
}

/** `madeUp` is the same URL with a value that does not exist, which shows how the site says "nothing found". */
export async function showsMore(
  prober: Prober,
  url: string,
  plain: string,
  madeUp: string,
): Promise<boolean> {
  const [page, list, notice] = await prober.crawl.all([url, plain, madeUp], (one) => prober.pageAt(one));
  if (!hasContent(page) || !hasContent(list)) return false;
  const known = [list, ...laterPagesOf(prober, list), notice].filter(hasContent);
  return hasNewText(prober, page, known) || hasNewLink(prober, page, known);
}
