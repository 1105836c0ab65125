/** What came of fetching each URL. */
import type { Page } from "../page/page.ts";
import { isSeenWhole } from "../similarity/compared.ts";
import { computed } from "../snapshot/computed.ts";
import { afterRedirects } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { isLoginUrl, leadsToLogin } from "../url/login-url.ts";

export type Outcome =
  /** A page, or a document with a canonical, that every check saw. */
  | "judged"
  /** A page whose head was checked, but whose content was not seen whole. */
  | "partlyJudged"
  | "noindex"
  | "redirects"
  /** Not HTML, and without a canonical. */
  | "files"
  /** 404, and other answers that say that there is no such page. */
  | "notFound"
  /** No answer, a refusal, a server error or a dead end: there may be a page, and it was not seen. */
  | "failed";

const REFUSALS = [401, 403, 407, 408, 429];
const NO_SUCH_PAGE = [404, 410];
/** The same answer at this many URLs is unlikely to be chance. */
export const MIN_ALIKE = 3;

/** Firewalls also answer 400, 406, 418 or a code of their own. A site may have a stray link that gives one too. */
export function isRejected({ status }: Page): boolean {
  return status >= 400 && status < 500 && !REFUSALS.includes(status) && !NO_SUCH_PAGE.includes(status);
}

/** The outcome, judged from this page alone. */
export function outcomeOf(page: Page): Outcome {
  const { status } = page;
  if (page.challenge) return "failed";
  if (page.redirect) return "redirects";
  if (NO_SUCH_PAGE.includes(status) || isRejected(page)) return "notFound";
  if (status === 204) return "files";
  if (status !== 200 || (page.unread && !page.isHtml)) return "failed";
  if (page.noindex) return "noindex";
  if (!page.isHtml) return page.links.length > 0 ? "judged" : "files";
  return page.unread || !isSeenWhole(page) ? "partlyJudged" : "judged";
}

/** Why a redirect keeps a page from being seen, instead of leading to it. */
export function deadEndOf(snapshot: Snapshot, page: Page): string | undefined {
  if (!page.redirect) return undefined;
  // A form that has only moved, as from `/login` to `/login/`, hides no page.
  if (snapshot.login && leadsToLogin(page.redirect) && !isLoginUrl(page.url))
    return "it redirects to a login, although --header sent one";
  return afterRedirects(snapshot, page.url) ? undefined : "it redirects in a loop";
}

const hasFirewall = computed(({ pages }) => [...pages.values()].filter(isRejected).length >= MIN_ALIKE);

/** The outcome, judged with the site's other pages too. */
export function outcomeIn(snapshot: Snapshot, page: Page): Outcome {
  const isTurnedAway = isRejected(page) && hasFirewall(snapshot);
  return isTurnedAway || deadEndOf(snapshot, page) ? "failed" : outcomeOf(page);
}
