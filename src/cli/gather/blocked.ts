/** Applies robots.txt to the URLs that a site asks search engines to index. */
import type { HttpClient } from "../fetch/client.ts";
import type { Page } from "../page/page.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";

export function blockedAmong(
  client: HttpClient,
  pages: Iterable<Page>,
  inSitemap: Iterable<string> = [],
): Snapshot["blocked"] {
  const { scope } = client;
  const canonicals = [...pages].flatMap(({ canonical }) => (canonical && scope.local(canonical)) || []);
  const blocked = [...new Set([...canonicals, ...inSitemap])].filter((url) => client.isBlocked(url));
  return new Set(blocked.map((url) => scope.key(url)));
}
