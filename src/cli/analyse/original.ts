/** Which of several copies is most likely the original. */
import type { Crawl } from "../gather/crawl.ts";
import { type Page, pathOf } from "../page/page.ts";

interface Test {
  why: string;
  score(page: Page): number;
}

/** Whether a folder, a file's ending or a parameter names the page's own language: `/pt-br/`, `.de.html`, `?lang=fr`. */
function namesItsLanguage({ url, lang }: Page): boolean {
  const tag = lang?.trim().toLowerCase().replace("_", "-");
  if (!tag) return false;
  const { pathname, search } = new URL(url);
  const parts = (pathname + search)
    .toLowerCase()
    .replaceAll("_", "-")
    .split(/[/.?=&]/);
  const language = tag.split("-")[0];
  return parts.some((part) => /^[a-z]{2,3}(?:-[a-z]{2,4})?$/.test(part) && part.split("-")[0] === language);
}

function parametersOf({ url }: Page): number {
  return new URL(url).searchParams.size;
}

/** The strongest sign first. Links come late, because menus link to copies too. */
function testsFor(crawl: Crawl, pages: readonly Page[]): Test[] {
  const fewest = new Map<string, number>();
  for (const page of pages)
    fewest.set(pathOf(page), Math.min(parametersOf(page), fewest.get(pathOf(page)) ?? Infinity));
  return [
    {
      why: "the sitemap lists it",
      score: ({ url }) => Number(crawl.inSitemap.has(crawl.client.scope.key(url))),
    },
    { why: "its lang fits its path", score: (page) => Number(namesItsLanguage(page)) },
    {
      why: "it has the fewest parameters",
      score: (page) => Number(parametersOf(page) === fewest.get(pathOf(page))),
    },
    { why: "it is the root", score: (page) => Number(pathOf(page) === "/" && parametersOf(page) === 0) },
    { why: "most links lead to it", score: ({ url }) => crawl.inbound(url) },
    { why: "it has the shortest URL", score: ({ url }) => -url.length },
  ];
}

/** `why` holds the signs that set it apart. It is empty if none did. `pages` is not empty. */
export function likelyOriginal<Copy extends Page>(
  crawl: Crawl,
  pages: readonly Copy[],
): { page: Copy; why: string[] } {
  let left = pages;
  const why: string[] = [];
  for (const test of testsFor(crawl, pages)) {
    const scores = left.map(test.score);
    const best = scores.reduce((most, score) => Math.max(most, score));
    const winners = left.filter((_, at) => scores[at] === best);
    if (winners.length < left.length) why.push(test.why);
    left = winners;
  }
  return { page: left.reduce((first, page) => (page.url < first.url ? page : first)), why };
}
