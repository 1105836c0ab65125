import { namedByOrigin } from "../../analyse/changes.ts";
import { competitorOf, type DuplicateSet, duplicateSetsOf } from "../../analyse/duplicates.ts";
import { isContentHidden } from "../../analyse/seen.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { pageAt } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { languageFolderOf } from "../../url/template.ts";
import type { Check, PageProblem } from "../check.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";

/**
 * Under `--preview`: whether the origin's own canonicals name one page, where the Worker's do not.
 * Not if that is another page of the site, as where a list's pages name the first: those should not win.
 */
function wereConsolidated(snapshot: Snapshot, pages: readonly Page[]): boolean {
  const { scope } = snapshot;
  const [named, ...others] = new Set(pages.map((page) => scope.key(namedByOrigin(page) ?? page.url)));
  if (named === undefined || others.length > 0) return false;
  const { pathname, search } = new URL(named);
  const target = pageAt(snapshot, scope.given.origin + pathname + search);
  return target === undefined || pages.includes(target);
}

export function duplicateAdvice(snapshot: Snapshot, { original, copies }: DuplicateSet): string {
  const pages = [original, ...copies];
  if (wereConsolidated(snapshot, pages))
    return `The origin's canonicals consolidate these duplicates, and the Worker replaces them. To keep the origin's, set \`existing = "normalize"\` ${IN_SETTINGS} or on a route.`;
  if (new Set(pages.map(pathOf)).size === 1)
    return `These URLs differ only in their parameters. List a parameter in \`exclude\` ${IN_SETTINGS} if it never changes a page, or in \`defaults\` if just one of its values does not. \`edge-canonical suggest\` tests which is safe.`;
  if (new Set(pages.map(({ url }) => languageFolderOf(url).rest)).size === 1)
    return "The same text is served, untranslated, in the folders of several languages. Translate the duplicates, or make each name its original: in the origin's template, or with `edge-canonical overrides import`.";
  return "Make each duplicate name its original: in the origin's template, or with a path setting, a route or overrides. `edge-canonical suggest` can write those for you.";
}

/** One for each canonical that the duplicates are split between. A page without one is `missing` already. */
function problemsOf(snapshot: Snapshot, set: DuplicateSet): PageProblem[] {
  // With the original first, each duplicate's message names it.
  const pages = [set.original, ...set.copies].filter(({ canonical }) => canonical !== undefined);
  const more = pages.length > 2 ? ` (${pages.length} canonicals in all)` : "";
  const fix = { advice: duplicateAdvice(snapshot, set) };
  return pages.flatMap((page) => {
    const other = competitorOf(snapshot, page, pages);
    if (!other) return [];
    const fact = `The page has the same content as ${other.url}, whose canonical is ${other.canonical}, not ${page.canonical}${more}.`;
    return { url: page.url, fact, fix };
  });
}

export const duplicateContent = {
  code: "duplicate-content",
  severity: "warning",
  summary: "Pages with the same content have different canonicals",
  harm: "Duplicates compete with each other, and search engines choose which one to show.",
  run: (snapshot: Snapshot) => duplicateSetsOf(snapshot).flatMap((set) => problemsOf(snapshot, set)),
  // A page also loses this finding if its duplicate was not seen, and that may be any of the others.
  retested: (snapshot, urls) =>
    snapshot.stopped || snapshot.listedOnly || urls.some((url) => isContentHidden(snapshot, url)) ? [] : urls,
} as const satisfies Check;
