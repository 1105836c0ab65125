/** Finds the first page, behind any redirects. Without one there is nothing to report on. */
import { CHALLENGE_ADVICE } from "../analyse/challenge.ts";
import type { HttpClient } from "../fetch/client.ts";
import { followRedirects } from "../fetch/redirects.ts";
import { describeStatus } from "../fetch/response.ts";
import { CannotRun } from "../io/cannot-run.ts";
import type { Page, PageWithLinks } from "../page/page.ts";

const NOT_FOLLOWED = {
  "other-host": "which is on another host. Give the URL that serves the page",
  loop: "which makes a loop. Give the URL of a page that answers 200",
  "too-many": "after too many other redirects. Give the URL of a page that answers 200",
};

function whyUnusable(client: HttpClient, { status, error, explanation, challenge }: Page): string {
  if (challenge) return `Cloudflare answers with a bot challenge. ${CHALLENGE_ADVICE}`;
  if (error !== undefined) return `${error}. Check the URL, and that the server is up.`;
  const answer = `it ${describeStatus(status, explanation)}`;
  if (explanation) return answer;
  if (status !== 401 && status !== 403) return `${answer}. Give the URL of a page that answers 200.`;
  return client.hasLogin
    ? `${answer}. The login that was sent is refused: renew it.`
    : `${answer}. Send a login with --header.`;
}

/** The redirects on the way, and the page. `get` throws for a URL that it does not fetch. */
export async function reachStart<Answer extends PageWithLinks>(
  client: HttpClient,
  get: (url: string) => Promise<Answer>,
): Promise<{ redirects: Answer[]; first: Answer }> {
  const { scope, cookies } = client;
  const { url, answer, before, unfollowed } = await followRedirects(scope, scope.start, {
    get,
    redirectOf: ({ page }) => page.redirect,
    // A cookie check sends visitors back to where they came from, with a cookie.
    mayRevisit: () => cookies.hasOffers,
  });
  if (unfollowed)
    throw new CannotRun(`${url} redirects to ${unfollowed.to}, ${NOT_FOLLOWED[unfollowed.why]}.`);
  if (answer.page.status !== 200 || answer.page.challenge)
    throw new CannotRun(`Cannot fetch ${url}: ${whyUnusable(client, answer.page)}`);
  // Of a URL that was fetched twice, only the later answer counts.
  const latest = new Map(before.map((read) => [scope.key(read.page.url), read]));
  latest.delete(scope.key(url));
  return { redirects: [...latest.values()], first: answer };
}
