/** Sorts a preview's changes by what they mean for search, the riskiest first. */
import { groupBy } from "../../resolve/maps.ts";
import { type Change, isWebUrl } from "../analyse/changes.ts";
import type { Report } from "../audit/report.ts";
import { keyOf, pathAndQuery } from "../url/key.ts";
import { isPrivateAddress } from "../url/private-address.ts";

/** In the order in which they are reported. */
export const EFFECTS = {
  "other-page": {
    title: "Canonical names another page",
    meaning: "These pages would name another page than they do today. Check each one before you deploy.",
  },
  removed: {
    title: "Canonical removed",
    meaning: "These pages have a canonical today, and would have none.",
  },
  redirected: {
    title: "Redirected",
    meaning: "These URLs would redirect to their canonical, which is the same page as today.",
  },
  added: {
    title: "Canonical added",
    meaning: "These pages have no canonical today, and would name themselves.",
  },
  "same-page": {
    title: "Only the host or spelling changes",
    meaning: "These pages would name the same page as today.",
  },
  unchanged: { title: "Unchanged", meaning: "These URLs would keep their canonical, or still have none." },
} as const;

export type Effect = keyof typeof EFFECTS;

export interface SortedChange extends Change {
  effect: Effect;
  /** The canonical keeps its path and query, and moves between two addresses of this site. */
  hostOnly: boolean;
}

function hostnameOf(target: string | null): string | undefined {
  return target && isWebUrl(target) ? new URL(target).hostname : undefined;
}

/**
 * Whether a host is another address of this site. A partner's host is not: a syndicated article
 * that stops naming the partner's copy names another page, even if the path is the same.
 */
function ownHostTest({ url, site, changes = [] }: Report): (hostname: string) => boolean {
  const domain = new URL(site).hostname.replace(/^www\./, "");
  // A host that most pages name is the one that the origin's template is set up with.
  const [usual] =
    [...groupBy(changes, ({ from }) => hostnameOf(from))].find(
      ([, { length }]) => length > changes.length / 2,
    ) ?? [];
  const known = [new URL(url).hostname, domain, usual];
  return (hostname) =>
    known.includes(hostname) || hostname.endsWith(`.${domain}`) || isPrivateAddress(hostname);
}

/** `?a=1&b=2` and `?b=2&a=1` are two spellings of one page. The values of a repeated name keep their order. */
function withSortedQuery(target: string): string {
  const [path, ...query] = target.split("?");
  const parameters = new URLSearchParams(query.join("?"));
  parameters.sort();
  return `${path}?${parameters}`;
}

function areEqual(values: readonly string[]): boolean {
  return new Set(values).size === 1;
}

function effectOf({ kind }: Change, namesSamePage: boolean): Effect {
  if (kind === "unchanged" || kind === "removed") return kind;
  if (kind === "respelled") return "same-page";
  if (!namesSamePage) return "other-page";
  return kind === "replaced" ? "same-page" : kind;
}

/** The report's changes in their own order, each with its effect. Empty outside a preview. */
export function changesOf(report: Report): SortedChange[] {
  const isOwnHost = ownHostTest(report);
  const withoutOwnHost = (target: string): string => {
    if (!isWebUrl(target)) return target;
    return isOwnHost(new URL(target).hostname) ? pathAndQuery(keyOf(target)) : keyOf(target);
  };
  return (report.changes ?? []).map((change) => {
    // A page without a canonical stands for itself.
    const targets = [change.from, change.to]
      .flatMap((side) => (side ?? change.url).split(" "))
      .map(withoutOwnHost);
    return {
      ...change,
      effect: effectOf(change, areEqual(targets.map(withSortedQuery))),
      hostOnly: change.kind === "replaced" && areEqual(targets),
    };
  });
}

/** The effects that occur, the riskiest first, each with its changes. */
export function byEffect(report: Report): [Effect, SortedChange[]][] {
  const order = Object.keys(EFFECTS);
  return [...groupBy(changesOf(report), ({ effect }) => effect)].sort(
    ([a], [b]) => order.indexOf(a) - order.indexOf(b),
  );
}

export function otherPageCount(report: Report): number {
  return changesOf(report).filter(({ effect }) => effect === "other-page").length;
}

/** Whether search engines would be given another URL. */
export function isRealChange({ kind }: Change): boolean {
  return kind !== "respelled" && kind !== "unchanged";
}
