/** The experiments on one parameter: fetch the pages that have it without it. */
import { entryOf } from "../../../resolve/maps.ts";
import { decodeQueryText } from "../../../resolve/query.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import type { Page } from "../../page/page.ts";
import { templateOf } from "../../url/template.ts";
import type { Prober } from "../probe/prober.ts";
import { isChange, isSame, type Trial } from "../probe/trial.ts";
import { PAGING, pairsNamed, pairsOf, replaced, segmentsOf, spread, withPairs } from "../probe/urls.ts";

export interface Parameter {
  /** As first seen. */
  name: string;
  /** The crawled URLs that have it. */
  urls: string[];
  trials: Trial[];
  /** It changed the content with a value that no link had. */
  probe: Trial | undefined;
  /** Pages that were fetched for it, and that no link led to. */
  probePages: Page[];
}

/** How many URLs are tried with this parameter alone. */
const ALONE = 6;

export function valueOn(url: string, name: string): string {
  return pairsNamed(url, name)
    .map((pair) => decodeQueryText(pair.value))
    .join();
}

async function tryWithout(prober: Prober, name: string, pages: readonly Page[]): Promise<Trial[]> {
  const groupOf = ({ url }: Page): string => `${valueOn(url, name)} ${segmentsOf(url)[0]}`;
  const pairs = spread(pages, groupOf).map((page) => [page, replaced(page.url, name)] as const);
  const sampled = await prober.run(pairs);
  if (sampled.some(isChange)) return sampled;
  // Only one value of many may select, so none stays untried before a parameter is excluded.
  const tried = new Set(sampled.map(({ url }) => url));
  const rest = pairs.slice(0, new Set(pages.map(groupOf)).size).filter(([{ url }]) => !tried.has(url));
  return [...sampled, ...(await prober.run(rest, rest.length))];
}

/** Either of `?id=1&slug=a` may be enough to select a page, so that each seems idle beside the other. */
async function tryAlone(prober: Prober, name: string, trials: readonly Trial[]): Promise<Trial[]> {
  const crowded = trials.filter((trial) => isSame(trial) && pairsOf(trial.other).length > 0);
  const alone = new Set(crowded.map(({ url }) => withPairs(url, pairsNamed(url, name))));
  const unseen = [...alone].filter((url) => !trials.some((trial) => trial.url === url));
  const pages = await prober.indexableAmong(spread(unseen, templateOf).slice(0, ALONE));
  return (await prober.run(pages.map((page) => [page, withPairs(page.url, [])]))).filter(isChange);
}

/** Links may show only `n=1`, the first page of many, or only `module=news`, which is the default. */
async function tryOtherValue(
  prober: Prober,
  name: string,
  pages: readonly Page[],
): Promise<Trial | undefined> {
  const [value = "", other] = new Set(pages.map(({ url }) => valueOn(url, name)));
  if (other !== undefined) return undefined;
  const madeUp = /^\d+$/.test(value) ? `${Number(value) + 1}` : "no-such-value";
  const pairs = pages.slice(0, 1).map((page) => [page, replaced(page.url, name, madeUp)] as const);
  return (await prober.run(pairs)).find(isChange);
}

/** Or they may show every page but the first, which answers to its number all the same. */
async function findFirstPages(prober: Prober, name: string, pages: readonly Page[]): Promise<Page[]> {
  if (!PAGING.test(name) || pages.some(({ url }) => valueOn(url, name) === "1")) return [];
  const seconds = pages.filter(({ url }) => valueOn(url, name) === "2").map(({ url }) => url);
  const firsts = spread(seconds, templateOf).map((url) => replaced(url, name, "1"));
  return prober.indexableAmong(firsts.slice(0, ALONE));
}

async function examine(prober: Prober, name: string, pages: readonly Page[]): Promise<Parameter> {
  const probePages = await findFirstPages(prober, name, pages);
  const beside = await tryWithout(prober, name, [...pages, ...probePages]);
  const isKnown = isTracker(name.toLowerCase());
  const alone = isKnown ? [] : await tryAlone(prober, name, beside);
  const trials = [...alone, ...beside];
  const probe = isKnown || trials.some(isChange) ? undefined : await tryOtherValue(prober, name, pages);
  return { name, urls: pages.map(({ url }) => url), trials, probe, probePages };
}

export async function examineAll(prober: Prober, pages: readonly Page[]): Promise<Parameter[]> {
  const seen = new Map<string, { name: string; pages: Page[] }>();
  for (const page of pages) {
    // A bare pair with a slash is a forum's route, not a name.
    const names = pairsOf(page.url).filter(
      ({ name, text }) => name && (text.includes("=") || !text.includes("/")),
    );
    for (const [key, { name }] of new Map(names.map((pair) => [pair.name.toLowerCase(), pair]))) {
      entryOf(seen, key, () => ({ name, pages: [] as Page[] })).pages.push(page);
    }
  }
  const parameters: Parameter[] = [];
  for (const [, { name, pages: having }] of [...seen].sort(([a], [b]) => (a < b ? -1 : 1))) {
    parameters.push(await examine(prober, name, having));
  }
  return parameters;
}
