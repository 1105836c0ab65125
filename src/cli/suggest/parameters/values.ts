/** Which values of a parameter can be its default. */
import { groupBy } from "../../../resolve/maps.ts";
import { firstPageValueOf, isPageParameter } from "../../url/pagination.ts";
import { CURRENT } from "../../url/versions.ts";
import { hashesIn, isDate } from "../probe/identifiers.ts";
import {
  isGroupName,
  isIdentifierName,
  isItemName,
  isMovingName,
  isOrderName,
} from "../probe/parameter-names.ts";
import { isSame, type Trial } from "../probe/trial.ts";
import { valueOn } from "../probe/urls.ts";

/** A word such as `open` or `en-GB`, or the 0 that means "off". Any other number may be an id, and more words a slug. */
const KEYWORD = /^(?:\p{L}+(?:[-_]\p{L}+)?|0)$/u;

/** The values that changed nothing in any of these trials. */
export function valuesWithoutEffect(name: string, trials: readonly Trial[]): string[] {
  const byValue = groupBy(trials, ({ url }) => valueOn(url, name));
  return [...byValue].flatMap(([value, list]) => (list.every(isSame) ? value : []));
}

/** By convention, an empty value and the first page are the same as no value. */
export function isConventional(name: string, value: string): boolean {
  return value === "" || value === firstPageValueOf(name) || (value === "0" && isPageParameter(name));
}

/** The newest commit, today's date and a later page of a short list equal the plain URL only for now. */
function willExpire(name: string, value: string): boolean {
  const isNumbered =
    /\d/.test(value) && (isPageParameter(name) || isIdentifierName(name) || isMovingName(name));
  return isNumbered || isDate(value) || hashesIn(value).length > 0;
}

/** Whether to ask about this value as a default. One such as `-1`, `(none)` or a path is a filter or an address. */
export function mayBeOffered(name: string, value: string): boolean {
  return /^(?:$|[\p{L}\p{N}])/u.test(value) && !willExpire(name, value);
}

/**
 * Whether contrast is enough to make this value a default. It is not for an order, as two can agree by chance.
 * Nor is it for an item or a category: the plain URL may show another one tomorrow.
 */
export function mayBeWritten(name: string, value: string): boolean {
  const mayMove = isMovingName(name) || isItemName(name) || isGroupName(name) || CURRENT.test(value);
  return KEYWORD.test(value) && !isOrderName(name) && !mayMove;
}
