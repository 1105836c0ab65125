/** Sorts the indexable pages into sets that are one page. */
import { groupBy } from "../../../resolve/maps.ts";
import { type ContentPage, hasContent, type Page } from "../../page/page.ts";
import { nameOf, segmentsOf } from "../../url/page-name.ts";
import { isSame } from "../probe/trial.ts";
import type { Draft } from "../verify/draft.ts";
import type { Assessment } from "../verify/verifier.ts";

/** Pairs that may be one page: those with one text, and those with one name and heading at two depths. */
function candidatesAmong({ prober }: Draft, pages: readonly ContentPage[]): (readonly [Page, string])[] {
  const depthOf = ({ url }: Page): number => segmentsOf(url).length;
  const textOf = ({ content }: ContentPage): string =>
    `${content.title} ${prober.comparison.volatile.digest(content)}`;
  const shallowFirst = pages.toSorted((a, b) => depthOf(a) - depthOf(b) || a.url.length - b.url.length);
  const copies = [...groupBy(shallowFirst, textOf).values()];
  const distinct = copies.flatMap(([first]) => first ?? []);
  const namesakes = groupBy(
    distinct,
    ({ url, content }) => `${nameOf(url)} ${content.heading || content.title}`,
  );
  const withFirst = ([first, ...others]: ContentPage[], isDeeper: boolean): (readonly [Page, string])[] =>
    others.flatMap((page) =>
      !first || (isDeeper && depthOf(page) === depthOf(first)) ? [] : [[page, first.url] as const],
    );
  return [
    ...copies.flatMap((group) => withFirst(group, false)),
    ...[...namesakes.values()].flatMap((group) => withFirst(group, true)),
  ];
}

/** Every known page is in one set, most of them alone. A right canonical joins its two pages too. */
export async function findSets(draft: Draft, assessments: readonly Assessment[] = []): Promise<Page[][]> {
  const { prober, pages } = draft;
  const trials = await prober.run(candidatesAmong(draft, pages.filter(hasContent)));
  const named = [...draft.assessments.values(), ...assessments].flatMap(({ validity, trial }) =>
    validity === "right" && trial ? trial : [],
  );
  const parents = new Map<string, string>();
  const rootOf = (url: string): string => {
    let key = prober.keyOf(url);
    for (let parent = parents.get(key); parent; parent = parents.get(key)) key = parent;
    return key;
  };
  for (const { url, other } of [...trials.filter(isSame), ...named]) {
    const [root, otherRoot] = [rootOf(url), rootOf(other)];
    if (root !== otherRoot) parents.set(root, otherRoot);
  }
  return [...groupBy(pages, ({ url }) => rootOf(url)).values()];
}
