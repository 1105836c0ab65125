/** Parameters that a canonical adds for nothing: `/whisk/` names `/whisk/?junk=true`, frozen by a page cache. */
import { groupBy } from "../../resolve/maps.ts";
import { type Page, pathOf } from "../page/page.ts";
import { computed } from "../snapshot/computed.ts";
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { hasOtherContent, hasSameContent } from "./comparison.ts";

const queriedByPath = computed(({ pages }) =>
  groupBy(
    [...pages.values()].filter(({ url }) => url.includes("?")),
    pathOf,
  ),
);

/** `/wiki.php` may name `/wiki.php?id=start`, because other values of `id` give other pages. */
function selectsContent(snapshot: Snapshot, target: Page, name: string): boolean {
  const valueIn = ({ url }: Page): string | null => new URL(url).searchParams.get(name);
  const siblings = queriedByPath(snapshot).get(pathOf(target)) ?? [];
  return siblings.some(
    (other) => ![null, valueIn(target)].includes(valueIn(other)) && hasOtherContent(snapshot, other, target),
  );
}

function withoutParameters(url: string, names: readonly string[]): string {
  const bare = new URL(url);
  for (const name of names) bare.searchParams.delete(name);
  return bare.href;
}

/** The names in the page's canonical that its own URL lacks, and that were seen to change nothing. */
export function extraParametersOf(snapshot: Snapshot, page: Page): string[] {
  const target = page.canonical?.includes("?") ? pageAt(snapshot, page.canonical) : undefined;
  if (!target || target === page) return [];
  const own = new URL(page.url).searchParams;
  const added = [...new Set(new URL(target.url).searchParams.keys())].filter((name) => !own.has(name));
  const extra = added.filter((name) => !selectsContent(snapshot, target, name));
  // On another path they may be what selects the page, as in `/tea` and `/product?id=7`.
  const bare =
    pathOf(page) === pathOf(target) ? page : pageAt(snapshot, withoutParameters(target.url, extra));
  return bare && hasSameContent(snapshot, bare, target) ? extra : [];
}
