/** Makes a snapshot of a crawl that has run. Every request that a check depends on is made here or before. */
import type { Config } from "../../settings/config.ts";
import { NO_PROBES, type Snapshot, snapshotOf } from "../snapshot/snapshot.ts";
import { blockedAmong } from "./blocked.ts";
import { probeCatchAll } from "./catch-all-probe.ts";
import type { Crawl } from "./crawl.ts";
import { probeTrackers } from "./tracker-probe.ts";
import { probeWorker } from "./worker-probe.ts";

/**
 * Probes count towards `--max-pages`. A large crawl that has used it all up would lose their checks, so it may
 * go past the limit by a share too small to matter to a server: 40 requests at the default of 20,000.
 */
const PROBE_SHARE_PAST_LIMIT = 0.002;

function roomForProbes({ options: { maxPages }, pages }: Crawl): number {
  return Math.max(maxPages - pages.size, Math.floor(maxPages * PROBE_SHARE_PAST_LIMIT));
}

/** What any further request may change. */
function stateOf({
  stopped,
  notes,
  client,
}: Crawl): Pick<Snapshot, "stopped" | "waitRefused" | "notes" | "archive"> {
  return { stopped, waitRefused: client.waitRefused, notes, archive: client.archive?.use };
}

/** What `audit` and `suggest` both need: enough to compare pages, and to tell whether the site was seen. */
export async function gatherSite(crawl: Crawl): Promise<Snapshot> {
  const { client, options, noise, sitemaps } = crawl;
  const { scope } = client;
  await noise.refetchLookalikes(crawl.pages, scope, roomForProbes(crawl));
  const catchAll = await probeCatchAll(crawl);
  return {
    ...snapshotOf(scope, crawl.pages.values()),
    rendered: options.render === true,
    inbound: crawl.inbound,
    sitemaps,
    blocked: blockedAmong(client, crawl.pages.values(), sitemaps.listed),
    skipped: new Map(crawl.skipped),
    listed: new Set(options.urlLists?.urls.map((url) => scope.key(url))),
    listedOnly: options.urlsOnly === true,
    start: crawl.start,
    login: client.hasLogin ? { lost: crawl.loginLost } : undefined,
    probes: { ...NO_PROBES, refetched: [...noise.refetched], ...catchAll },
    ...stateOf(crawl),
  };
}

/** The same, with the probes that only the audit's checks need. */
export async function gatherForAudit(
  crawl: Crawl,
  config: Config | undefined,
  isPreview: boolean,
): Promise<Snapshot> {
  const snapshot = await gatherSite(crawl);
  const probes = { ...snapshot.probes, ...(await probeTrackers(crawl, roomForProbes(crawl))) };
  const pages = [...snapshot.pages.values(), ...probes.tracked.map(({ withTracker }) => withTracker)];
  const worker = isPreview ? "preview" : await probeWorker(crawl.client, pages);
  return { ...snapshot, config, worker, probes, ...stateOf(crawl) };
}
