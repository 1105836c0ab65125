/** The faults that show only between pages. */
import type { Comparison } from "../content/compare.ts";
import type { Crawl } from "../crawl/crawl.ts";
import type { Page } from "../crawl/page.ts";
import { type ContentPage, hasContent } from "../crawl/page.ts";
import { type Finding, finding } from "./finding.ts";
import { checkPage, lacksOwnAlternate } from "./page-checks.ts";

const MAX_HOPS = 10;

/** The URL that a page points to instead of itself, by a redirect or its canonical. */
function pointsAway(crawl: Crawl, page: Page): string | undefined {
  const { scope } = crawl.guest;
  return (
    page.redirect ??
    (page.canonical && scope.key(page.canonical) !== scope.key(page.url) ? page.canonical : undefined)
  );
}

function checkTarget(crawl: Crawl, comparison: Comparison<ContentPage>, page: Page): Finding[] {
  const { canonical } = page;
  const target = canonical === undefined ? undefined : crawl.pageAt(canonical);
  if (!target || target === page) return [];
  if (target.redirect) {
    return [
      finding(
        "target-redirects",
        page,
        `The canonical ${canonical} redirects to ${target.redirect}. Name the final URL.`,
      ),
    ];
  }
  if (target.status !== 200) {
    const fault =
      target.error === undefined ? `answers ${target.status}` : `cannot be fetched (${target.error})`;
    return [
      finding("target-error", page, `The canonical ${canonical} ${fault}. Name a URL that answers 200.`),
    ];
  }
  const found: Finding[] = [];
  const onward = pointsAway(crawl, target);
  if (target.noindex) {
    found.push(
      finding(
        "target-noindex",
        page,
        `The canonical ${canonical} is noindex, so neither page may be indexed. Remove the noindex, or name another page.`,
      ),
    );
  } else if (onward) {
    found.push(
      finding(
        "chain",
        page,
        `The canonical ${canonical} names ${onward} in turn. Name one final URL on both.`,
      ),
    );
  }
  if (hasContent(page) && hasContent(target) && comparison.differs(page, target)) {
    found.push(
      finding(
        "different-content",
        page,
        `The canonical ${canonical} says something else, so this page may drop out of search. Make the page its own canonical: keep the parameter or path that selects it.`,
      ),
    );
  }
  return found;
}

function checkAlternates(crawl: Crawl, page: Page): Finding[] {
  const { scope } = crawl.guest;
  if (lacksOwnAlternate(page, scope) || pointsAway(crawl, page)) return [];
  for (const { language, url } of page.alternates) {
    const other = crawl.pageAt(url);
    // A page that leaves out its own canonical has a finding of its own, and x-default may redirect by design.
    if (!other || lacksOwnAlternate(other, scope) || (other.redirect && language === "x-default")) continue;
    const onward = pointsAway(crawl, other);
    if (onward)
      return [
        finding(
          "hreflang-mismatch",
          page,
          `The hreflang link for ${JSON.stringify(language)} names ${url}, which points on to ${onward}. Name that URL.`,
        ),
      ];
  }
  return [];
}

function checkSitemap(crawl: Crawl, page: Page): Finding[] {
  const onward = crawl.inSitemap.has(crawl.guest.scope.key(page.url)) && pointsAway(crawl, page);
  const how = page.redirect ? "it redirects to" : "its canonical is";
  return onward
    ? [
        finding(
          "sitemap-mismatch",
          page,
          `The sitemap lists this URL, but ${how} ${onward}. List that URL instead.`,
        ),
      ]
    : [];
}

/** Where a page's canonical leads in the end. `undefined` if it is broken, which has a finding of its own. */
function finalKey(crawl: Crawl, page: Page): string | undefined {
  let url = page.noindex ? undefined : page.canonical;
  for (let hops = 0; url !== undefined && hops < MAX_HOPS; hops++) {
    const target = crawl.pageAt(url);
    const onward = target && pointsAway(crawl, target);
    if (!onward)
      return !target || (target.status === 200 && !target.noindex) ? crawl.guest.scope.key(url) : undefined;
    url = onward;
  }
  return undefined;
}

/** One finding for each canonical that a group of copies is split between. */
function checkCopies(crawl: Crawl, copies: readonly ContentPage[]): Finding[] {
  const { scope } = crawl.guest;
  const byCanonical = new Map<string, ContentPage>();
  for (const page of copies) {
    const key = finalKey(crawl, page);
    if (key !== undefined && (!byCanonical.has(key) || scope.key(page.url) === key))
      byCanonical.set(key, page);
  }
  const split = [...byCanonical];
  return split.flatMap(([key, page]) => {
    // The same text for two regions is what hreflang is for.
    const translations = new Set([key, ...page.alternates.map(({ url }) => scope.key(url))]);
    const [, other] = split.find(([otherKey]) => !translations.has(otherKey)) ?? [];
    const more = split.length > 2 ? ` (${split.length} canonicals in all)` : "";
    const message = `It says the same as ${other?.url}, whose canonical is ${other?.canonical}, not ${page.canonical}${more}. Give them one canonical, by exclude, a path setting or a route. \`suggest\` finds which.`;
    return other ? finding("duplicate-content", page, message) : [];
  });
}

export function checkSite(crawl: Crawl, comparison: Comparison<ContentPage>): Finding[] {
  const pages = [...crawl.pages.values()].filter((page) => !page.noindex);
  return [
    ...pages.flatMap((page) => [
      ...checkPage(page, crawl.guest.scope),
      ...checkTarget(crawl, comparison, page),
      ...checkAlternates(crawl, page),
      ...checkSitemap(crawl, page),
    ]),
    ...comparison.duplicates().flatMap((copies) => checkCopies(crawl, copies)),
  ];
}
