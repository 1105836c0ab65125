/** Finds a crawl's first page, behind any redirects. Without one there is nothing to report on. */

import type { HttpClient } from "../fetch/client.ts";
import { describeStatus } from "../fetch/response.ts";
import { CannotRun } from "../io/cannot-run.ts";
import type { Page, Read } from "../page/page.ts";

const MAX_HOPS = 10;

function cannotFetch(client: HttpClient, { url, status, error, explanation }: Page): CannotRun {
  const forLogin = client.hasLogin
    ? "The login that was sent is refused: renew it."
    : "Send a login with --header.";
  const hint = status === 401 || status === 403 ? forLogin : "Give the URL of a page that works.";
  const why = error ?? `it ${describeStatus(status, explanation)}`;
  return new CannotRun(`Cannot fetch ${url}: ${why}${explanation ? "" : `. ${hint}`}`);
}

/** The redirects on the way, and last the page. Empty if the crawl was stopped. */
export async function reachStart(
  client: HttpClient,
  fetch: (url: string) => Promise<Read | undefined>,
): Promise<Read[]> {
  const { scope, signal } = client;
  const reads = new Map<string, Read>();
  for (let url = scope.start, hops = 0; ; hops++) {
    const read = await fetch(url);
    if (signal.aborted) return [];
    if (!read) {
      const refusal = client.refusal(url);
      const hint = refusal?.code === "robots" ? " On a staging site of your own, use --ignore-robots." : "";
      throw new CannotRun(
        `Cannot fetch ${url}: ${refusal?.why ?? "the server keeps asking to come back later"}.${hint}`,
      );
    }
    reads.delete(scope.key(url));
    reads.set(scope.key(url), read);
    const { status, redirect } = read.page;
    if (!redirect) {
      if (status === 200) return [...reads.values()];
      throw cannotFetch(client, read.page);
    }
    const next = scope.local(redirect);
    // A gate sends a visitor back to where they came from, with a cookie.
    if (!next || hops === MAX_HOPS || (reads.has(scope.key(next)) && !client.cookies.hasOffers))
      throw new CannotRun(
        `${url} redirects to ${redirect}, which is not followed. Give the URL that serves the site.`,
      );
    url = next;
  }
}
