/** Notices that a login has stopped working, by fetching a few pages again that worked before. */

import type { Page, Read } from "../page/page.ts";
import { templateOf } from "../url/template.ts";

const MAX_KINDS = 8;
/** The pages that came just before the first that asked for a login. */
const MAX_RECENT = 4;
const ADVICE =
  "so pages behind it may be missing. Log in again, and leave out with --skip any link that ends a session.";

const LOGS_IN = /(?<![a-z])(?:user)?(?:log|sign)[-_]?(?:in|on)(?![a-z])/i;
const OF_ACCOUNT = /(?<![a-z])(?:o?auth(?!ors?\b)|sso\b|session|password|account)/i;

/** A URL without its host, whose name says nothing of the page. */
function targetOf(url: string): string {
  return url.replace(/^.*?\/\/[^/]*/, "");
}

function isRefused({ status }: Page): boolean {
  return status === 401 || status === 403;
}

/** A form that has only moved, as from `/login` to `/login/`, hides no page. */
export function redirectsToLogin({ url, redirect = "" }: Page): boolean {
  return LOGS_IN.test(redirect) && !LOGS_IN.test(targetOf(url));
}

function asksForLogin(page: Page): boolean {
  return isRefused(page) || page.offers === "login" || LOGS_IN.test(page.redirect ?? "");
}

/** What shows that a page is not the one that a member saw. */
function lossBetween(first: Page, again: Page): string | undefined {
  // Many sites tell a stranger that a private page does not exist.
  if (isRefused(again) || again.status === 404) return `then answered ${again.status}`;
  if (again.redirect) return `then redirected to ${again.redirect}`;
  if (!again.isHtml || again.unread || again.partlyRendered || again.offers === first.offers)
    return undefined;
  if (again.offers === "login") return "then asked for a password";
  return first.offers === "logout" ? "then lost its link to log out" : undefined;
}

export class LoginWatch {
  /** A sentence for the user. */
  lost: string | undefined;
  /** The first page that offered to log out. */
  #member: Page | undefined;
  /** The first page that asked for a login. */
  #closed: Page | undefined;
  /** The first page that linked to a place to log in. */
  #inviting: Page | undefined;
  readonly #firstOfKind = new Map<string, Page>();
  #recent: Page[] = [];

  /** A sentence for the user, where nothing shows that the login ever worked. */
  get doubt(): string | undefined {
    const page = this.#closed ?? this.#inviting;
    if (this.lost || this.#member || !page) return undefined;
    return `${page.url} ${this.#closed ? "asks for a login" : "offers to log in"}, and no page offers to log out. If --header holds a login, check that it has not expired.`;
  }

  /** A start that leads to a form shows a login that was dead from the first. */
  seeStart(given: string, { url, offers }: Page): void {
    if (url !== given && offers === "login" && [LOGS_IN, OF_ACCOUNT].some((name) => name.test(targetOf(url))))
      this.lost = `The login does not work: ${given} leads to ${url}, which asks for a password. Log in again, and send the new login with --header.`;
  }

  see({ page, found, nofollow }: Read): void {
    if (!this.#inviting && [...found, ...nofollow].some((url) => LOGS_IN.test(targetOf(url))))
      this.#inviting = page;
    if (asksForLogin(page)) this.#closed ??= page;
    if (!page.isHtml || page.redirect) return;
    if (page.offers === "logout") this.#member ??= page;
    if (!this.#closed) this.#recent = [...this.#recent, page].slice(-MAX_RECENT);
    if (this.#firstOfKind.size < MAX_KINDS && !this.#firstOfKind.has(templateOf(page.url)))
      this.#firstOfKind.set(templateOf(page.url), page);
  }

  async check(fetch: (url: string) => Promise<Read | undefined>): Promise<void> {
    const witnesses = [this.#member ?? [], ...this.#firstOfKind.values(), this.#closed ? this.#recent : []];
    for (const first of new Set(witnesses.flat())) {
      if (this.lost) return;
      const again = await fetch(first.url);
      const loss = again && lossBetween(first, again.page);
      if (loss)
        this.lost = `The login stopped working (${first.url} worked at first, and ${loss}), ${ADVICE}`;
    }
  }
}
