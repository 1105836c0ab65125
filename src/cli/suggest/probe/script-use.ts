/** Whether scripts, which were not run, may show other content for a parameter that changed nothing in the HTML. */
import { groupBy } from "../../../resolve/maps.ts";
import type { Pair } from "../../../resolve/query.ts";
import type { Crawl } from "../../gather/crawl.ts";
import { type ContentPage, hasContent, type Page, pathOf } from "../../page/page.ts";
import { Scripts } from "./scripts.ts";
import { pairsOf, replaced, sectionTemplateOf, selectorsLost } from "./urls.ts";

/**
 * `likely`: the comparison proves nothing.
 * `possible`: there are signs of it, but the server is seen to render such pages from their query.
 */
export type ScriptUse = "likely" | "possible" | undefined;

function keyOf(url: string, name: string): string {
  return `${sectionTemplateOf(url)} ${name.toLowerCase()}`;
}

export class ScriptUses {
  readonly #scripts: Scripts;
  /** By URL template: the parameters for which the server sent other text or markup. */
  readonly #rendered = new Set<string>();
  /** The same, with the parameters that stood beside those. */
  readonly #onRenderedPaths = new Set<string>();

  constructor(crawl: Crawl) {
    this.#scripts = new Scripts(crawl.client);
    const { volatile } = crawl.noise;
    const markupOf = ({ content }: ContentPage): string =>
      `${volatile.digest(content)} ${volatile.mask(content).map(({ place }) => place)}`;
    for (const pages of groupBy([...crawl.pages.values()].filter(hasContent), pathOf).values()) {
      const markups = new Map(pages.length > 1 ? pages.map((page) => [page, markupOf(page)]) : []);
      const vary = (some: readonly ContentPage[]): boolean =>
        new Set(some.map((page) => markups.get(page))).size > 1;
      if (!vary(pages)) continue;
      const [{ url }] = pages as [ContentPage];
      for (const name of new Set(pages.flatMap((page) => pairsOf(page.url).map((pair) => pair.name)))) {
        this.#onRenderedPaths.add(keyOf(url, name));
        const otherwiseEqual = groupBy(pages, (page) => replaced(page.url, name));
        if ([...otherwiseEqual.values()].some(vary)) this.#rendered.add(keyOf(url, name));
      }
    }
  }

  async between(page: Page, other: Page): Promise<ScriptUse> {
    const uses = [await this.#useOn(page, other), await this.#useOn(other, page)];
    return uses.includes("likely") ? "likely" : uses.find(Boolean);
  }

  /** Looks at the parameters of `page` that `other` lacks. */
  async #useOn(page: Page, other: Page): Promise<ScriptUse> {
    const lost = selectorsLost(page.url, other.url);
    if (lost.length === 0 || page.sent) return undefined;
    const hasSlot =
      page.fillsFromQuery ||
      (other.fillsFromQuery && !other.sent) ||
      (await this.#scripts.hasSlotToFill(page.url));
    const areAllIn = (known: ReadonlySet<string>): boolean =>
      lost.every(({ name }) => known.has(keyOf(page.url, name)));
    if (hasSlot && !areAllIn(this.#onRenderedPaths)) return "likely";
    if (await this.#scripts.readAny(page.url, lost)) return "likely";
    const handed = await this.#handedAmong(page, other, lost);
    if (handed.some(({ name }) => !this.#rendered.has(keyOf(page.url, name)))) return "likely";
    return hasSlot || handed.length > 0 ? "possible" : undefined;
  }

  /** Those of the parameters for which the server hands other data to the page's scripts. */
  async #handedAmong(page: Page, other: Page, lost: readonly Pair[]): Promise<Pair[]> {
    // A framework that hydrates is handed the whole query, whether it uses it or not.
    if (page.hydrates || pathOf(page) !== pathOf(other)) return [];
    const handed: Pair[] = [];
    for (const pair of lost)
      if (await this.#scripts.areHandedData(page.url, replaced(page.url, pair.name), pair)) handed.push(pair);
    return handed;
  }
}
