/** Looks for the evidence that a value is the default: another value shows what the URL without it lacks. */
import { groupBy } from "../../../resolve/maps.ts";
import { pathOf } from "../../page/page.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { isLanguageName } from "../probe/parameter-names.ts";
import type { Prober } from "../probe/prober.ts";
import { showsMore } from "../probe/shows-more.ts";
import type { Trial } from "../probe/trial.ts";
import { spread, valueOn, withMadeUpValue } from "../probe/urls.ts";
import { isConventional, mayBeWritten, valuesWithoutEffect } from "./values.ts";

export interface Contrast {
  /** The trial of the default. */
  same: Trial;
  /** That of a value which shows more. */
  other: Trial;
}

/** How many paths are tried, and how many values on each. A try costs a few requests. */
const MAX_TRIES = 6;

/** A value with a title and a heading of its own selects another item, and not another view of the same page. */
async function hasOwnTitle(prober: Prober, { url, other }: Trial): Promise<boolean> {
  const [own, plain] = [(await prober.pageAt(url))?.content, (await prober.pageAt(other))?.content];
  return own?.title !== plain?.title && (own?.heading !== plain?.heading || !own?.heading);
}

/** On each path where exactly one value changes nothing, looks for another value that shows more. */
export async function findContrasts(
  prober: Prober,
  name: string,
  trials: readonly Trial[],
): Promise<Contrast[]> {
  const contrasts: Contrast[] = [];
  const candidates = [...groupBy(trials, pathOf).values()].flatMap((onPath) => {
    const [value, rival] = valuesWithoutEffect(name, onPath).filter((one) => !isConventional(name, one));
    const same = onPath.find(({ url }) => valueOn(url, name) === value);
    const others = onPath.filter(({ outcome }) => outcome === "different");
    const isCandidate = same && value !== undefined && rival === undefined && mayBeWritten(name, value);
    return isCandidate && others.length > 0 ? { same, others } : [];
  });
  for (const { same, others } of spread(candidates, ({ same: { url } }) => `${segmentsOf(url)[0]}`).slice(
    0,
    MAX_TRIES,
  )) {
    for (const other of others.slice(0, MAX_TRIES)) {
      if (!isLanguageName(name) && (await hasOwnTitle(prober, other))) continue;
      if (!(await showsMore(prober, other.url, other.other, withMadeUpValue(other.url, name)))) continue;
      contrasts.push({ same, other });
      break;
    }
  }
  return contrasts;
}
