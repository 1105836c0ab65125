/** Notices that a login has stopped working, by fetching a few pages again that worked before. */

import type { Page, PageWithLinks } from "../page/page.ts";
import { isAccountUrl, isLoginUrl, leadsToLogin } from "../url/login-url.ts";
import { templateOf } from "../url/template.ts";

/** Which pages need the login is not known, so one is tried for each of the first few URL templates. */
const MAX_TEMPLATES = 8;
/** The pages that came just before the first that asked for a login. */
const MAX_RECENT = 4;
const ADVICE =
  "so pages behind it may be missing. Log in again, and leave out with --skip any link that ends a session.";

function isRefused({ status }: Page): boolean {
  return status === 401 || status === 403;
}

function asksForLogin(page: Page): boolean {
  return isRefused(page) || page.offers === "login" || leadsToLogin(page.redirect);
}

/** How a page differs from the one that was seen while logged in. */
function lossBetween(first: Page, again: Page): string | undefined {
  // Many sites answer 404 for a private page if the visitor is not logged in.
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
  readonly #firstOfTemplate = new Map<string, Page>();
  #recent: Page[] = [];

  /** A sentence for the user, where nothing shows that the login ever worked. */
  get doubt(): string | undefined {
    const page = this.#closed ?? this.#inviting;
    if (this.lost || this.#member || !page) return undefined;
    return `${page.url} ${this.#closed ? "asks for a login" : "offers to log in"}, and no page offers to log out. If --header holds a login, check that it has not expired.`;
  }

  /** If the start URL leads to a login form, the login never worked. */
  seeStart(given: string, { url, offers }: Page): void {
    if (url !== given && offers === "login" && isAccountUrl(url))
      this.lost = `The login does not work: ${given} leads to ${url}, which asks for a password. Log in again, and send the new login with --header.`;
  }

  see({ page, found, nofollow }: PageWithLinks): void {
    if (!this.#inviting && [...found, ...nofollow].some(isLoginUrl)) this.#inviting = page;
    if (asksForLogin(page)) this.#closed ??= page;
    if (!page.isHtml || page.redirect) return;
    if (page.offers === "logout") this.#member ??= page;
    if (!this.#closed) this.#recent = [...this.#recent, page].slice(-MAX_RECENT);
    if (this.#firstOfTemplate.size < MAX_TEMPLATES && !this.#firstOfTemplate.has(templateOf(page.url)))
      this.#firstOfTemplate.set(templateOf(page.url), page);
  }

  async check(fetch: (url: string) => Promise<PageWithLinks | undefined>): Promise<void> {
    const probePages = [
      this.#member ?? [],
      ...this.#firstOfTemplate.values(),
      this.#closed ? this.#recent : [],
    ];
    for (const first of new Set(probePages.flat())) {
      if (this.lost) return;
      const again = await fetch(first.url);
      const loss = again && lossBetween(first, again.page);
      if (loss)
        this.lost = `The login stopped working (${first.url} worked at first, and ${loss}), ${ADVICE}`;
    }
  }
}
