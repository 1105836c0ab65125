import type { Snapshot } from "../snapshot/snapshot.ts";

/** Sentences for the user, if the crawl missed URLs because its first page is nofollow. */
export function nofollowNote({ start, skipped }: Pick<Snapshot, "start" | "skipped">): string | undefined {
  if (!start?.nofollow || ![...skipped.values()].some(({ code }) => code === "nofollow")) return undefined;
  return `The first page, ${start.url}, is nofollow, so its links were not followed. On a site of your own, use --follow-nofollow.`;
}
