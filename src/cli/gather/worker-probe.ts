/** Finds out whether a live site has the Worker in front, so that a finding can say who wrote a canonical. */
import type { HttpClient } from "../fetch/client.ts";
import { namedUrls, type Page } from "../page/page.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { keyOf } from "../url/key.ts";
import { utmNamesIn } from "../url/utm.ts";

/** It may cost one request. That is not made where every page names itself, since the answer changes no fix. */
export async function probeWorker(client: HttpClient, pages: readonly Page[]): Promise<Snapshot["worker"]> {
  if (pages.some(({ reason, edited }) => reason !== undefined || edited)) return "deployed";
  const namesAnother = (page: Page): boolean =>
    namedUrls(page).some((url) => keyOf(url) !== keyOf(client.scope.public(page.url)));
  // A page with a `Link` header alone has the origin's ETag, even if the Worker wrote that header.
  const hasHeaderOnly = ({ links }: Page): boolean =>
    links.length > 0 && links.every(({ place }) => place === "header");
  const sample = pages.find(
    (page) => namesAnother(page) || hasHeaderOnly(page) || utmNamesIn(page.url).length > 0,
  );
  if (!sample) return "none";
  // Only the Worker answers this header with the same header.
  const headers = { "canonical-original": "1" };
  const answer = await client.get(sample.url, { headers }).catch(() => undefined);
  if (!answer) return undefined;
  return answer.headers.has("canonical-original") ? "deployed" : "none";
}
