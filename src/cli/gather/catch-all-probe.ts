/** Tells a real site of one page from a firewall that answers every URL with its own page. */
import { followRedirects } from "../fetch/redirects.ts";
import { hasContent, type Page } from "../page/page.ts";
import type { Crawl } from "./crawl.ts";

/** Paths at which a site has no page of its own. They are the same in every run, so an archive can answer. */
const PATHS = ["/robots.txt", "/edge-canonical-no-such-page"];

function hasOneTitle(pages: Iterable<Page>): boolean {
  const titles = [...pages].filter(({ redirect }) => !redirect).map(({ title, isHtml }) => isHtml && title);
  return new Set(titles).size === 1;
}

/** The pages that those paths give. Empty as soon as one gives none, or if the crawl has seen different pages. */
export async function probeCatchAll(crawl: Crawl): Promise<Page[]> {
  const { scope } = crawl.client;
  if (!crawl.mayAnswerAnyUrl || !hasOneTitle(crawl.pages.values())) return [];
  const pages: Page[] = [];
  for (const path of PATHS) {
    const { answer } = await followRedirects(scope, scope.given.origin + path, {
      get: async (url) => crawl.pageAt(url) ?? (await crawl.fetch(url))?.page,
      redirectOf: (page) => page?.redirect,
    });
    if (!answer?.isHtml) return [];
    // A firewall's page often has a request id or a time in it.
    if (hasContent(answer)) await crawl.noise.refetch(answer);
    pages.push(answer);
  }
  return pages;
}
