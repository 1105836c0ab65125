/** What follows from the experiments on one parameter. */
import { groupBy } from "../../../resolve/maps.ts";
import { count } from "../../io/output.ts";
import { describeOther, type Evidence, isChange, isSame, type Trial } from "../probe/trial.ts";
import { LANGUAGE_NAMES, PAGING_NAMES } from "../probe/urls.ts";
import { type Parameter, valueOn } from "./examine.ts";

/** One comparison may be a coincidence. */
export const ENOUGH = 2;
/** With these, a value that changes nothing is likely the default, and values that were not seen do select. */
const SELECTS =
  /^(?:s|q|limit|sort|order|orderby|view|tab|variant|cat|category|tag|search|query|filter|type)$/i;
/**
 * These are never excluded. Where they change nothing, a list is still short, a page is not yet translated,
 * or the items are gone.
 */
const NAMES_A_PAGE = new RegExp(`^(?:id|sku|${PAGING_NAMES}|${LANGUAGE_NAMES})$`, "i");
/** Today's date changes nothing today, and selects a page tomorrow. */
const DATE_NAME = /date|day|week|month|year/i;
const DATE_VALUE = /^(?:19|20)\d\d(?:\D?\d\d?){0,2}(?:$|T)|^\d\d?\D\d\d?\D\d{4}$|^1\d{9}$/;

export interface Reading {
  /** `proposed`: it may be excluded. */
  verdict: Evidence["verdict"];
  reason: string;
}

/** Whether sites often select content by this name. */
export function isSuspect(name: string): boolean {
  return SELECTS.test(name) || NAMES_A_PAGE.test(name) || DATE_NAME.test(name);
}

function valuesIn(name: string, trials: readonly Trial[]): number {
  return new Set(trials.map(({ url }) => valueOn(url, name))).size;
}

/** Whether these trials, from one part of the site, show that the parameter does nothing there. */
export function isIdleIn({ name, probe, trials: all }: Parameter, trials: readonly Trial[]): boolean {
  // A `sort` that works on long lists has not been shown idle by short ones.
  const mayYetSelect =
    probe !== undefined || NAMES_A_PAGE.test(name) || (isSuspect(name) && !all.every(isSame));
  return !mayYetSelect && trials.every(isSame) && valuesIn(name, trials) >= ENOUGH;
}

/** Of the values that never changed the content in these trials, the commonest on the site. */
export function idleValueIn({ name, urls }: Parameter, trials: readonly Trial[]): string | undefined {
  const uses = groupBy(urls, (url) => valueOn(url, name));
  const usesOf = (value: string): number => uses.get(value)?.length ?? 0;
  const [value, ...others] = [...groupBy(trials, ({ url }) => valueOn(url, name))]
    .flatMap(([idle, list]) => (list.every(isSame) ? idle : []))
    .sort((a, b) => usesOf(b) - usesOf(a));
  // Where each page has an idle value of its own, as a product has its first variant, none is the default.
  if (value === undefined || (others.length >= ENOUGH && usesOf(value) < ENOUGH)) return undefined;
  // Page 2 is not the first page, and of two languages that say the same, either may be translated next.
  const isFirst = /^\d*$/.test(value) ? Number(value) <= 1 : !others.some(Boolean);
  if (NAMES_A_PAGE.test(name) && !isFirst) return undefined;
  return DATE_NAME.test(name) || DATE_VALUE.test(value) ? undefined : value;
}

function readChanges({ name, trials, probe }: Parameter): Reading {
  const changed = trials.filter(isChange);
  const allAre = (outcome: Trial["outcome"]): boolean => changed.every((trial) => trial.outcome === outcome);
  const kept = (what: string): Reading => ({ verdict: "kept", reason: `kept: ${what}` });
  const [first] = changed;
  if (probe || !first) return kept("a value that no link had changed the content.");
  if (allAre("reordered"))
    return kept("it changed the order of the content. Exclude it if every list fits one page.");
  if (allAre("elsewhere")) {
    const reason =
      "not excluded: it changed sidebars, hidden text or links. Exclude it if those do not matter.";
    return { verdict: "thin", reason };
  }
  if (first.outcome !== "different" && allAre(first.outcome))
    return kept(`without ${name}, the canonical would be ${describeOther(first)}.`);
  const compared = changed.length + trials.filter(isSame).length;
  return kept(`it changed the content on ${changed.length} of ${count(compared, "URL")}.`);
}

export function readParameter(parameter: Parameter): Reading {
  const { name, urls, trials, probe } = parameter;
  if (probe || trials.some(isChange)) return readChanges(parameter);
  const blindSpot = trials.find((trial) => trial.blindSpot)?.blindSpot;
  if (blindSpot)
    return { verdict: "thin", reason: `not excluded: the page looked the same, but ${blindSpot}.` };
  const same = trials.filter(isSame);
  const tried = valuesIn(name, same);
  const untried = new Set(urls.map((url) => valueOn(url, name))).size - tried;
  const seen = `${count(same.length, "URL")} with ${count(tried, "value")}`;
  if (NAMES_A_PAGE.test(name) && tried >= ENOUGH)
    return {
      verdict: "thin",
      reason: `not excluded: it changed nothing on ${seen}, but such a name selects pages on most sites. Exclude it if it never will here.`,
    };
  if (same.length >= ENOUGH && (tried >= ENOUGH || !isSuspect(name)) && untried <= tried)
    return { verdict: "proposed", reason: `it changed nothing on ${seen}.` };
  const why = same.length === 0 ? "no URL with it could be compared" : `it was compared on only ${seen}`;
  return { verdict: "thin", reason: `not excluded, as the evidence is too thin: ${why}.` };
}
