/** The cases in which two URLs that look the same prove nothing. */
import { decode } from "../../../resolve/escapes.ts";
import { entryOf } from "../../../resolve/maps.ts";
import { decodeQueryText } from "../../../resolve/query.ts";
import type { Crawl } from "../../gather/crawl.ts";
import { type ContentPage, hasContent, type Page } from "../../page/page.ts";
import type { Comparison } from "../../similarity/compare.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { nameOf, segmentsOf, shareName } from "../../url/page-name.ts";
import { madeUpLike, pairsLost, pairsOf, selectorsLost, withPath } from "./urls.ts";

/** One text under this many names is a notice, such as "please log in". */
const MANY_NAMES = 6;
/** Or under this many, if it is shorter than a paragraph. */
const SOME_NAMES = 3;
export const PARAGRAPH_WORDS = 20;

/** Why all that a page shows may not have been seen. */
export function unseenPart({ shell, sent, partlyRendered }: Page): string | undefined {
  if (partlyRendered !== undefined) return `it was not fully rendered (${partlyRendered})`;
  return shell && !sent ? "scripts fill it, and only --render runs them" : undefined;
}

/** A URL beside this one, with a name that no page has. */
function madeUpSibling(url: string): string {
  const madeUp = new URL(url).pathname.replace(/[^/.]+(?=(?:\.[a-z]\w*)?\/?$)/i, madeUpLike);
  return withPath(url, madeUp);
}

/** The last number that stands alone in the path or in a parameter, or else the last one in the path. */
function idOf(url: string): string | undefined {
  const parts = [...segmentsOf(url), ...pairsOf(url).map(({ value }) => value)];
  return parts.findLast((part) => /^\d+$/.test(part)) ?? segmentsOf(url).join("/").match(/\d+/g)?.at(-1);
}

/** As `/video/7/any-title` and `/watch.php?v=7` do: the number names the page, and the rest is free. */
function shareId(a: string, b: string): boolean {
  return idOf(a) !== undefined && idOf(a) === idOf(b);
}

export class BlindSpots {
  readonly #crawl: Crawl;
  readonly #comparison: Comparison<ContentPage>;
  readonly #pageAt: (url: string) => Promise<Page | undefined>;
  /** The names of the pages that have each text. */
  readonly #names = new Map<string, Set<string>>();
  /** The sitemap's values, by parameter. */
  readonly #listed = new Map<string, Set<string>>();

  constructor(
    crawl: Crawl,
    { sitemaps }: Snapshot,
    comparison: Comparison<ContentPage>,
    pageAt: (url: string) => Promise<Page | undefined>,
  ) {
    this.#crawl = crawl;
    this.#comparison = comparison;
    this.#pageAt = pageAt;
    const { volatile } = comparison;
    const pages = [...crawl.pages.values()].filter(hasContent);
    for (const { url, content } of pages)
      entryOf(this.#names, volatile.digest(content), () => new Set()).add(nameOf(url));
    for (const { name, value } of [...sitemaps.listed].flatMap(pairsOf))
      entryOf(this.#listed, name.toLowerCase(), () => new Set()).add(value);
  }

  /** Why the two may be different pages after all, if there is a reason. */
  async between(page: Page, other: Page): Promise<string | undefined> {
    const reason = unseenPart(page) ?? unseenPart(other) ?? this.#inSitemap(page, other);
    if (reason) return reason;
    const { scope } = this.#crawl.client;
    const languagesOf = (one: Page): string[] =>
      page.alternates
        .filter(({ url, language }) => language !== "x-default" && scope.key(url) === scope.key(one.url))
        .map(({ language }) => language);
    if (languagesOf(page).length > 0 && languagesOf(other).length > 0)
      return "hreflang lists them as two versions";
    const isNotice = hasContent(page) && (await this.#isNotice(page, other));
    return isNotice
      ? "unrelated URLs have that text too, as an app's shell or an error page does"
      : undefined;
  }

  #inSitemap(page: Page, other: Page): string | undefined {
    const listed = selectorsLost(page.url, other.url).find(
      ({ name, value }) =>
        (this.#listed.get(name.toLowerCase())?.size ?? 0) > 1 &&
        !this.#isCarried(decodeQueryText(value), page, other),
    );
    return listed && `the sitemap lists several values of ${listed.name}`;
  }

  /** Whether the value still names the page in `other`: in its path, or under another name. */
  #isCarried(value: string, page: Page, other: Page): boolean {
    const path = (one: Page): string => decode(new URL(one.url).pathname);
    return (
      (path(other) !== path(page) && path(other).includes(value)) ||
      pairsLost(other.url, page.url).some((pair) => decodeQueryText(pair.value) === value)
    );
  }

  async #isNotice(page: ContentPage, other: Page): Promise<boolean> {
    const comparison = this.#comparison;
    const { volatile } = comparison;
    const digest = volatile.digest(page.content);
    const names = this.#names.get(digest)?.size ?? 0;
    if (names >= MANY_NAMES || (names >= SOME_NAMES && comparison.ownWords(page) < PARAGRAPH_WORDS))
      return true;
    if (shareName(page.url, other.url) || shareId(page.url, other.url)) return false;
    const sibling = madeUpSibling(page.url);
    const answer = sibling === page.url ? undefined : await this.#pageAt(sibling);
    return hasContent(answer) && volatile.digest(answer.content) === digest;
  }
}
