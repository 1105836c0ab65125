/** Judges one page, with as few further requests as that takes. */
import type { Config } from "../../settings/config.ts";
import type { Finding } from "../checks/finding.ts";
import { byCode } from "../checks/registry.ts";
import type { HttpClient } from "../fetch/client.ts";
import { NotFetched } from "../fetch/skip.ts";
import type { Loader } from "../gather/crawl.ts";
import { type ContentPage, emptyPage, hasContent, type Page, type Read } from "../page/page.ts";
import { Comparison } from "../similarity/compare.ts";
import { VolatileWords } from "../similarity/volatile.ts";
import { checkHreflang, listedLanguages } from "./hreflang-checks.ts";
import { checkPage } from "./page-checks.ts";
import { withRoutes } from "./route-fix.ts";
import { checkUnrendered } from "./script-checks.ts";
import { findWorker, type Setup, showsWorker } from "./setup.ts";
import { checkTarget, pointsAway, type Seen, saysSomethingElse } from "./target-checks.ts";
import { checkTracked, keptTracker } from "./tracking-check.ts";

export interface Inspection {
  page: Page;
  /** The page that its canonical names, if that is another one and was fetched. */
  target: Page | undefined;
  /** Why that page was not fetched or not compared. */
  unchecked: string | undefined;
  findings: Finding[];
}

/** This many other pages show what is the site's menu and footer, and so no part of what a page says. */
const FRAME_PAGES = 4;

async function fetchTarget(client: HttpClient, load: Loader, canonical: string): Promise<Page | string> {
  const url = client.scope.local(canonical);
  if (!url) return "it is on another host";
  // A robots.txt that cannot be read says nothing of the canonical.
  await client.readRobots(true).catch(() => undefined);
  try {
    return (await load(url)).page;
  } catch (error) {
    const { message } = error as Error;
    return error instanceof NotFetched ? message : { ...emptyPage(url, 0), error: message };
  }
}

/** Two pages that seem to differ get a closer look: a token or a small variant must not make an error. */
async function compare(
  client: HttpClient,
  load: Loader,
  { page, found }: Read,
  target: Page | undefined,
): Promise<Comparison<ContentPage>> {
  const pair = [page, target].filter(hasContent);
  const volatile = new VolatileWords();
  const first = new Comparison(pair, volatile);
  if (!target || !saysSomethingElse(first, page, target)) return first;
  const { scope } = client;
  const tryLoad = (url: string): Promise<Page | undefined> =>
    load(url).then(
      (read) => read.page,
      () => undefined,
    );
  const again = await tryLoad(page.url);
  if (page.content && again?.content) volatile.learn(page.content, again.content);
  const paths = new Set([page, target].map(({ url }) => new URL(url).pathname));
  const linked = [...new Set([...found, `${scope.given.origin}/`].flatMap((url) => scope.local(url) ?? []))];
  const others = linked.filter(
    (url) => !url.includes("?") && !paths.has(new URL(url).pathname) && !client.refusal(url),
  );
  const frames: (Page | undefined)[] = [];
  for (const url of others.slice(0, FRAME_PAGES)) frames.push(await tryLoad(url));
  return new Comparison([...pair, ...frames.filter(hasContent)], volatile);
}

export async function inspectPage(
  client: HttpClient,
  load: Loader,
  read: Read,
  config: Config | undefined,
): Promise<Inspection> {
  const { page } = read;
  const { scope } = client;
  const named = page.noindex ? undefined : pointsAway(page, scope);
  const fetched = named === undefined ? undefined : await fetchTarget(client, load, named);
  const target = typeof fetched === "object" ? fetched : undefined;
  const pages = target ? [page, target] : [page];
  const seen: Seen = { client, pageAt: (url) => pages.find((one) => scope.key(one.url) === scope.key(url)) };
  const comparison = await compare(client, load, read, target);
  const check = (setup: Setup): Finding[] => [
    ...checkPage(page, setup),
    ...checkUnrendered([page], setup),
    ...keptTracker(page).map((tracked) => checkTracked(tracked, setup)),
    ...(page.noindex
      ? []
      : [
          ...checkTarget(seen, comparison, page, setup),
          ...checkHreflang(seen, page, listedLanguages(pages, scope), setup),
        ]),
  ];
  const setup: Setup = { scope, config, worker: showsWorker(page) ? "deployed" : "none" };
  // Only a fault needs to know whose canonical it is.
  if (page.canonical && check(setup).length > 0) setup.worker = await findWorker(client, page);
  const findings = withRoutes(check(setup), pages, setup);
  return {
    page,
    target,
    unchecked: typeof fetched === "string" ? fetched : undefined,
    findings: byCode(findings).flatMap(([, list]) => list),
  };
}
