/**
 * What the experiments on a parameter allow in one part of the site. A claim with a question is true today,
 * and for review. One without is about the URL scheme, and is written.
 */
import { groupBy } from "../../../resolve/maps.ts";
import { count } from "../../io/output.ts";
import { pathOf } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { isDate } from "../probe/identifiers.ts";
import {
  isItemName,
  isLanguageName,
  isOrderName,
  isReferralName,
  namesPages,
  oftenSelects,
} from "../probe/parameter-names.ts";
import { isChange, isOtherView, isSame, type Trial } from "../probe/trial.ts";
import { pairsNamed, valueOn } from "../probe/urls.ts";
import type { Parameter } from "./examine.ts";
import { isConventional, mayBeOffered, valuesWithoutEffect } from "./values.ts";

export interface Claim {
  /** The default values. Without any, the parameter is excluded. */
  defaults?: string[];
  reason: string;
  question?: string;
  /** It drops a parameter that changes the order or layout. */
  dropsView?: boolean;
}

/** `trials` are those from one part of the site. */
export type Claimant = (parameter: Parameter, trials: readonly Trial[]) => Claim | undefined;

/** One comparison may be a coincidence. */
export const ENOUGH = 2;

function valuesIn(name: string, trials: readonly Trial[]): Set<string> {
  return new Set(trials.map(({ url }) => valueOn(url, name)).filter(Boolean));
}

/** `?state=closed` does nothing on an empty list. It shows what it is for on the list that has rows. */
function selectsElsewhere({ name, trials: all }: Parameter, values: ReadonlySet<string>): boolean {
  const changes = all.filter((trial) => isChange(trial) || trial.blindSpot);
  return changes.some(({ url }) => oftenSelects(name) || values.has(valueOn(url, name)));
}

/** The Worker does not split a query at semicolons, so excluding `a` in `?a=log;p=tea` would drop `p` too. */
function mayBeExcluded({ name, urls }: Parameter): boolean {
  return (
    !namesPages(name) && !urls.some((url) => pairsNamed(url, name).some(({ value }) => /;\w+=/.test(value)))
  );
}

/** It changes nothing, whatever its value. */
export function exclusion(parameter: Parameter, trials: readonly Trial[]): Claim | undefined {
  const { name, madeUp, isControl } = parameter;
  const values = valuesIn(name, trials);
  const hasNoEffect = trials.length >= ENOUGH && trials.every(isSame);
  // A site may refuse a session id that it did not issue, but only a filter answers with other content.
  const isFilter = madeUp.some(({ outcome }) => outcome === "different" || values.size < ENOUGH);
  if (
    !hasNoEffect ||
    isFilter ||
    values.size === 0 ||
    !mayBeExcluded(parameter) ||
    selectsElsewhere(parameter, values)
  )
    return undefined;
  const reason = `${name} changed nothing on ${count(trials.length, "URL")}, with ${count(values.size, "value")}.`;
  if (values.size < ENOUGH && oftenSelects(name)) return undefined;
  if (trials.some(({ mayUseScript }) => mayUseScript))
    return {
      reason,
      question: `A script may read "${name}". In a browser, is the content the same for every value? The layout may differ.`,
    };
  // A date is a filter that matches everything so far.
  const areDates = [...values].some(isDate);
  const maySelect = oftenSelects(name) || isItemName(name) || madeUp.length > 0 || areDates;
  // On one short list, a few filters or orders can all change nothing.
  const mayBeShortList = isControl && new Set(trials.map(({ other }) => other)).size < ENOUGH;
  if (!maySelect && (isReferralName(name) || (values.size >= ENOUGH && !mayBeShortList))) return { reason };
  return {
    reason,
    question: `"${name}" changes nothing today. Will that stay so? The answer is no if it filters a list.`,
  };
}

