/** The `<script>` of `sync_rendered`, or why a page cannot have it. */
import { SCRIPT, SCRIPT_HASH } from "./minified.ts";
import {
  allowsInline,
  headerPolicies,
  isSandboxed,
  metaPolicies,
  type Policy,
  scriptNonces,
} from "./policy.ts";

export interface SyncedPage {
  /** `Content-Security-Policy`, with repeats joined by commas. */
  headerPolicies: string | null;
  /** `Content-Security-Policy-Report-Only`, likewise. */
  reportOnlyPolicies: string | null;
  /** The decoded content of each `<meta http-equiv="content-security-policy">`. */
  metaPolicies: readonly string[];
  isAmp: boolean;
  isXhtml: boolean;
  /** The sent head had no canonical, and the origin's would have won. */
  lateWins: boolean;
  ogUrl: boolean;
  /** The link stays on a page marked noindex. */
  tagNoindex: boolean;
}

export type SyncOmission = "amp" | "csp" | "csp-report-only";

// Each selector starts with a tag name, which makes a browser's search several times quicker.
const LINKS = "link:is([rel~=canonical i],[rel=was-canonical])";
const OG_URLS = "meta:is([property='og:url'],[name='og:url'],[property='was-og:url'])";
/**
 * Where a late tag counts: in the head, or where React streams metadata. That is at the body's top
 * level, in a hidden `<div>` or behind one with nothing to show. Tags in a page's content lie deeper,
 * or have no such mark.
 */
const IN_METADATA = ":is(head>*,body>div[hidden]>*,body>div[hidden]:is(:empty,:has(>template,>script))~*)";
/** Other values are more often a script's slip, such as `undefined`, than a URL. */
const NAMES_URL = ":is([href^=http i],[href^='/'],[href^='.'])";
/** Search engines ignore a canonical link with one of these attributes. */
const UNSPOILED = ":not([hreflang],[lang],[media],[type])";
const LATE_CANONICAL = LINKS + NAMES_URL + UNSPOILED + IN_METADATA;
/** A `none` behind a colon is another rule's value. */
const SAYS_NOINDEX = ":is([content*=noindex i],[content^=none i],[content*=',none' i],[content*=', none' i])";
const LATE_NOINDEX = `meta:is([name=robots i],[name=googlebot i])${SAYS_NOINDEX}${IN_METADATA}`;

/** Each nonce is tried against each policy, and a head can hold any number of both. */
const MOST_NONCES = 16;

/** The attribute, if any, with which every policy lets the script run; `undefined` if there is none. */
function nonceAttribute(policies: readonly Policy[]): string | undefined {
  const allowed = (nonce?: string): boolean =>
    policies.every((policy) => allowsInline(policy, SCRIPT_HASH, nonce));
  const nonce = [...new Set(policies.flatMap(scriptNonces))].slice(0, MOST_NONCES).find(allowed);
  if (nonce !== undefined) return ` nonce="${nonce}"`;
  return allowed() ? "" : undefined;
}

/** Tells the script what to look for. The values are constants, never the page's or the request's. */
function modeAttributes({ lateWins, tagNoindex, ogUrl }: SyncedPage): string {
  const attributes = [
    // Cloudflare's Rocket Loader would put the script off until the page has loaded.
    ' data-cfasync="false"',
    ` data-rel="${LINKS}"`,
    ogUrl ? ` data-property="${OG_URLS}"` : "",
    lateWins ? ` data-win="${LATE_CANONICAL}"` : "",
    tagNoindex ? "" : ` data-off="${LATE_NOINDEX}"`,
  ];
  return attributes.join("").replaceAll(">", "&gt;");
}

/** The markup must stand directly behind our link, which the script finds as the last one so far. */
export function syncScript(page: SyncedPage): { markup: string } | { omitted: SyncOmission } {
  if (page.isAmp) return { omitted: "amp" };
  const sent = headerPolicies(page.headerPolicies);
  if (sent.some(isSandboxed)) return { omitted: "csp" };
  const enforced = [...sent, ...page.metaPolicies.flatMap(metaPolicies)];
  const nonce = nonceAttribute([...enforced, ...headerPolicies(page.reportOnlyPolicies)]);
  if (nonce === undefined)
    return { omitted: nonceAttribute(enforced) === undefined ? "csp" : "csp-report-only" };
  // An XML parser drops the marks, so the script's text and its hash stay the same.
  const text = page.isXhtml ? `<![CDATA[${SCRIPT}]]>` : SCRIPT;
  return { markup: `<script${nonce}${modeAttributes(page)}>${text}</script>` };
}
