/** The faults that one page shows by itself. */
import { type CanonicalLink, namedUrls, type Page } from "../crawl/page.ts";
import { keyOf, type Scope } from "../crawl/scope.ts";
import { type Finding, finding } from "./finding.ts";

function quote(text: string): string {
  return JSON.stringify(text.length > 300 ? `${text.slice(0, 300)}…` : text);
}

function checkLink(page: Page, { place, href, url, spoilers }: CanonicalLink): Finding[] {
  if (place === "body") {
    const fix =
      "Move it up in the head, before any element or text that ends the head. `inspect` shows that as the early end.";
    return [
      finding(
        "outside-head",
        page,
        `The canonical link to ${quote(href)} is in the body as a browser builds it. ${fix}`,
      ),
    ];
  }
  if (url === undefined) {
    return [
      finding(
        "invalid-attribute",
        page,
        `The canonical's href is ${quote(href)}, which is no web URL. Give it the page's absolute URL.`,
      ),
    ];
  }
  const found: Finding[] = [];
  if (spoilers.length > 0) {
    found.push(
      finding(
        "invalid-attribute",
        page,
        `The canonical link has ${spoilers.join(" and ")}, so Google ignores it. Remove that.`,
      ),
    );
  }
  if (!/^\s*https?:\/\//i.test(href)) {
    found.push(
      finding(
        "relative",
        page,
        `The canonical ${quote(href)} is relative, so every host that serves it names itself. Write it as an absolute URL.`,
      ),
    );
  }
  if (href.includes("#"))
    found.push(finding("fragment", page, `The canonical ${quote(href)} has a fragment. Write ${url}.`));
  return found;
}

/** Whether the page's hreflang links leave its canonical out. */
export function lacksOwnAlternate({ alternates, canonical }: Page, scope: Scope): boolean {
  return (
    canonical !== undefined &&
    alternates.length > 0 &&
    !alternates.some(({ url }) => scope.key(url) === scope.key(canonical))
  );
}

export function checkPage(page: Page, scope: Scope): Finding[] {
  if (page.noindex || page.status !== 200) return [];
  const { links, canonical } = page;
  const found = links.flatMap((link) => checkLink(page, link));
  const named = namedUrls(page);
  const inHead = links.filter(({ place }) => place === "head").length;
  if (page.isHtml && links.length === 0) {
    found.push(
      finding(
        "missing",
        page,
        'The page has no canonical. Add <link rel="canonical"> to its head, or put the Worker in front.',
      ),
    );
  }
  if (named.length > 1) {
    found.push(
      finding(
        "conflicting",
        page,
        `The page names ${named.slice(0, 5).join(" and ")}, so search engines may ignore all. Keep one, in the head and the Link header alike.`,
      ),
    );
  } else if (inHead > 1) {
    found.push(
      finding(
        "multiple",
        page,
        `The head has ${inHead} canonical links. Remove all but one, before they drift apart.`,
      ),
    );
  }
  const ogUrl = canonical && page.ogUrls.find((url) => !URL.canParse(url) || keyOf(url) !== keyOf(canonical));
  if (canonical && ogUrl !== undefined) {
    found.push(
      finding(
        "og-url-mismatch",
        page,
        `og:url is ${quote(ogUrl)}, but the canonical is ${canonical}. Make them equal.`,
      ),
    );
  }
  if (lacksOwnAlternate(page, scope)) {
    found.push(
      finding(
        "hreflang-mismatch",
        page,
        `No hreflang link names the canonical, ${canonical}. Make the page's own entry that URL, or make this language version its own canonical.`,
      ),
    );
  }
  return found.filter((one, index) => found.findIndex(({ code }) => code === one.code) === index);
}
