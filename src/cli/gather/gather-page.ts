/** Makes the snapshot for `inspect`: one page and its canonical, with as few further requests as that takes. */
import type { Config } from "../../settings/config.ts";
import type { HttpClient } from "../fetch/client.ts";
import { NotFetched, type Skip, skipOf } from "../fetch/skip.ts";
import {
  type ContentPage,
  emptyPage,
  hasContent,
  type Page,
  type PageWithLinks,
  pathOf,
} from "../page/page.ts";
import { Comparison } from "../similarity/compare.ts";
import { pointsAway } from "../snapshot/lookup.ts";
import { NO_PROBES, type Probes, type Snapshot, snapshotOf } from "../snapshot/snapshot.ts";
import { blockedAmong } from "./blocked.ts";
import type { Loader } from "./crawl.ts";
import { NoiseProbe } from "./noise-probe.ts";
import { probeWorker } from "./worker-probe.ts";

/** This many other pages show which text is the site's menu and footer. */
const BOILERPLATE_PAGES = 4;

async function fetchTarget(client: HttpClient, load: Loader, canonical: string): Promise<Page | Skip> {
  const url = client.scope.local(canonical);
  if (!url) return skipOf(canonical, "other-host");
  // A robots.txt that cannot be read says nothing about the canonical.
  await client.readRobots(true).catch(() => undefined);
  try {
    return (await load(url)).page;
  } catch (error) {
    return error instanceof NotFetched
      ? error.skip
      : { ...emptyPage(url, 0), error: (error as Error).message };
  }
}

/** Two pages that seem to differ get a closer look, so that a token or a menu does not make an error. */
async function probeDifference(
  client: HttpClient,
  load: Loader,
  [page, target]: readonly [ContentPage, ContentPage],
  links: readonly string[],
): Promise<Probes> {
  const tryLoad = (url: string): Promise<PageWithLinks | undefined> => load(url).catch(() => undefined);
  const noise = new NoiseProbe(tryLoad);
  if (!new Comparison([page, target], noise.volatile).differs(page, target)) return NO_PROBES;
  await noise.refetch(page);

  const { scope } = client;
  const ownPaths = [page, target].map(pathOf);
  const linked = new Set([...links, `${scope.given.origin}/`].flatMap((url) => scope.local(url) ?? []));
  const others = [...linked].filter(
    (url) => !url.includes("?") && !ownPaths.includes(pathOf({ url })) && !client.refusal(url),
  );
  const boilerplate: Page[] = [];
  for (const url of others.slice(0, BOILERPLATE_PAGES)) {
    const read = await tryLoad(url);
    if (read) boilerplate.push(read.page);
  }
  return { ...NO_PROBES, refetched: noise.refetched, boilerplate };
}

export async function gatherPage(
  client: HttpClient,
  load: Loader,
  { page, found }: PageWithLinks,
  config: Config | undefined,
): Promise<Snapshot> {
  const { scope } = client;
  const canonical = page.noindex ? undefined : pointsAway(page, scope);
  const fetched = canonical === undefined ? undefined : await fetchTarget(client, load, canonical);
  const [target, skip] = fetched && "status" in fetched ? [fetched, undefined] : [undefined, fetched];
  const canCompare = hasContent(page) && hasContent(target);
  return {
    ...snapshotOf(scope, target ? [page, target] : [page]),
    config,
    start: page,
    rendered: page.sent !== undefined,
    blocked: blockedAmong(client, [page]),
    skipped: new Map(skip && [[scope.key(skip.url), skip]]),
    probes: canCompare ? await probeDifference(client, load, [page, target], found) : NO_PROBES,
    worker: await probeWorker(client, [page]),
  };
}
