/** Finds stored rows whose key is not what its page resolves to, so that the Worker does not find them. */
import type { StoredOverride } from "../../overrides/format.ts";
import { resolve } from "../../resolve/resolve.ts";
import type { Config } from "../../settings/config.ts";
import type { PerHost } from "../../settings/hosts.ts";
import { pageBehindKey } from "./grails-keys.ts";
import { readSource } from "./source.ts";

export interface StaleRow extends StoredOverride {
  /** `null` if the page has no canonical. */
  resolvesTo: string | null;
  /** The parameters that it loses there. With any, that URL is a page which the row did not cover. */
  dropped: string[];
}

/** A key may also be the other site's URL that a route names, or the work of another host's settings. */
function isLookedUp({ main, hosts }: PerHost<Config>, url: URL, from: string): boolean {
  return [main, ...hosts.values()].some(({ site }) =>
    site.origin === url.origin
      ? resolve(site, url).canonical === from
      : site.routes.some(({ canonical }) => canonical && canonical.elsewhere === url.origin),
  );
}

function examine(configs: PerHost<Config>, { from, to }: StoredOverride): StaleRow | undefined {
  const asStored = readSource(configs, from);
  const moved = "site" in asStored ? pageBehindKey(asStored.site, new URL(from, asStored.from)) : undefined;
  const source = moved ? readSource(configs, moved.href) : asStored;
  if ("from" in source && source.from === from) return undefined;
  if (!moved && URL.canParse(from) && isLookedUp(configs, new URL(from), from)) return undefined;
  return "from" in source
    ? { from, to, resolvesTo: source.from, dropped: source.dropped }
    : { from, to, resolvesTo: null, dropped: [] };
}

export function findStale(configs: PerHost<Config>, stored: Iterable<[string, string]>): StaleRow[] {
  return [...stored].flatMap(([from, to]) => examine(configs, { from, to }) ?? []);
}

export function describeStale({ from, to, resolvesTo, dropped }: StaleRow): string {
  if (resolvesTo === null)
    return `${from} has no canonical under the settings. Add a route, or remove the row.`;
  if (dropped.length === 0)
    return `${from} belongs under ${resolvesTo}. Import this export with --prune to move it.`;
  if (to === resolvesTo)
    return `${from} resolves to ${to} without its row, which is not moved. Delete the row.`;
  return `${from} resolves to ${resolvesTo}, without ${dropped.join(", ")}, and would take over that page, so it is not moved. If that is meant, write ${resolvesTo} in its row. Otherwise delete the row.`;
}
