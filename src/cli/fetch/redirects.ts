/** Follows redirects for robots.txt, sitemaps, a crawl's first page and `inspect`. */
import type { Scope } from "../url/scope.ts";

/** Googlebot follows as many. */
const MAX_REDIRECTS = 10;

export interface Followed<Answer> {
  /** The last URL that was fetched, and its answer. */
  url: string;
  answer: Answer;
  /** The redirects on the way there. */
  before: Answer[];
  /** Where the last answer redirects, if it does, and why that was not followed. */
  unfollowed?: { to: string; why: "other-host" | "loop" | "too-many" };
}

export interface Follower<Answer> {
  get(url: string): Promise<Answer>;
  redirectOf(answer: Answer, url: string): string | undefined;
  /** Whether a URL may answer differently a second time, as behind a cookie check that sends visitors back. */
  mayRevisit?(): boolean;
}

/** Only redirects that stay on the host are followed. */
export async function followRedirects<Answer>(
  scope: Scope,
  start: string,
  { get, redirectOf, mayRevisit }: Follower<Answer>,
): Promise<Followed<Answer>> {
  const visited = new Set<string>();
  const before: Answer[] = [];
  let url = start;
  for (;;) {
    visited.add(scope.key(url));
    const answer = await get(url);
    const followed = { url, answer, before };
    const to = redirectOf(answer, url);
    if (to === undefined) return followed;
    const next = scope.local(to);
    if (!next) return { ...followed, unfollowed: { to, why: "other-host" } };
    if (visited.has(scope.key(next)) && !mayRevisit?.())
      return { ...followed, unfollowed: { to, why: "loop" } };
    if (before.length === MAX_REDIRECTS) return { ...followed, unfollowed: { to, why: "too-many" } };
    before.push(answer);
    url = next;
  }
}
