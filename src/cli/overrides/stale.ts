/** Finds stored rows whose key is not what its page resolves to, so that the Worker does not find them. */
import type { StoredOverride } from "../../overrides/format.ts";
import { resolve } from "../../resolve/resolve.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import { pageBehindKey } from "./grails-keys.ts";
import { readLookupKey } from "./lookup-key.ts";

export interface StaleRow extends StoredOverride {
  /** `null` if the page has no canonical. */
  resolvesTo: string | null;
  /** The parameters that the settings now remove. If there are any, `resolvesTo` is another page than the row was for. */
  dropped: string[];
}

/** Whether any host's settings can give this key. A route may also name a URL on another site. */
function isLookedUp({ main, hosts }: PerHost<Config>, url: URL, from: string): boolean {
  return [main, ...hosts.values()].some(({ site }) =>
    site.origin === url.origin
      ? resolve(site, url).canonical === from
      : site.routes.some(({ canonical }) => canonical && canonical.elsewhere === url.origin),
  );
}

function examine(configs: PerHost<Config>, { from, to }: StoredOverride): StaleRow | undefined {
  const asStored = readLookupKey(configs, from);
  const moved = "site" in asStored ? pageBehindKey(asStored.site, new URL(from, asStored.from)) : undefined;
  const lookup = moved ? readLookupKey(configs, moved.href) : asStored;
  if ("from" in lookup && lookup.from === from) return undefined;
  if (!moved && URL.canParse(from) && isLookedUp(configs, new URL(from), from)) return undefined;
  return "from" in lookup
    ? { from, to, resolvesTo: lookup.from, dropped: lookup.dropped }
    : { from, to, resolvesTo: null, dropped: [] };
}

export function findStale(configs: PerHost<Config>, stored: Iterable<[string, string]>): StaleRow[] {
  return [...stored].flatMap(([from, to]) => examine(configs, { from, to }) ?? []);
}

export function describeStale({ from, to, resolvesTo, dropped }: StaleRow): string {
  if (resolvesTo === null)
    return `${from} gets no canonical from your settings, so its override is not used. Add a route, or remove the row.`;
  if (dropped.length === 0)
    return `${from} now resolves to ${resolvesTo}, so its override is not used. To move it there, import this export with --prune.`;
  if (to === resolvesTo)
    return `${from} resolves to ${to} without its row, so the override is no longer needed. Delete the row.`;
  return `${from} resolves to ${resolvesTo}, because your settings remove ${dropped.join(", ")}. Its override would change that page's canonical too, so it is not moved. If you want that, write ${resolvesTo} in its row. Otherwise delete the row.`;
}
