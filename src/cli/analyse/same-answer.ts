/** Finds the one answer that a site gives at many URLs, as a firewall does in place of the site's pages. */
import { decode } from "../../resolve/escapes.ts";
import { groupBy } from "../../resolve/maps.ts";
import { VOLATILE } from "../page/hash.ts";
import { type ContentPage, hasContent, type Page } from "../page/page.ts";
import { wordsOf } from "../page/words.ts";
import { isSeenWhole } from "../similarity/compared.ts";
import { computed } from "../snapshot/computed.ts";
import { afterRedirects, isInSitemap, linksTo, pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { nameOf } from "../url/page-name.ts";
import { languageFolderOf } from "../url/template.ts";
import { comparisonOf } from "./comparison.ts";
import { MIN_ALIKE } from "./outcome.ts";

/** A firewall's page is a few sentences long, and may quote the URL that was asked for. */
const NOTICE_WORDS = { least: 8, most: 150 };

/** The words of a short page, without those of its host, and of its path and query if it quotes them. */
function noticeOf(snapshot: Snapshot, { url, content }: ContentPage): string | undefined {
  if (content.words.length > NOTICE_WORDS.most) return undefined;
  const { origin, pathname, search } = new URL(url);
  const ignored = new Set([VOLATILE, ...wordsOf(origin)]);
  const kept = (words: Iterable<number>): number[] => [...words].filter((word) => !ignored.has(word));
  const blocks = comparisonOf(snapshot).volatile.mask(content);
  const words = blocks.flatMap((block) => kept(block.words));
  if (kept(wordsOf(decode(pathname))).every((word) => words.includes(word))) {
    // Each is left out only once, because the "to" of /how-to-brew may be in the page's own text as well.
    for (const word of wordsOf(decode(pathname + search)))
      if (words.includes(word)) words.splice(words.indexOf(word), 1);
  }
  return words.length >= NOTICE_WORDS.least ? words.sort().join() : undefined;
}

/**
 * Equal for pages that show the same. `undefined` for what is no page, or a shell that scripts have yet to fill.
 * A noindex shell counts as it is: a firewall's page is often one, and no finding would ask for `--render`.
 */
function appearanceOf(snapshot: Snapshot, page: Page): string | undefined {
  if (!page.isHtml || page.unread || !(isSeenWhole(page) || page.noindex)) return undefined;
  if (!hasContent(page)) return `${page.title}`;
  const { title, heading } = page.content;
  return `${title} ${heading} ${noticeOf(snapshot, page) ?? comparisonOf(snapshot).volatile.digest(page.content)}`;
}

/** Whether all show the same. A page may have the words of its path by chance, so the whole text is tried too. */
export function areOnePage(snapshot: Snapshot, pages: readonly Page[]): boolean {
  const appearances = new Set(pages.map((page) => appearanceOf(snapshot, page)));
  if (appearances.has(undefined)) return false;
  const { volatile } = comparisonOf(snapshot);
  const texts = new Set(pages.map(({ title, content }) => `${title} ${content && volatile.digest(content)}`));
  return appearances.size === 1 || texts.size === 1;
}

/** What a visitor to the URL sees in the end. A target that was not fetched is told by its host and path. */
function answerTo(snapshot: Snapshot, page: Page): string | undefined {
  const url = afterRedirects(snapshot, page.url);
  if (url === undefined) return undefined;
  const last = pageAt(snapshot, url);
  return (
    (last && appearanceOf(snapshot, last)) ?? (page.redirect && (last ? last.url : url.replace(/\?.*/s, "")))
  );
}

/**
 * How many pages the URLs seem to be, by the names that their paths give them. `/tea`, `/tea/`, `/shop/tea.html`
 * and `/tea?sort=up` are one, and so are `/de/` and `/fr/`: those are ordinary duplicates.
 */
function nameCount(pages: readonly Page[]): number {
  return new Set(pages.map(({ url }) => nameOf(new URL(url).origin + languageFolderOf(url).rest))).size;
}

/** Whether the URLs are aliases of a real page: all name that page as canonical, and the site leads to it. */
function areAliases(snapshot: Snapshot, group: readonly Page[]): boolean {
  const [original, ...others] = new Set(
    group.map(({ canonical }) => canonical && pageAt(snapshot, canonical)),
  );
  if (!original || others.length > 0 || !areOnePage(snapshot, [original, ...group])) return false;
  if (original === snapshot.start || original.noindex || original.offers === "login") return false;
  const urls = new Set(group.map(({ url }) => url));
  return (
    isInSitemap(snapshot, original.url) || linksTo(snapshot, original.url).from.some((url) => !urls.has(url))
  );
}

/** With few links, one shared answer may be chance. It counts only if a made-up path gives it too. */
function isAlsoAtMadeUpPath(snapshot: Snapshot, group: readonly Page[], answer: unknown): boolean {
  const { probes, start } = snapshot;
  if (!probes.madeUp || answer !== appearanceOf(snapshot, probes.madeUp)) return false;
  const isStart = start !== undefined && areOnePage(snapshot, [start, probes.madeUp]);
  return !isStart && (probes.madeUp.noindex || nameCount(group) > 1);
}

/** The pages that give one answer, if they are most of `pages`. */
export function mostWithOneAnswer(snapshot: Snapshot, pages: readonly Page[]): Page[] | undefined {
  const answers = groupBy(pages, (page) => answerTo(snapshot, page) ?? page);
  const groups = [...answers].map(([answer, group]) => ({ answer, group, size: nameCount(group) }));
  const total = groups.reduce((sum, { size }) => sum + size, 0);
  const most = groups.find(({ size }) => size > total / 2);
  if (!most || areAliases(snapshot, most.group)) return undefined;
  return most.size >= MIN_ALIKE || isAlsoAtMadeUpPath(snapshot, most.group, most.answer)
    ? most.group
    : undefined;
}

/**
 * The URLs of several pages that all give one noindex page. A firewall that steps in late in a crawl leaves most
 * links alone, and nothing else would show it, because a noindex page gets no findings.
 */
export const behindOneNoindexPage = computed((snapshot): ReadonlySet<Page> => {
  const noindex = [...snapshot.pages.values()].filter((page) => page.noindex && page.offers !== "login");
  const groups = groupBy(noindex, (page) => appearanceOf(snapshot, page) ?? page);
  return new Set([...groups.values()].filter((group) => nameCount(group) >= MIN_ALIKE).flat());
});
