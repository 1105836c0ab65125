/** What the checks know of a site besides its pages, and from that, who wrote a page's canonical. */
import { resolve } from "../../resolve/resolve.ts";
import type { Config } from "../../settings/config.ts";
import { configFor } from "../../settings/hosts.ts";
import type { Loaded } from "../config/project.ts";
import type { HttpClient } from "../fetch/client.ts";
import { namedUrls, type Page } from "../page/page.ts";
import { keyOf } from "../url/key.ts";
import type { Scope } from "../url/scope.ts";

export interface Setup {
  scope: Scope;
  /** The user's settings for this host, if there are any. */
  config?: Config | undefined;
  /** Whether the pages came through the Worker. Missing if the site could not be asked. */
  worker?: "none" | "preview" | "deployed" | undefined;
}

/** `kept` is the origin's, which the Worker let win. `untouched` is the origin's, on a page that the Worker left alone. */
export type Author = "origin" | "kept" | "untouched" | "settings" | "override" | "set" | "script" | "unknown";

const AUTHORS = new Map<string, Author>([
  ["existing", "kept"],
  ["route", "settings"],
  ["request", "settings"],
  ["override", "override"],
  ["set", "set"],
]);

/** The settings of the crawled host if it has its own, and else those of the public site. */
export function configOf({ configs }: Loaded, { given, site }: Scope): Config {
  return configFor(configs, configs.hosts.has(given.host) ? given.host : site.host);
}

/** The first word of the page's `Canonical-Reason`. */
export function reasonOf({ reason }: Page): string | undefined {
  return reason?.split(";", 1)[0]?.trim();
}

export function isSameSet(urls: readonly string[], others: readonly string[]): boolean {
  const [a, b] = [urls, others].map((list) => [...new Set(list.map(keyOf))].sort().join(" "));
  return a === b;
}

export function authorOf(page: Page, { scope, config, worker }: Setup): Author {
  if (page.sent && !isSameSet(namedUrls(page.sent), namedUrls(page))) return "script";
  const reason = reasonOf(page);
  if (reason !== undefined) return AUTHORS.get(reason) ?? "untouched";
  if (worker === "none") return "origin";
  const resolved = worker && config && resolve(config.site, new URL(scope.public(page.url))).canonical;
  return resolved && resolved === page.canonical ? "settings" : "unknown";
}

export function showsWorker({ reason, edited }: Page): boolean {
  return reason !== undefined || edited;
}

/** Whether a live site has the Worker in front. It may cost one request, which only the Worker answers in kind. */
export async function findWorker(client: HttpClient, page: Page): Promise<Setup["worker"]> {
  if (showsWorker(page)) return "deployed";
  const answer = await client
    .get(page.url, { headers: { "canonical-original": "1" } })
    .catch(() => undefined);
  if (!answer) return undefined;
  return answer.headers.has("canonical-original") ? "deployed" : "none";
}
