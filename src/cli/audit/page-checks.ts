/** The faults that one page shows by itself. */
import { isSameOrTwin } from "../../resolve/site.ts";
import { type Finding, type Fix, finding, quote } from "../checks/finding.ts";
import { type CanonicalLink, namedUrls, type Page } from "../page/page.ts";
import { keyOf } from "../url/key.ts";
import { isPrivateAddress } from "../url/private-address.ts";
import type { Scope } from "../url/scope.ts";
import { fixFor } from "./fixes.ts";
import { checkScripts, STREAMED_METADATA } from "./script-checks.ts";
import { authorOf, reasonOf, type Setup } from "./setup.ts";

const NO_CANONICAL = new Map([
  ["no-route", "No route matches, and `resolve_from_request` is false. Add a route for these pages."],
  ["route-off", "A route says `canonical = false`. Narrow it, or have the origin write the link."],
  ["outside-base", "The Worker leaves paths outside `site`'s base alone. Have the origin write the link."],
]);

/** For faults of the markup. The Worker writes none of these, so they are the origin's. */
function markupFix(page: Page, setup: Setup, remedy: string): Fix {
  const author = authorOf(page, setup);
  if (author === "script" || (page.sent && page.sent.links.length !== page.links.length))
    return {
      advice: `A script of the origin's writes it. ${remedy} Behind the Worker, \`sync_rendered = true\` does that.`,
    };
  const mended = author === "origin" ? " Or put the Worker in front, which does that." : "";
  return { advice: `The origin writes it. ${remedy}${mended}` };
}

function checkLink(page: Page, { place, href, url, disqualifiers }: CanonicalLink, setup: Setup): Finding[] {
  const detail = quote(href);
  if (place === "body") {
    // Next.js needs its streamed link to stay. It does no harm once the rendered head says the same.
    if (page.sent && page.hydrates === "Next.js" && url !== undefined && url === page.canonical) return [];
    const advice =
      page.hydrates === "Next.js"
        ? `The origin writes it. ${STREAMED_METADATA}`
        : "The origin writes it. Move it up in the head, before any element or text that ends the head. `inspect` shows that as the early end.";
    const fact = `The canonical link to ${detail} is in the body as a browser builds it.`;
    return [finding("outside-head", page, { fact, detail }, { advice })];
  }
  if (url === undefined) {
    const fact = `The canonical's href is ${detail}, which is no web URL.`;
    return [
      finding(
        "invalid-attribute",
        page,
        { fact, detail },
        markupFix(page, setup, "Give it the page's absolute URL."),
      ),
    ];
  }
  const found: Finding[] = [];
  if (disqualifiers.length > 0) {
    const has = `has ${disqualifiers.join(" and ")}`;
    const fault = { fact: `The canonical link ${has}, so Google ignores it.`, detail: has };
    found.push(
      finding("invalid-attribute", page, fault, { advice: "The origin writes it. Remove that attribute." }),
    );
  }
  if (!/^\s*https?:\/\//i.test(href)) {
    const fact = `The canonical ${detail} is relative, so every host that serves it names itself.`;
    found.push(
      finding("relative", page, { fact, detail }, markupFix(page, setup, "Write it as an absolute URL.")),
    );
  }
  if (href.includes("#")) {
    const fact = `The canonical ${detail} has a fragment.`;
    found.push(
      finding(
        "fragment",
        page,
        { fact, detail },
        markupFix(page, setup, "Leave out the `#` and what follows."),
      ),
    );
  }
  return found;
}

/** Why no search engine should be sent to this URL, if that shows in its host. */
export function offSite(canonical: string, { given, site }: Scope): string | undefined {
  const { origin, host, hostname } = new URL(canonical);
  const isSiteKnown = site !== given;
  if (isSiteKnown && origin === site.origin) return undefined;
  if (isPrivateAddress(hostname))
    return host === given.host ? undefined : `is on ${host}, which only a private network can reach`;
  // The crawled URL may be one of the site's other names itself, but an https site never means http.
  const isOtherName = isSiteKnown
    ? isSameOrTwin(hostname, site.hostname)
    : host === given.host && given.protocol === "https:" && origin !== given.origin;
  return isOtherName ? `is on ${origin}, but the site is ${site.origin}` : undefined;
}

function checkHost(page: Page, canonical: string, setup: Setup): Finding[] {
  const why = offSite(canonical, setup.scope);
  if (!why) return [];
  const fault = { fact: `The canonical ${canonical} ${why}.`, detail: `names ${canonical}` };
  return [
    finding(
      "wrong-site",
      page,
      fault,
      fixFor(page, canonical, setup, "Name the public site's own scheme and host."),
    ),
  ];
}

function checkCount(page: Page, setup: Setup): Finding[] {
  const named = namedUrls(page);
  const inHead = page.links.filter(({ place }) => place === "head").length;
  if (page.isHtml && page.links.length === 0) {
    const reason = reasonOf(page);
    if (page.sent?.links.length) {
      const advice = "It was sent with one. See `changed-by-script`.";
      return [
        finding("missing", page, { fact: "The page has no canonical once scripts have run." }, { advice }),
      ];
    }
    const advice =
      NO_CANONICAL.get(reason ?? "") ??
      (reason === undefined
        ? 'Add `<link rel="canonical">` to its head, or put the Worker in front.'
        : `The Worker leaves the page alone, for the reason \`${reason}\`. See docs/reasons.md.`);
    return [finding("missing", page, { fact: "The page has no canonical." }, { advice })];
  }
  if (named.length > 1) {
    const detail = `names ${named.slice(0, 5).join(" and ")}`;
    const fix = markupFix(page, setup, "Keep one, in the head and the Link header alike.");
    return [
      finding(
        "conflicting",
        page,
        { fact: `The page ${detail}, so search engines may ignore all.`, detail },
        fix,
      ),
    ];
  }
  if (inHead <= 1) return [];
  const fault = { fact: `The head has ${inHead} canonical links.`, detail: `${inHead} links` };
  return [finding("multiple", page, fault, markupFix(page, setup, "Remove all but one."))];
}

function checkOgUrl(page: Page, setup: Setup): Finding[] {
  const { canonical } = page;
  const ogUrl = canonical && page.ogUrls.find((url) => !URL.canParse(url) || keyOf(url) !== keyOf(canonical));
  if (!canonical || ogUrl === undefined) return [];
  const fault = {
    fact: `og:url is ${quote(ogUrl)}, but the canonical is ${canonical}.`,
    detail: `og:url ${quote(ogUrl)}, canonical ${canonical}`,
  };
  const isLate = page.sent !== undefined && !page.sent.ogUrls.includes(ogUrl);
  const fix =
    setup.config?.ogUrl === false && setup.worker !== "none" && !isLate
      ? {
          advice: "The origin writes og:url. Make them equal, or have the Worker do it with `og_url = true`.",
        }
      : markupFix(page, setup, "Make og:url equal to the canonical.");
  return [finding("og-url-mismatch", page, fault, fix)];
}

export function checkPage(page: Page, setup: Setup): Finding[] {
  if (page.status !== 200 || page.redirect) return [];
  if (page.noindex) return checkScripts(page, setup);
  const found = [
    ...checkScripts(page, setup),
    ...namedUrls(page).flatMap((canonical) => checkHost(page, canonical, setup)),
    ...page.links.flatMap((link) => checkLink(page, link, setup)),
    ...checkCount(page, setup),
    ...checkOgUrl(page, setup),
  ];
  return found.filter((one, index) => found.findIndex(({ code }) => code === one.code) === index);
}
