/** Notices that a login has stopped working, by fetching a few of the first pages again. */
import { kindOf } from "./kind.ts";
import type { Page, Read } from "./page.ts";

const MAX_WITNESSES = 8;
const ADVICE =
  "so pages behind it may be missing. Log in again, and leave out with --skip any link that ends a session.";

/** What shows that a page is no longer the one that a member saw. */
function lossBetween(first: Page, again: Page): string | undefined {
  if (again.status === 401 || again.status === 403) return `then answered ${again.status}`;
  if (again.redirect) return `then redirected to ${again.redirect}`;
  if (!again.isHtml || again.unread || again.offers === first.offers) return undefined;
  if (again.offers === "login") return "then asked for a password";
  return first.offers === "logout" ? "then lost its link to log out" : undefined;
}

export class LoginWatch {
  /** A sentence for the user. */
  lost: string | undefined;
  /** The first page of each kind. Those that offer to log out are a kind of their own. */
  readonly #witnesses = new Map<string, Page>();

  /** A start that leads to a form shows a login that was dead from the first. */
  seeStart(given: string, { url, offers }: Page): void {
    if (url !== given && offers === "login")
      this.lost = `The login does not work: ${given} leads to ${url}, which asks for a password. Log in again, and send the new login with --header.`;
  }

  see(page: Page): void {
    if (!page.isHtml || page.redirect) return;
    const showsLogin = page.offers === "logout";
    if (!showsLogin && this.#witnesses.size >= MAX_WITNESSES) return;
    const kind = showsLogin ? "logged in" : kindOf(page.url);
    if (!this.#witnesses.has(kind)) this.#witnesses.set(kind, page);
  }

  async check(fetch: (url: string) => Promise<Read | undefined>): Promise<void> {
    for (const first of [...this.#witnesses.values()]) {
      if (this.lost) return;
      const again = await fetch(first.url);
      const loss = again && lossBetween(first, again.page);
      if (loss)
        this.lost = `The login stopped working (${first.url} worked at first, and ${loss}), ${ADVICE}`;
    }
  }
}
