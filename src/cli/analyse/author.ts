/** Who wrote a page's canonical, and what keeps the Worker from editing the page. */
import { resolve } from "../../resolve/resolve.ts";
import { namedUrls, type Page } from "../page/page.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { areSameUrls } from "../url/key.ts";

/** `kept` is the origin's, which the Worker let win. `untouched` is the origin's, on a page that the Worker left alone. */
export type Author = "origin" | "kept" | "untouched" | "settings" | "override" | "set" | "script" | "unknown";

const AUTHORS = new Map<string, Author>([
  ["existing", "kept"],
  ["route", "settings"],
  ["request", "settings"],
  ["override", "override"],
  ["set", "set"],
]);

/** The first word of the page's `Canonical-Reason`. */
export function reasonOf({ reason }: Page): string | undefined {
  return reason?.split(";", 1)[0]?.trim();
}

export function authorOf({ scope, config, worker }: Snapshot, page: Page): Author {
  if (page.sent && !areSameUrls(namedUrls(page.sent), namedUrls(page))) return "script";
  const reason = reasonOf(page);
  if (reason !== undefined) return AUTHORS.get(reason) ?? "untouched";
  if (worker === "none") return "origin";
  const resolved = worker && config && resolve(config.site, new URL(scope.public(page.url))).canonical;
  return resolved && resolved === page.canonical ? "settings" : "unknown";
}

/** Why the Worker does not edit this page's HTML, or would not once deployed, as `Canonical-Reason` names it. */
export function obstacleOf({ config }: Snapshot, page: Page): string | undefined {
  const named = /\bheader=([\w-]+)/.exec(page.reason ?? "")?.[1];
  if (named) return named;
  const isObeyed = page.noTransform && !page.edited && !config?.rewriteNoTransform;
  return isObeyed && page.isHtml ? "no-transform" : undefined;
}
