/** Languages and versions of a page. They may be copies today, and differ tomorrow. */

import type { Page } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { segmentsOf } from "../../url/page-name.ts";
import { languageFolderOf } from "../../url/template.ts";
import { CURRENT, isVersion, NUMBERED } from "../../url/versions.ts";
import { hashesIn } from "../probe/identifiers.ts";
import { isLanguageName } from "../probe/parameter-names.ts";
import { pairsOf } from "../probe/urls.ts";

const LANGUAGE_CODE = /^[a-z]{2}(?:[-_][a-z]+)?$/i;

function languageOf(url: string): string | undefined {
  const inQuery = pairsOf(url).find(({ name, value }) => isLanguageName(name) && LANGUAGE_CODE.test(value));
  return (languageFolderOf(url).language ?? inQuery?.value)?.toLowerCase();
}

/** `/en/tea` is only another name for `/tea` if that is in English. A page that does not say is taken to be. */
function crossesLanguages(page: Page, other: Page): boolean {
  const [own, others] = [page, other].map(({ url }) => languageOf(url));
  if (own === others) return false;
  if (own && others) return true;
  const unmarked = (own ? other : page).lang?.toLowerCase() || "en";
  return (own ?? others)?.slice(0, 2) !== unmarked.slice(0, 2);
}

/** Only the current version may stand for a numbered one. In the place of a version, a bare number is one too. */
function crossesVersions(page: Page, other: Page): boolean {
  const [own = [], others = []] = [page, other].map(({ url }) => segmentsOf(url));
  if (own.length !== others.length) return others.some((part) => NUMBERED.test(part) && !own.includes(part));
  return others.some((part, at) => {
    const ownPart = own[at] ?? "";
    const isEdition = (one: string): boolean => isVersion(one) || (/^\d+$/.test(one) && at < own.length - 1);
    if (part === ownPart || !isEdition(part) || !isEdition(ownPart)) return false;
    return !(CURRENT.test(part) && /\d/.test(ownPart));
  });
}

/** No route is safe between these: it would hold for the page that is translated or rewritten next, too. */
export function crossesEditions(page: Page, other: Page): boolean {
  return crossesLanguages(page, other) || crossesVersions(page, other);
}

/** Whether `url` is the last of a numbered series, which `other` (`/latest`, or `/`) may show only until the next. */
export function isLastOfSeries(url: string, other: string, pages: readonly Page[]): boolean {
  const seriesOf = (one: string): string => pathAndQuery(one).replace(/\d+/g, "0");
  if (/\d/.test(pathAndQuery(other))) return false;
  const own = seriesOf(url);
  const series = pages.map((page) => page.url).filter((one) => seriesOf(one) === own);
  const order = series.map((one) => one.localeCompare(url, "en", { numeric: true }));
  return order.some((sign) => sign < 0) && order.every((sign) => sign <= 0);
}

/** Whether `url` names a commit or a build that `other` does not name, not even in short. */
function hasOwnHash(url: string, other: string): boolean {
  const others = hashesIn(pathAndQuery(other));
  return hashesIn(pathAndQuery(url)).some(
    (hash) => !others.some((one) => hash.startsWith(one) || one.startsWith(hash)),
  );
}

/** `/tree` and `/tree/1f3a9c0` are the same only until the next commit. */
export function differsInHash(a: string, b: string): boolean {
  return hasOwnHash(a, b) || hasOwnHash(b, a);
}
