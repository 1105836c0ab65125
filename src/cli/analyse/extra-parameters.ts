/** Needless parameters in a canonical. For example, a page cache makes `/whisk/` name `/whisk/?junk=true`. */
import { entryOf } from "../../resolve/maps.ts";
import { hasContent, type Page, pathOf } from "../page/page.ts";
import { computed } from "../snapshot/computed.ts";
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { hasOtherContent, hasSameContent } from "./comparison.ts";

/** A few values show whether a parameter selects content, and a site on one path may have 100,000. */
const MAX_VALUES = 20;

/** By path and parameter name: a page for each of the first few values. */
const samplesByParameter = computed(({ pages }) => {
  const samples = new Map<string, Map<string, Page>>();
  for (const page of pages.values()) {
    if (!page.url.includes("?") || !hasContent(page)) continue;
    const { pathname, searchParams } = new URL(page.url);
    for (const [name, value] of searchParams) {
      const byValue = entryOf(samples, `${pathname}?${name}`, () => new Map<string, Page>());
      if (byValue.size < MAX_VALUES && !byValue.has(value)) byValue.set(value, page);
    }
  }
  return samples;
});

/** `/wiki.php` may name `/wiki.php?id=start`, because other values of `id` give other pages. */
function selectsContent(snapshot: Snapshot, target: Page, name: string): boolean {
  const { pathname, searchParams } = new URL(target.url);
  const samples = samplesByParameter(snapshot).get(`${pathname}?${name}`) ?? [];
  return [...samples].some(
    ([value, other]) => value !== searchParams.get(name) && hasOtherContent(snapshot, other, target),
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
