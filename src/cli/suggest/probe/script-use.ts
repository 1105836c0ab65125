/** Whether scripts, which were not run, may show other content for a parameter that changed nothing in the HTML. */
import { groupBy } from "../../../resolve/maps.ts";
import type { Pair } from "../../../resolve/query.ts";
import type { Crawl } from "../../gather/crawl.ts";
import { hasContent, type Page, pathOf } from "../../page/page.ts";
import { Scripts, scriptTemplateOf } from "./scripts.ts";
import { pairsOf, selectorsLost } from "./urls.ts";

/**
 * `likely`: the comparison proves nothing.
 * `possible`: the page has an empty element beside a script, but the server renders such pages from their query.
 */
export type ScriptUse = "likely" | "possible" | undefined;

function keyOf(url: string, { name }: Pair): string {
  return `${scriptTemplateOf(url)} ${name.toLowerCase()}`;
}

export class ScriptUses {
  readonly #crawl: Crawl;
  readonly #scripts: Scripts;
  /** By URL template: the parameters of paths on which the server sent other text or markup for another query. */
  readonly #renderedByServer = new Set<string>();

  constructor(crawl: Crawl) {
    this.#crawl = crawl;
    this.#scripts = new Scripts(crawl.client);
    for (const pages of groupBy([...crawl.pages.values()].filter(hasContent), pathOf).values()) {
      if (pages.length === 1 || new Set(pages.map((page) => this.#markupOf(page))).size === 1) continue;
      for (const { url } of pages)
        for (const pair of pairsOf(url)) this.#renderedByServer.add(keyOf(url, pair));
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
    if (hasSlot && !lost.every((pair) => this.#renderedByServer.has(keyOf(page.url, pair)))) return "likely";
    if (await this.#scripts.readAny(page.url, lost)) return "likely";
    if (await this.#isHandedData(page, other, lost))
      return this.#markupOf(page) === this.#markupOf(other) ? "likely" : "possible";
    return hasSlot ? "possible" : undefined;
  }

  async #isHandedData(page: Page, other: Page, lost: readonly Pair[]): Promise<boolean> {
    // A framework that hydrates is handed the whole query, whether it uses it or not.
    if (page.hydrates || pathOf(page) !== pathOf(other)) return false;
    for (const pair of lost) if (await this.#scripts.areHandedData(page.url, other.url, pair)) return true;
    return false;
  }

  #markupOf({ content }: Page): string {
    const { volatile } = this.#crawl.noise;
    return content ? `${volatile.digest(content)} ${volatile.mask(content).map(({ place }) => place)}` : "";
  }
}
