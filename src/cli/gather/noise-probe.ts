/** Learns which words change with every request, such as a token, by fetching a page a second time. */
import { entryOf } from "../../resolve/maps.ts";
import { blocksOf, type Fingerprint } from "../page/fingerprint.ts";
import { type ContentPage, hasContent, type Page, type PageWithLinks } from "../page/page.ts";
import { VolatileWords } from "../similarity/volatile.ts";
import type { Scope } from "../url/scope.ts";

type Pair = [ContentPage, ContentPage];

/** A site has few layouts, and one or two pages show the tokens of each. */
const MAX_REFETCHES = 12;

function lengthGap([a, b]: Pair): number {
  return Math.abs(a.content.words.length - b.content.words.length);
}

/** The closer two pages are in length, the likelier it is that they differ only by a token. So those come first. */
function pairsOf(pages: readonly ContentPage[], partnerOf: (page: ContentPage) => Page | undefined): Pair[] {
  const pairs = pages.flatMap((page): Pair[] => {
    const partner = partnerOf(page);
    return hasContent(partner) && partner !== page ? [[page, partner]] : [];
  });
  return pairs.sort((a, b) => lengthGap(a) - lengthGap(b));
}

/** Pairs that look like one page. A page and its canonical come first, because they may make an error. */
function lookalikes(pages: ReadonlyMap<string, Page>, scope: Scope): Pair[] {
  const withContent = [...pages.values()].filter(hasContent);
  const firstByTitle = new Map<string, ContentPage>();
  return [
    ...pairsOf(withContent, ({ canonical }) => (canonical ? pages.get(scope.key(canonical)) : undefined)),
    ...pairsOf(withContent, (page) =>
      entryOf(firstByTitle, `${page.content.title} ${page.content.heading}`, () => page),
    ),
  ];
}

/** Pages with one layout have their tokens in the same places. */
function layoutOf({ content }: ContentPage): string {
  return [...new Set(blocksOf(content).map(({ place }) => place))].sort().join();
}

export class NoiseProbe {
  /** What has been learned so far. */
  readonly volatile = new VolatileWords();
  readonly refetched: [Fingerprint, Fingerprint][] = [];
  readonly #fetch: (url: string) => Promise<PageWithLinks | undefined>;

  constructor(fetch: (url: string) => Promise<PageWithLinks | undefined>) {
    this.#fetch = fetch;
  }

  /** Fetches the page again, and learns from what has changed. */
  async refetch({ url, content }: ContentPage): Promise<ContentPage | undefined> {
    const again = (await this.#fetch(url))?.page;
    if (!hasContent(again)) return undefined;
    this.volatile.learn(content, again.content);
    this.refetched.push([content, again.content]);
    return again;
  }

  /** Refetches up to `room` pages, where a token might be all that tells them from another. */
  async refetchLookalikes(pages: ReadonlyMap<string, Page>, scope: Scope, room: number): Promise<void> {
    const { volatile } = this;
    let left = Math.min(MAX_REFETCHES, room);
    const steadyLayouts = new Set<string>();
    for (const [page, other] of lookalikes(pages, scope)) {
      if (left === 0) break;
      if (steadyLayouts.has(layoutOf(page))) continue;
      if (volatile.digest(page.content) === volatile.digest(other.content)) continue;
      left--;
      const known = volatile.size;
      await this.refetch(page);
      if (volatile.size === known) steadyLayouts.add(layoutOf(page));
    }
  }
}
