/** The site to offer as `--site`, where a crawl looks like one of a staging copy. */
import { groupBy } from "../../resolve/maps.ts";
import { isSameOrTwin } from "../../resolve/site.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { isPrivateAddress } from "../url/private-address.ts";

/** The origin that most canonicals name, unless it is fetched already or is a `wrong-site`. */
export function siteHint({ pages, scope }: Snapshot): string | undefined {
  const canonicals = [...pages.values()].flatMap(({ canonical }) => canonical ?? []);
  const byOrigin = groupBy(canonicals, (canonical) => new URL(canonical).origin);
  const [origin] = [...byOrigin].find(([, named]) => named.length > canonicals.length / 2) ?? [];
  if (origin === undefined || scope.local(origin)) return undefined;
  const { hostname } = new URL(origin);
  const isKnownSitesTwin = scope.site !== scope.given && isSameOrTwin(hostname, scope.site.hostname);
  return isPrivateAddress(hostname) || isKnownSitesTwin ? undefined : origin;
}
