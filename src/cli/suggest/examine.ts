/** The experiments on one parameter: fetch the pages that have it without it. */
import { entryOf } from "../../resolve/maps.ts";
import { decodeQueryText, type Pair, readPair, splitQuery, writeQuery } from "../../resolve/query.ts";
import { isTracker } from "../../resolve/tracking.ts";
import type { ContentPage } from "../crawl/page.ts";
import { isChange, type Lab, sectionOf, spread, type Trial } from "./lab.ts";

export interface Parameter {
  /** As first seen. */
  name: string;
  /** Its value on each URL that has it. */
  values: Map<string, string>;
  trials: Trial[];
  /** Whether it changed the content with a value that no link had. */
  probe: Trial | undefined;
  /** It is a known tracker, and yet selects most of some page. */
  selectingTracker: boolean;
}

function pairsOf(url: string): Pair[] {
  return splitQuery(new URL(url).search.slice(1));
}

export function replaced(url: string, name: string, value?: string): string {
  const pairs = pairsOf(url).flatMap((pair) => {
    if (pair.name.toLowerCase() !== name.toLowerCase()) return pair;
    return value === undefined ? [] : readPair(`${pair.text.split("=")[0]}=${value}`);
  });
  return url.replace(/\?.*/s, "") + writeQuery(pairs);
}

async function examine(lab: Lab, name: string, pages: readonly ContentPage[]): Promise<Parameter> {
  const valueOn = (url: string): string =>
    pairsOf(url)
      .filter((pair) => pair.name.toLowerCase() === name.toLowerCase())
      .map((pair) => decodeQueryText(pair.value))
      .join();
  const values = new Map(pages.map(({ url }) => [url, valueOn(url)]));
  const groupOf = ({ url }: ContentPage): string => `${values.get(url)} ${sectionOf(url)}`;
  const pairs = spread(pages, groupOf).map((page) => [page, replaced(page.url, name)] as const);
  const sampled = await lab.run(pairs);
  // Only one value of many may select, so none stays untried before a parameter is excluded.
  const everyValue = sampled.some(isChange) ? [] : pairs.slice(0, new Set(pages.map(groupOf)).size);
  const tried = new Set(sampled.map(({ url }) => url));
  const rest = everyValue.filter(([{ url }]) => !tried.has(url));
  const trials = [...sampled, ...(await lab.run(rest, rest.length))];
  // Links may show only `n=1`, the first page of many.
  const first = pairs[0]?.[0];
  const value = first ? (values.get(first.url) ?? "") : "";
  const worthProbing =
    first && !trials.some(isChange) && new Set(values.values()).size === 1 && /^\d{1,2}$/.test(value);
  const [probe] = worthProbing
    ? await lab.run([[first, replaced(first.url, name, `${Number(value) + 1}`)]])
    : [];
  const changes = isTracker(name.toLowerCase()) ? trials.filter(isChange) : [];
  const selectingTracker = (await Promise.all(changes.map((trial) => lab.isSubstantial(trial)))).includes(
    true,
  );
  return { name, values, trials, probe: probe && isChange(probe) ? probe : undefined, selectingTracker };
}

export async function examineAll(lab: Lab): Promise<Parameter[]> {
  const seen = new Map<string, { name: string; pages: ContentPage[] }>();
  for (const page of lab.pages) {
    // A bare pair with a slash is a forum's route, not a name.
    const names = pairsOf(page.url).filter(
      ({ name, text }) => name && (text.includes("=") || !text.includes("/")),
    );
    for (const [key, { name }] of new Map(names.map((pair) => [pair.name.toLowerCase(), pair]))) {
      entryOf(seen, key, () => ({ name, pages: [] as ContentPage[] })).pages.push(page);
    }
  }
  const parameters: Parameter[] = [];
  for (const [, { name, pages }] of [...seen].sort(([a], [b]) => (a < b ? -1 : 1))) {
    parameters.push(await examine(lab, name, pages));
  }
  return parameters;
}
