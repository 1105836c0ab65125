/** Which of several duplicates is most likely the original. `audit` and `suggest` both ask here. */
import { decode } from "../../resolve/escapes.ts";
import { type Page, pathOf } from "../page/page.ts";
import { computed } from "../snapshot/computed.ts";
import { isInSitemap, linksTo, pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { pathAndQuery } from "../url/key.ts";
import { inNewestVersion } from "../url/versions.ts";
import { namedByOrigin } from "./changes.ts";
import { hasOtherContent } from "./comparison.ts";

/** Keeps the candidates that do best on this test. */
interface Sign {
  why: string;
  best(candidates: readonly Page[]): readonly Page[];
}

const SIDE_VIEW = /[/?&=](?:print(?:able|view)?|amp|mobile|embed)(?:$|[/.?&=])/i;

/** A print, AMP, mobile or embed view. */
export function isSideView({ url, isAmp }: Page): boolean {
  return isAmp || SIDE_VIEW.test(pathAndQuery(url));
}

/** The pages that the origin names as the canonical of another page, and whose content fits that. */
const namedByOthers = computed((snapshot) => {
  const named = new Set<Page>();
  for (const page of snapshot.pages.values()) {
    const canonical = page.before ? namedByOrigin(page) : page.canonical;
    const target = canonical === undefined ? undefined : pageAt(snapshot, canonical);
    if (target && target !== page && !named.has(target) && !hasOtherContent(snapshot, page, target))
      named.add(target);
  }
  return named;
});

/** Whether a folder, a file's ending or a parameter names the page's own language: `/pt-br/`, `.de.html`, `?lang=fr`. */
function namesItsLanguage({ url, lang }: Page): boolean {
  const language = lang?.trim().toLowerCase().split(/[-_]/)[0];
  const parts = pathAndQuery(url)
    .toLowerCase()
    .split(/[/.?=&]/);
  return parts.some((part) => /^([a-z]{2,3})(?:[-_][a-z]{2,4})?$/.exec(part)?.[1] === (language ?? ""));
}

function parameterCount({ url }: Page): number {
  return new URL(url).searchParams.size;
}

function highest(score: (page: Page) => number | boolean): Sign["best"] {
  return (candidates) => {
    const scores = candidates.map((page) => Number(score(page)));
    const top = scores.reduce((most, one) => Math.max(most, one));
    return candidates.filter((_, at) => scores[at] === top);
  };
}

/** Parameters are counted among the URLs of one path, since another path may need some to select the page. */
function withFewestParameters(candidates: readonly Page[]): readonly Page[] {
  const fewest = new Map<string, number>();
  for (const page of candidates)
    fewest.set(pathOf(page), Math.min(parameterCount(page), fewest.get(pathOf(page)) ?? Infinity));
  return candidates.filter((page) => parameterCount(page) === fewest.get(pathOf(page)));
}

/** The strongest sign first. Links come late, because menus link to duplicates too. */
function signsFor(snapshot: Snapshot, preferred: readonly string[]): Sign[] {
  return [
    ...preferred.map((prefix) => ({
      why: "--prefer names it",
      best: highest(({ url }) => decode(pathAndQuery(url)).startsWith(prefix)),
    })),
    { why: "it is not a print, AMP, mobile or embed view", best: highest((page) => !isSideView(page)) },
    { why: "another page names it as canonical", best: highest((page) => namedByOthers(snapshot).has(page)) },
    { why: "the sitemap lists it", best: highest(({ url }) => isInSitemap(snapshot, url)) },
    { why: "it is in the newest version", best: inNewestVersion },
    { why: "its lang fits its path", best: highest(namesItsLanguage) },
    { why: "it has the fewest parameters", best: withFewestParameters },
    { why: "it is the root", best: highest(({ url }) => pathAndQuery(url) === "/") },
    { why: "most links lead to it", best: highest(({ url }) => linksTo(snapshot, url).count) },
    { why: "it has the shortest URL", best: highest(({ url }) => -url.length) },
  ];
}

/**
 * `pages` is not empty. `preferred` holds the decoded prefixes of `--prefer`, the strongest first.
 * `why` holds the signs that set the original apart, and is empty if none did.
 */
export function likelyOriginal(
  snapshot: Snapshot,
  pages: readonly Page[],
  preferred: readonly string[] = [],
): { page: Page; why: string[] } {
  let candidates = pages;
  const why: string[] = [];
  for (const sign of signsFor(snapshot, preferred)) {
    const best = sign.best(candidates);
    if (best.length < candidates.length) why.push(sign.why);
    candidates = best;
  }
  return { page: candidates.reduce((first, page) => (page.url < first.url ? page : first)), why };
}
