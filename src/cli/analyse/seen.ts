/** How much of a URL a run saw. A finding that is gone is fixed only if the run could have found it. */
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { outcomeIn } from "./outcome.ts";
import { behindOneNoindexPage } from "./same-answer.ts";

/** Whether the site gave its real answer: a page, a redirect, or that there is no such page. */
export function wasSeen(snapshot: Snapshot, url: string): boolean {
  const page = pageAt(snapshot, url);
  if (!page) return snapshot.sitemaps.files.has(snapshot.scope.key(url));
  if (page.unread || page.partlyRendered || behindOneNoindexPage(snapshot).has(page)) return false;
  return outcomeIn(snapshot, page) !== "failed";
}

/** Whether `other` needed no request, because it is missing or on another host, or else was seen. */
export function wasFollowed(snapshot: Snapshot, other: string | undefined): boolean {
  return other === undefined || !snapshot.scope.local(other) || wasSeen(snapshot, other);
}

/** Whether the URL is known, and its content was not seen: it was skipped, failed, or is filled by scripts. */
export function isContentHidden(snapshot: Snapshot, url: string): boolean {
  const page = pageAt(snapshot, url);
  if (!page) return snapshot.skipped.has(snapshot.scope.key(url));
  return !wasSeen(snapshot, url) || outcomeIn(snapshot, page) === "partlyJudged";
}

/** Those of the URLs whose content could be compared with their canonical's. */
export function comparedAmong(snapshot: Snapshot, urls: readonly string[]): string[] {
  return urls.filter((url) =>
    [url, pageAt(snapshot, url)?.canonical ?? url].every((one) => !isContentHidden(snapshot, one)),
  );
}

/** Those of the URLs whose hreflang alternates were all seen. */
export function withAlternatesSeen(snapshot: Snapshot, urls: readonly string[]): string[] {
  return urls.filter((url) =>
    pageAt(snapshot, url)?.alternates.every((one) => wasFollowed(snapshot, one.url)),
  );
}
