/** The experiments on one parameter: fetch the pages that have it without it, and with other values. */
import { entryOf, groupBy } from "../../../resolve/maps.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { firstPageValueOf } from "../../url/pagination.ts";
import { templateOf } from "../../url/template.ts";
import type { Prober } from "../probe/prober.ts";
import { isChange, isSame, type Trial } from "../probe/trial.ts";
import {
  pairsNamed,
  pairsOf,
  replaced,
  sectionTemplateOf,
  spread,
  valueOn,
  withMadeUpValue,
  withPairs,
} from "../probe/urls.ts";
import { type Contrast, findContrasts } from "./contrasts.ts";

export interface Parameter {
  /** As first seen. */
  name: string;
  /** The crawled URLs that have it. */
  urls: string[];
  /** Each compares a URL with the same URL without the parameter. */
  trials: Trial[];
  /** Pages on which no linked value changed the content, but a made-up one did. */
  madeUp: Trial[];
  contrasts: Contrast[];
  /** It changes nothing, but a page offers a choice of its values, as a list does with a filter. */
  isControl: boolean;
  /** Pages that were fetched for it, and that no link led to. */
  probePages: Page[];
}

/** How many pages are fetched for each experiment with a URL that no link has. */
const PROBES = 6;
/** A parameter with more values than this names items, and is no switch between a few views of a list. */
const MAX_CHOICES = 8;

function valuesOn(name: string, pages: readonly Pick<Page, "url">[]): Set<string> {
  return new Set(pages.map(({ url }) => valueOn(url, name)));
}

/** The first of each URL template. */
function oneOfEachTemplate<Item extends { url: string }>(items: readonly Item[]): Item[] {
  const groups = groupBy(items, ({ url }) => sectionTemplateOf(url));
  return [...groups.values()].flatMap((group) => group.slice(0, 1)).slice(0, PROBES);
}

async function tryWithout(prober: Prober, name: string, pages: readonly Page[]): Promise<Trial[]> {
  const onPath = (page: Page): string => `${valueOn(page.url, name)} ${pathOf(page)}`;
  const inSection = ({ url }: Page): string => `${valueOn(url, name)} ${segmentsOf(url)[0]}`;
  const pairs = spread(spread(pages, onPath), inSection).map(
    (page) => [page, replaced(page.url, name)] as const,
  );
  const sampled = await prober.run(pairs);
  if (sampled.some(isChange) && valuesOn(name, pages).size > MAX_CHOICES) return sampled;
  // Only one value of many may select content, so every value is tried before a rule is proposed.
  const tried = new Set(sampled.map(({ url }) => url));
  const rest = pairs.slice(0, new Set(pages.map(inSection)).size).filter(([{ url }]) => !tried.has(url));
  return [...sampled, ...(await prober.run(rest, rest.length))];
}

/** Either of `?id=1&slug=a` may be enough to select a page, so that each seems to do nothing beside the other. */
async function tryAlone(prober: Prober, name: string, trials: readonly Trial[]): Promise<Trial[]> {
  const crowded = trials.filter((trial) => isSame(trial) && pairsOf(trial.other).length > 0);
  const alone = new Set(crowded.map(({ url }) => withPairs(url, pairsNamed(url, name))));
  const unseen = [...alone].filter((url) => !trials.some((trial) => trial.url === url));
  const pages = await prober.indexableAmong(spread(unseen, templateOf).slice(0, PROBES));
  return (await prober.run(pages.map((page) => [page, withPairs(page.url, [])]))).filter(isChange);
}

/**
 * The linked values may all be filters that match everything, or the default. A made-up value is neither.
 * A number may be an upper limit, as in `?under=100`, so a small one is tried too.
 */
async function tryMadeUp(prober: Prober, name: string, pages: readonly Page[]): Promise<Trial[]> {
  const urlsFor = ({ url }: Page): string[] => [
    withMadeUpValue(url, name),
    ...(Number(valueOn(url, name)) > 1 ? [replaced(url, name, "1")] : []),
  ];
  const trials = await prober.run(
    oneOfEachTemplate(pages).flatMap((page) => urlsFor(page).map((url) => [page, url] as const)),
  );
  return trials.filter(isChange);
}

/** Whether the first page of these trials links to itself with a few values of the parameter. */
async function isOfferedByPage(prober: Prober, name: string, [trial]: readonly Trial[]): Promise<boolean> {
  if (!trial) return false;
  const toItself = (await prober.linksOn(trial.other)).filter(
    (url) => pathOf({ url }) === pathOf(trial) && valueOn(url, name) !== "",
  );
  const { size } = new Set(toItself.map((url) => valueOn(url, name)));
  return size > 1 && size <= MAX_CHOICES;
}

/** Links may show every page of a list but the first, which answers to its number all the same. */
async function findFirstPages(prober: Prober, name: string, pages: readonly Page[]): Promise<Page[]> {
  const first = firstPageValueOf(name);
  if (first === undefined || valuesOn(name, pages).has(first)) return [];
  const later = pages.filter(({ url }) => (first === "1" ? /^2$/ : /^\d+$/).test(valueOn(url, name)));
  return prober.indexableAmong(oneOfEachTemplate(later).map(({ url }) => replaced(url, name, first)));
}

/** Each part of the site may have a default of its own, so a default is tried where no link has it. */
async function tryDefaultsElsewhere(
  prober: Prober,
  name: string,
  pages: readonly Page[],
  defaults: ReadonlySet<string>,
): Promise<Page[]> {
  const selecting = oneOfEachTemplate(pages);
  return prober.indexableAmong(
    [...defaults].flatMap((value) => selecting.map(({ url }) => replaced(url, name, value))),
  );
}

async function examine(prober: Prober, name: string, linked: readonly Page[]): Promise<Parameter> {
  const pages = linked.toSorted((a, b) => pairsOf(a.url).length - pairsOf(b.url).length);
  const urls = pages.map(({ url }) => url);
  const linkedTrials = await tryWithout(prober, name, pages);
  const firstPages = linkedTrials.some(isChange) ? await findFirstPages(prober, name, pages) : [];
  const beside = [...linkedTrials, ...(await tryWithout(prober, name, firstPages))];
  if (isTracker(name.toLowerCase()))
    return { name, urls, trials: beside, madeUp: [], contrasts: [], isControl: false, probePages: [] };

  const trials = [...(await tryAlone(prober, name, beside)), ...beside];
  const madeUp = trials.some(isChange) ? [] : await tryMadeUp(prober, name, pages);
  const isControl = !trials.some(isChange) && (await isOfferedByPage(prober, name, trials));
  const contrasts = valuesOn(name, pages).size > MAX_CHOICES ? [] : await findContrasts(prober, name, trials);
  const defaults = valuesOn(
    name,
    contrasts.map(({ same }) => same),
  );
  const probePages = [...firstPages, ...(await tryDefaultsElsewhere(prober, name, pages, defaults))];
  return { name, urls, trials, madeUp, contrasts, isControl, probePages };
}

export async function examineAll(prober: Prober, pages: readonly Page[]): Promise<Parameter[]> {
  const seen = new Map<string, { name: string; pages: Page[] }>();
  for (const page of pages) {
    // Some forums route by a pair with a slash and no value, as in `?threads/5/`. That is no parameter.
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
