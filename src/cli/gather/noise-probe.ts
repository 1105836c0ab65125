/** Fetches a few pages a second time, where a token might be all that tells them from another. */
import { entryOf } from "../../resolve/maps.ts";
import { blocksOf } from "../page/fingerprint.ts";
import { type ContentPage, hasContent } from "../page/page.ts";
import { VolatileWords } from "../similarity/volatile.ts";
import type { Crawl } from "./crawl.ts";

const MAX_REFETCHES = 12;

/** Pairs that look like one page: by their canonical, or by their title and heading. */
function lookalikes(crawl: Crawl): [ContentPage, ContentPage][] {
  const first = new Map<string, ContentPage>();
  return [...crawl.pages.values()].filter(hasContent).flatMap((page) => {
    const target = page.canonical === undefined ? undefined : crawl.pageAt(page.canonical);
    const namesake = entryOf(first, `${page.content.title} ${page.content.heading}`, () => page);
    return [target, namesake]
      .filter(hasContent)
      .flatMap((other) => (other === page ? [] : [[page, other] as [ContentPage, ContentPage]]));
  });
}

/** Pages with one layout have their tokens in the same places. */
function layoutOf({ content }: ContentPage): string {
  return [...new Set(blocksOf(content).map(({ place }) => place))].sort().join();
}

export async function learnVolatileWords(crawl: Crawl): Promise<VolatileWords> {
  const volatile = new VolatileWords();
  const { maxPages } = crawl.options;
  let left = Math.min(MAX_REFETCHES, Math.max(maxPages - crawl.pages.size, Math.floor(maxPages / 500)));
  const fruitless = new Set<string>();
  // The closer two pages are in length, the likelier it is that only a token parts them.
  const gap = ([a, b]: [ContentPage, ContentPage]): number =>
    Math.abs(a.content.words.length - b.content.words.length);
  for (const [page, other] of lookalikes(crawl).sort((a, b) => gap(a) - gap(b))) {
    if (left === 0) break;
    if (fruitless.has(layoutOf(page)) || volatile.digest(page.content) === volatile.digest(other.content))
      continue;
    left--;
    const again = (await crawl.fetch(page.url))?.page.content;
    const known = volatile.size;
    if (again) volatile.learn(page.content, again);
    if (volatile.size === known) fruitless.add(layoutOf(page));
  }
  return volatile;
}
