/** Finds the one answer that a site gives at many URLs, as a firewall does in place of the site's pages. */
import { decode } from "../../resolve/escapes.ts";
import { groupBy } from "../../resolve/maps.ts";
import { hashWord, VOLATILE } from "../page/hash.ts";
import { type ContentPage, hasContent, type Page } from "../page/page.ts";
import { isSeenWhole } from "../similarity/compared.ts";
import { finalUrl, pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { nameOf } from "../url/page-name.ts";
import { comparisonOf } from "./comparison.ts";
import { MIN_ALIKE } from "./outcome.ts";

/** A firewall's page is a few sentences long, and may quote the URL that was asked for. */
const NOTICE_WORDS = { least: 8, most: 150 };

/** The words of a short page, without those of its own URL. */
function noticeOf(snapshot: Snapshot, { url, content }: ContentPage): string | undefined {
  if (content.words.length > NOTICE_WORDS.most) return undefined;
  const inUrl =
    decode(url)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const ignored = new Set([VOLATILE, ...inUrl.map(hashWord)]);
  const blocks = comparisonOf(snapshot).volatile.mask(content);
  const words = blocks.flatMap((block) => [...block.words]).filter((word) => !ignored.has(word));
  return words.length >= NOTICE_WORDS.least ? words.join() : undefined;
}

/** Equal for pages that show the same. `undefined` for what is no page, or a shell that scripts have yet to fill. */
export function appearanceOf(snapshot: Snapshot, page: Page): string | undefined {
  if (!page.isHtml || page.unread || !isSeenWhole(page)) return undefined;
  if (!hasContent(page)) return `${page.title}`;
  const { title, heading } = page.content;
  return `${title} ${heading} ${noticeOf(snapshot, page) ?? comparisonOf(snapshot).volatile.digest(page.content)}`;
}

/** What a visitor to the URL sees in the end. A target that was not fetched is told by its host and path. */
function answerTo(snapshot: Snapshot, page: Page): string | undefined {
  const url = finalUrl(snapshot, page.url, ({ redirect }) => redirect);
  if (url === undefined) return undefined;
  const last = pageAt(snapshot, url);
  return (
    (last && appearanceOf(snapshot, last)) ?? (page.redirect && (last ? last.url : url.replace(/\?.*/s, "")))
  );
}

/**
 * The pages that give one answer, if they are most of `pages`. URLs count by the name that their path gives the
 * page, so `/tea`, `/tea/`, `/shop/tea.html` and `/tea?sort=up` are one: those are ordinary duplicates.
 */
export function mostWithOneAnswer(snapshot: Snapshot, pages: readonly Page[]): Page[] | undefined {
  const names = (some: readonly Page[]): number => new Set(some.map(({ url }) => nameOf(url))).size;
  const answers = groupBy(pages, (page) => answerTo(snapshot, page) ?? page);
  const groups = [...answers.values()].map((group) => ({ group, size: names(group) }));
  const total = groups.reduce((sum, { size }) => sum + size, 0);
  return groups.find(({ size }) => size >= MIN_ALIKE && size > total / 2)?.group;
}
