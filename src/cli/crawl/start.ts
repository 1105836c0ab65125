/** Finds a crawl's first page, behind any redirects. Without one there is nothing to report on. */
import { CannotRun } from "../io/cannot-run.ts";
import { describeStatus } from "./answer.ts";
import type { Guest } from "./guest.ts";
import type { Page, Read } from "./page.ts";
import { hasLogin } from "./request-headers.ts";

const MAX_HOPS = 10;

function cannotFetch(guest: Guest, { url, status, error, explanation }: Page): CannotRun {
  const forLogin = hasLogin(guest.headers)
    ? "The login that was sent is refused: renew it."
    : "Send a login with --header.";
  const hint = status === 401 || status === 403 ? forLogin : "Give the URL of a page that works.";
  const why = error ?? `it ${describeStatus(status, explanation)}`;
  return new CannotRun(`Cannot fetch ${url}: ${why}${explanation ? "" : `. ${hint}`}`);
}

/** The redirects on the way, and last the page. Empty if the crawl was stopped. */
export async function reachStart(
  guest: Guest,
  fetch: (url: string) => Promise<Read | undefined>,
): Promise<Read[]> {
  const { scope, signal } = guest;
  const reads: Read[] = [];
  for (let url = scope.start; ; ) {
    const read = await fetch(url);
    if (signal.aborted) return [];
    if (!read) {
      const refusal = guest.refusal(url);
      const hint = refusal?.code === "robots" ? " On a staging site of your own, use --ignore-robots." : "";
      throw new CannotRun(
        `Cannot fetch ${url}: ${refusal?.why ?? "the server keeps asking to come back later"}.${hint}`,
      );
    }
    reads.push(read);
    const { status, redirect } = read.page;
    if (!redirect) {
      if (status === 200) return reads;
      throw cannotFetch(guest, read.page);
    }
    const next = scope.local(redirect);
    if (!next || reads.length > MAX_HOPS || reads.some(({ page }) => scope.key(page.url) === scope.key(next)))
      throw new CannotRun(
        `${url} redirects to ${redirect}, which is not followed. Give the URL that serves the site.`,
      );
    url = next;
  }
}
