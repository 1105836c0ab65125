/** What a parameter's name and value suggest about its use, by conventions that most sites share. */
import { isPageParameter } from "../../url/pagination.ts";

/** Matches one of the words alone, or as a part of a name such as `sort_by` or `filter[colour]`. */
function hasWord(words: string): RegExp {
  return new RegExp(`(?:^|[^a-z])(?:${words})(?:$|[^a-z])`, "i");
}

const LANGUAGE = /^(?:lang|language|locale|hl)$/i;
const IDENTIFIER = /^(?:id|sku)\d?$/i;
const ITEM = hasWord(
  "slug|name|title|item|product|post|article|story|entry|issue|topic|thread|event|file|rev|build",
);
const ORDER = hasWord("sort|sortby|order|orderby");
const FILTER = hasWord("search|query|filters?|type|state|status|limit|view|tab|variant");
/** What a list is divided by. In a path, the next segment is then one of many, as in `/brand/acme`. */
const GROUP = hasWord(
  "cat|category|categories|tags?|labels?|brands?|authors?|boards?|forums?|branch|colou?r|size|price|currency",
);
const SEARCH = /^[sq]$/i;
/** The site moves these on by itself: today's date, or the current release. */
const MOVING = /date|day|week|month|year|season|version|release|edition/i;
const REFERRAL = /^(?:ref|referr?er|src|source|from|via|campaign)$/i;

export function isLanguageName(name: string): boolean {
  return LANGUAGE.test(name);
}

export function isIdentifierName(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** Whether the name asks for one item. Without it, a site may show the newest. */
export function isItemName(name: string): boolean {
  return IDENTIFIER.test(name) || ITEM.test(name);
}

export function isGroupName(name: string): boolean {
  return GROUP.test(name);
}

export function isOrderName(name: string): boolean {
  return ORDER.test(name);
}

export function isMovingName(name: string): boolean {
  return MOVING.test(name);
}

/** Whether the name says where a visitor came from. */
export function isReferralName(name: string): boolean {
  return REFERRAL.test(name);
}

/**
 * Such a parameter is never excluded. Where it changes nothing, a list is still short, a page is not yet
 * translated, or the items are gone.
 */
export function namesPages(name: string): boolean {
  return isIdentifierName(name) || isPageParameter(name) || isLanguageName(name);
}

/** Whether sites often search, filter or sort by this name. On a short list, that changes nothing yet. */
export function oftenSelects(name: string): boolean {
  return [SEARCH, FILTER, GROUP, ORDER, MOVING].some((pattern) => pattern.test(name));
}
