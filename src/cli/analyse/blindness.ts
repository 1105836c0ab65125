/** Whether a crawl saw the site at all. Each cause is told by what the answers have in common, never by their wording. */
import { count } from "../io/output.ts";
import type { Page } from "../page/page.ts";
import { isSeenWhole } from "../similarity/compared.ts";
import { computed } from "../snapshot/computed.ts";
import { afterRedirects, linksTo, pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { CHALLENGE_ADVICE } from "./challenge.ts";
import { nofollowNote } from "./nofollow.ts";
import { isRejected, type Outcome, outcomeIn } from "./outcome.ts";
import { areOnePage, mostWithOneAnswer } from "./same-answer.ts";

/** Sentences for the user, if the cause applies. */
type Cause = (snapshot: Snapshot) => string | undefined;

const LET_THROUGH =
  "allow your IP address in the firewall. Or crawl the origin's own address, and name the public site with --site.";

function pagesWith(snapshot: Snapshot, ...outcomes: Outcome[]): Page[] {
  return [...snapshot.pages.values()].filter((page) => outcomes.includes(outcomeIn(snapshot, page)));
}

function seenPages(snapshot: Snapshot): Page[] {
  return pagesWith(snapshot, "judged", "partlyJudged");
}

/** The URLs at which the site says it has pages. A user's list of old URLs counts only if nothing else was tried. */
function promisedPages({ pages, inbound, sitemaps, listed, listedOnly, start }: Snapshot): Page[] {
  const isPromised = (key: string): boolean =>
    listedOnly ? listed.has(key) : inbound.has(key) || sitemaps.listed.has(key);
  return [...pages].flatMap(([key, page]) => (page !== start && isPromised(key) ? page : []));
}

const mostFailed: Cause = (snapshot) => {
  const failed = pagesWith(snapshot, "failed");
  if (failed.length <= seenPages(snapshot).length) return undefined;
  const challenged = failed.filter(({ challenge }) => challenge);
  if (challenged.length > failed.length / 2)
    return `Cloudflare answered most URLs with a bot challenge (cf-mitigated), such as ${challenged[0]?.url}. ${CHALLENGE_ADVICE}`;
  const { url, status, error } = failed[0] as Page;
  return `Most URLs failed or were refused, such as ${url} (${error ?? status}), so most of the site was not seen. Check the server and its firewall, lower --concurrency, or send a working login with --header.`;
};

const mostTurnedAway: Cause = (snapshot) => {
  const promised = promisedPages(snapshot);
  const refused = promised.filter(isRejected);
  if (refused.length <= promised.length / 2) return undefined;
  const { url, status } = refused[0] as Page;
  return `Most links answer ${status}, such as ${url}, so the site was not seen. If a firewall is refusing the crawler, ${LET_THROUGH}`;
};

/** A sitemap or a user's list often holds old URLs. Nothing links to them, and they redirect to a real page. */
function isOldUrl(snapshot: Snapshot, { url, redirect }: Page): boolean {
  if (!redirect || linksTo(snapshot, url).count > 0) return false;
  const target = pageAt(snapshot, afterRedirects(snapshot, url) ?? url);
  if (!target || target.noindex || target.offers === "login") return false;
  return target === snapshot.start || linksTo(snapshot, target.url).count > 0;
}

const mostGiveOnePage: Cause = (snapshot) => {
  const current = promisedPages(snapshot).filter((page) => !isOldUrl(snapshot, page));
  const alike = mostWithOneAnswer(snapshot, current);
  const example = alike?.find(({ redirect }) => redirect) ?? alike?.[0];
  if (!alike || !example) return undefined;
  const target = afterRedirects(snapshot, example.url);
  const answer = example.redirect
    ? `redirect to one page, ${target}`
    : `give one and the same page${example.title ? `, titled ${JSON.stringify(example.title)}` : ""}`;
  return `Most links ${answer} (${count(alike.length, "URL")}, such as ${example.url}), so the site was not seen. If that is a login page, send a login with --header. If it is a firewall's check page, ${LET_THROUGH}`;
};

const catchAllPage: Cause = (snapshot) => {
  const { pages, probes, start } = snapshot;
  const { madeUp, atRobots } = probes;
  if (!madeUp || !atRobots || !isSeenWhole(madeUp)) return undefined;
  const answers = [...pages.values(), madeUp, atRobots].filter(({ redirect }) => !redirect);
  if (!areOnePage(snapshot, answers)) return undefined;
  return `Every URL gives the same page as ${start?.url}, even /robots.txt and a made-up path, so the site was not seen. If that is a maintenance page, try again later. If it is a firewall's check page, ${LET_THROUGH}`;
};

const stuckOnNofollow: Cause = (snapshot) => {
  const { start, pages, scope } = snapshot;
  if (!start) return undefined;
  const own = new Set([start.url, start.canonical ?? start.url].map((url) => scope.key(url)));
  const hasOthers = [...pages].some(([key, page]) => !own.has(key) && page.isHtml && !page.redirect);
  return hasOthers ? undefined : nofollowNote(snapshot);
};

const nothingChecked: Cause = (snapshot) => {
  if (seenPages(snapshot).length > 0) return undefined;
  return pagesWith(snapshot, "noindex").length > 0
    ? "Every page is noindex, so none was checked. On a staging copy, turn noindex off for this run."
    : "No page was checked. Give the URL of an HTML page, and allow enough --max-time to fetch it.";
};

/** Where several causes apply, the first is reported, because it is the most specific. */
const CAUSES: Cause[] = [
  ({ waitRefused }) => waitRefused,
  ({ login }) => login?.lost,
  catchAllPage,
  mostTurnedAway,
  mostFailed,
  mostGiveOnePage,
  stuckOnNofollow,
  nothingChecked,
];

/** Why the crawl did not see the site, with what to do. `undefined` if it did. */
export const whyBlind = computed((snapshot): string | undefined => {
  for (const cause of CAUSES) {
    const why = cause(snapshot);
    if (why) return why;
  }
  return undefined;
});
