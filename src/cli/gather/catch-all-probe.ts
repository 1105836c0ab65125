/** Tells a real site of very few pages from a firewall that answers every URL with its own page. */
import { followRedirects } from "../fetch/redirects.ts";
import { hasContent, type Page } from "../page/page.ts";
import type { Probes } from "../snapshot/snapshot.ts";
import type { Crawl } from "./crawl.ts";

/** It is the same in every run, so that an archive can answer. */
const MADE_UP_PATH = "/edge-canonical-no-such-page";

/** The first page is left out, because a firewall often lets that one through. */
function hasSeveralTitles({ pages, start }: Crawl): boolean {
  const others = [...pages.values()].filter((page) => page !== start && !page.redirect);
  return new Set(others.map(({ title, isHtml }) => isHtml && title)).size > 1;
}

async function htmlAt(crawl: Crawl, path: string): Promise<Page | undefined> {
  const { scope } = crawl.client;
  const { answer } = await followRedirects(scope, scope.given.origin + path, {
    get: async (url) => crawl.pageAt(url) ?? (await crawl.fetch(url))?.page,
    redirectOf: (page) => page?.redirect,
  });
  if (!answer?.isHtml) return undefined;
  // A firewall's page often has a request id or a time in it.
  if (hasContent(answer)) await crawl.noise.refetch(answer);
  return answer;
}

export async function probeCatchAll(crawl: Crawl): Promise<Pick<Probes, "madeUp" | "atRobots">> {
  if (!crawl.mayAnswerAnyUrl || hasSeveralTitles(crawl)) return {};
  const madeUp = await htmlAt(crawl, MADE_UP_PATH);
  return { madeUp, atRobots: madeUp && (await htmlAt(crawl, "/robots.txt")) };
}
