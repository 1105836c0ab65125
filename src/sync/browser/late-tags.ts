/** Late tags are those that the Worker did not see: a script added them, or they were streamed into the body. */
import { CANONICAL_LINK, urlOf } from "./tag-kinds.ts";

/**
 * Where a late tag counts: in the head, or where React streams metadata. That is at the body's top
 * level, in a hidden `<div>` or behind one that has nothing to show. Tags in a page's content, which
 * a visitor may have written, lie deeper or have no such `<div>`.
 */
const IN_METADATA = ":is(head>*,body>div[hidden]>*,body>div[hidden]:is(:empty,:has(>template,>script))~*)";
/** Search engines ignore a canonical link with one of these attributes. */
export const IGNORED_LINK = "[hreflang],[lang],[media],[type]";
/** Other values are more often a script's mistake, such as `undefined`, than a relative URL. */
const STARTS_AS_URL = /^(?:https?:\/\/|[/.])/i;
const ROBOTS_META = "meta:is([name=robots i],[name=googlebot i])";
/** A `none` behind a colon is the value of another rule, as in `max-image-preview:none`. */
const NOINDEX = /noindex|(?:^|,)\s*none/i;

/** The URL of a late canonical link, if the link counts and the URL is valid. */
export function lateCanonicalOf(link: Element): string | undefined {
  const href = urlOf(CANONICAL_LINK, link);
  if (!link.matches(IN_METADATA) || link.matches(IGNORED_LINK) || !STARTS_AS_URL.test(href)) return undefined;
  try {
    const url = new URL(href, document.baseURI);
    // Chromium escapes a space in a host, where the URL standard rejects it.
    return url.host.includes("%") ? undefined : url.href;
  } catch {
    // `URL.canParse` would say the same, but older browsers lack it.
    return undefined;
  }
}

export function hasLateNoindex(): boolean {
  const metas = document.querySelectorAll<HTMLMetaElement>(ROBOTS_META + IN_METADATA);
  return [...metas].some((meta) => NOINDEX.test(meta.content));
}