/** It changes only the order or the layout. */
export function viewExclusion(parameter: Parameter, trials: readonly Trial[]): Claim | undefined {
  const { name } = parameter;
  const views = trials.filter(isOtherView);
  // A list of one row has only one order.
  const isView =
    (views.length > 0 || (isOrderName(name) && trials.length >= ENOUGH)) &&
    trials.every((trial) => isSame(trial) || isOtherView(trial));
  if (!isView || !mayBeExcluded(parameter)) return undefined;
  const changed =
    isOrderName(name) || views.every(({ outcome }) => outcome === "reordered")
      ? "the order"
      : "the layout, sidebars or hidden text";
  return {
    reason: `${name} changed only ${changed}.`,
    question: `"${name}" changes only ${changed}. Should search engines ignore it?`,
    dropsView: true,
  };
}

/** An empty value, or the first page. */
export function convention({ name }: Parameter, trials: readonly Trial[]): Claim | undefined {
  // A name without "=", as in `?unread`, is a switch and not an empty value.
  const hasValue = trials.every(({ url }) => pairsNamed(url, name).every(({ text }) => text.includes("=")));
  const defaults = valuesWithoutEffect(name, trials).filter(
    (value) => hasValue && isConventional(name, value),
  );
  if (defaults.length === 0) return undefined;
  const pairs = defaults.sort().map((value) => `${name}=${value}`);
  const what = defaults.some(Boolean) ? "is the first page" : "is empty";
  return { defaults, reason: `${pairs.join(" or ")} ${what}, and changed nothing.` };
}

/** One value equals the URL without it, and another shows content which that URL lacks. */
export function shownDefault({ name, contrasts }: Parameter, trials: readonly Trial[]): Claim | undefined {
  const paths = new Set(trials.map(pathOf));
  const shown = contrasts.filter(({ same }) => paths.has(pathOf(same)));
  const [value = "", rival] = valuesIn(
    name,
    shown.map(({ same }) => same),
  );
  const [example] = shown;
  if (!example || rival !== undefined || !valuesWithoutEffect(name, trials).includes(value)) return undefined;
  return {
    defaults: [value],
    reason: `${name}=${value} changed nothing, while ${pathAndQuery(example.other.url)} shows other content.`,
  };
}

/** Whether the value changes the content of other pages in these trials' section. */
function selectsNearby({ name, trials: all }: Parameter, value: string, trials: readonly Trial[]): boolean {
  const sections = new Set(trials.map(({ url }) => segmentsOf(url)[0]));
  return all.some(
    (trial) =>
      isChange(trial) && valueOn(trial.url, name) === value && sections.has(segmentsOf(trial.url)[0]),
  );
}

/** The most linked of the values that changed nothing. It may be a filter that matches everything today. */
export function likelyDefault(parameter: Parameter, trials: readonly Trial[]): Claim | undefined {
  const { name, contrasts } = parameter;
  const paths = new Set(trials.map(pathOf));
  const uses = groupBy(
    parameter.urls.filter((url) => paths.has(pathOf({ url }))),
    (url) => valueOn(url, name),
  );
  const usesOf = (value: string): string[] => uses.get(value) ?? [];
  // 0 means "no filter" far more often than it is an id.
  const rankOf = (value: string): number => (value === "0" ? Infinity : usesOf(value).length);
  const settled = convention(parameter, trials)?.defaults ?? [];
  const [value, ...rivals] = valuesWithoutEffect(name, trials)
    .filter((one) => !settled.includes(one))
    .sort((a, b) => rankOf(b) - rankOf(a));
  if (value === undefined || !mayBeOffered(name, value) || selectsNearby(parameter, value, trials))
    return undefined;
  // Each list may have a default of its own, and of two languages with one text, either may be translated next.
  const isOnMostPaths = new Set(usesOf(value).map((url) => pathOf({ url }))).size > paths.size / 2;
  const isTied = rivals.some((rival) => isLanguageName(name) || rankOf(rival) === rankOf(value));
  if (!isOnMostPaths || isTied || (isOrderName(name) && paths.size > 1)) return undefined;
  // Where another value is shown to be the default, this one has only met a short list.
  if (contrasts.some(({ same }) => rivals.includes(valueOn(same.url, name)))) return undefined;
  const pair = value === "" ? name : `${name}=${value}`;
  return {
    defaults: [value],
    reason: `${pair} changed nothing.`,
    question: `"${pair}" changes nothing today. Is it the default? The answer is no if it filters a list.`,
  };
}
