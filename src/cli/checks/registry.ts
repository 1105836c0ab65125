/** Every check. To add one, write its file in `findings/`, list it here, and describe it in docs/findings.md. */
import { groupBy } from "../../resolve/maps.ts";
import type { Check } from "./check.ts";
import { breaksPage } from "./findings/breaks-page.ts";
import { chain } from "./findings/chain.ts";
import { changedByScript } from "./findings/changed-by-script.ts";
import { conflicting } from "./findings/conflicting.ts";
import { differentContent } from "./findings/different-content.ts";
import { duplicateContent } from "./findings/duplicate-content.ts";
import { extraParameter } from "./findings/extra-parameter.ts";
import { fragment } from "./findings/fragment.ts";
import { hreflangBroken } from "./findings/hreflang-broken.ts";
import { hreflangMismatch } from "./findings/hreflang-mismatch.ts";
import { invalidAttribute } from "./findings/invalid-attribute.ts";
import { missing } from "./findings/missing.ts";
import { multiple } from "./findings/multiple.ts";
import { needsRendering } from "./findings/needs-rendering.ts";
import { ogUrlMismatch } from "./findings/og-url-mismatch.ts";
import { outsideHead } from "./findings/outside-head.ts";
import { relative } from "./findings/relative.ts";
import { serverError } from "./findings/server-error.ts";
import { sitemapMismatch } from "./findings/sitemap-mismatch.ts";
import { sitemapUnreadable } from "./findings/sitemap-unreadable.ts";
import { targetBlocked } from "./findings/target-blocked.ts";
import { targetError } from "./findings/target-error.ts";
import { targetNoindex } from "./findings/target-noindex.ts";
import { targetRedirects } from "./findings/target-redirects.ts";
import { trackingKept } from "./findings/tracking-kept.ts";
import { wrongSite } from "./findings/wrong-site.ts";
import { headerOnly } from "./notices/header-only.ts";
import { linkToDuplicate } from "./notices/link-to-duplicate.ts";

export type { Severity } from "./check.ts";

/** In the order in which they are reported: the costliest first. */
export const CHECKS = [
  breaksPage,
  wrongSite,
  differentContent,
  conflicting,
  changedByScript,
  targetError,
  targetNoindex,
  serverError,
  outsideHead,
  invalidAttribute,
  needsRendering,
  sitemapUnreadable,
  duplicateContent,
  trackingKept,
  extraParameter,
  targetBlocked,
  targetRedirects,
  chain,
  missing,
  multiple,
  relative,
  fragment,
  ogUrlMismatch,
  hreflangMismatch,
  hreflangBroken,
  sitemapMismatch,
] as const;

/** What is worth knowing, and never changes the exit code. */
export const NOTICE_CHECKS = [headerOnly, linkToDuplicate] as const;

export type Code = (typeof CHECKS)[number]["code"];

export const CODES = Object.fromEntries<Check>(CHECKS.map((check) => [check.code, check])) as Record<
  Code,
  Check
>;

/** The codes that occur, in order, each with its findings. */
export function byCode<Item extends { code: Code }>(findings: readonly Item[]): [Code, Item[]][] {
  const groups = groupBy(findings, ({ code }) => code);
  const order = Object.keys(CODES);
  return [...groups].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
}
