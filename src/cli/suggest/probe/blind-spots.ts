/** The cases in which two URLs that look the same prove nothing. */
import { decode } from "../../../resolve/escapes.ts";
import { entryOf } from "../../../resolve/maps.ts";
import { decodeQueryText, type Pair } from "../../../resolve/query.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import type { Crawl } from "../../gather/crawl.ts";
import { type ContentPage, hasContent, type Page, pathOf } from "../../page/page.ts";
import type { Likeness } from "../lab/likeness.ts";
import { Scripts } from "./scripts.ts";
import { nameOf, pairsLost, pairsOf, segmentsOf, shareName, withPath } from "./urls.ts";

/** One text under this many names is a notice, such as "please log in". */
const MANY_NAMES = 6;
/** Or under this many, if it is shorter than a paragraph. */
const SOME_NAMES = 3;
const PARAGRAPH_WORDS = 20;

/** Why all that a page shows may not have been seen. */
export function unseenPart({ shell, sent, partlyRendered }: Page): string | undefined {
  if (partlyRendered !== undefined) return `it was not fully rendered (${partlyRendered})`;
  return shell && !sent ? "scripts fill it, and only --render runs them" : undefined;
}

/** A URL beside this one, with a name that no page has. */
function madeUpSibling(url: string): string {
  const madeUp = new URL(url).pathname.replace(/[^/.]+(?=(?:\.[a-z]\w*)?\/?$)/i, (name) =>
    /^\d+$/.test(name) ? "90817263" : "no-such-page",
  );
  return withPath(url, madeUp);
}

/** As in `/questions/7/any-title`, where the number names the page and the rest is free. */
function shareNumber(a: string, b: string): boolean {
  const numbersIn = (url: string): string[] => segmentsOf(url).join("/").match(/\d+/g) ?? [];
  const [last, other] = [numbersIn(a).at(-1), numbersIn(b).at(-1)];
  return last !== undefined && last === other;
}

function lostBesideTrackers(page: Page, other: Page): Pair[] {
  return pairsLost(page.url, other.url).filter(({ name }) => !isTracker(name.toLowerCase()));
}

export class BlindSpots {
  readonly #crawl: Crawl;
  readonly #likeness: Likeness;
  readonly #scripts: Scripts;
  readonly #pageAt: (url: string) => Promise<Page | undefined>;
  /** The names of the pages that have each text. */
  readonly #names = new Map<string, Set<string>>();
  /** The sitemap's values, by parameter. */
  readonly #listed = new Map<string, Set<string>>();

  constructor(crawl: Crawl, likeness: Likeness, pageAt: (url: string) => Promise<Page | undefined>) {
    this.#crawl = crawl;
    this.#likeness = likeness;
    this.#pageAt = pageAt;
    this.#scripts = new Scripts(crawl.client);
    for (const { url, content } of [...crawl.pages.values()].filter(hasContent))
      entryOf(this.#names, likeness.volatile.digest(content), () => new Set()).add(nameOf(url));
    for (const { name, value } of [...crawl.inSitemap].flatMap(pairsOf))
      entryOf(this.#listed, name.toLowerCase(), () => new Set()).add(value);
  }

  /** Why the two may be different pages after all, if there is a reason. */
  async between(page: Page, other: Page): Promise<string | undefined> {
    const reason = unseenPart(page) ?? unseenPart(other) ?? (await this.#inQuery(page, other));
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

  /** Whether scripts may fill the page by a parameter that `other` lacks. */
  async #isFilledFromQuery(page: Page, other: Page): Promise<boolean> {
    const lost = lostBesideTrackers(page, other);
    if (lost.length === 0) return false;
    if ([page, other].some(({ sent, fillsFromQuery }) => !sent && fillsFromQuery)) return true;
    if (page.sent) return false;
    if (await this.#scripts.fillFromQuery(page.url, lost)) return true;
    // A framework that hydrates is handed the whole query, whether it uses it or not.
    if (page.hydrates || pathOf(page) !== pathOf(other)) return false;
    for (const pair of lost) if (await this.#scripts.areHandedData(page.url, other.url, pair)) return true;
    return false;
  }

  async #inQuery(page: Page, other: Page): Promise<string | undefined> {
    if ((await this.#isFilledFromQuery(page, other)) || (await this.#isFilledFromQuery(other, page)))
      return "a script may fill it from the query, and only --render runs scripts";
    const listed = lostBesideTrackers(page, other).find(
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
    const { volatile, comparison } = this.#likeness;
    const digest = volatile.digest(page.content);
    const names = this.#names.get(digest)?.size ?? 0;
    if (names >= MANY_NAMES || (names >= SOME_NAMES && comparison.ownWords(page) < PARAGRAPH_WORDS))
      return true;
    if (shareName(page.url, other.url) || shareNumber(page.url, other.url)) return false;
    const sibling = madeUpSibling(page.url);
    const answer = sibling === page.url ? undefined : await this.#pageAt(sibling);
    return hasContent(answer) && volatile.digest(answer.content) === digest;
  }
}
