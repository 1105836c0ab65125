import { entryOf } from "../../../resolve/maps.ts";
import { withAlternatesSeen } from "../../analyse/seen.ts";
import type { Page } from "../../page/page.ts";
import { computed } from "../../snapshot/computed.ts";
import { pageAt, pointsAway } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import type { Scope } from "../../url/scope.ts";
import { type Check, eachPage, indexablePages, type Problem, quote } from "../check.ts";
import { SYNC_HREFLANG } from "../fixes/wording.ts";
import { wrongCanonicalFix } from "../fixes/wrong-canonical.ts";

/** By key: the languages under which any page's hreflang lists a URL. */
const listedLanguages = computed((snapshot) => {
  const languages = new Map<string, Set<string>>();
  for (const { language, url } of indexablePages(snapshot).flatMap(({ alternates }) => alternates)) {
    const tag = language.trim().toLowerCase();
    if (tag !== "x-default") entryOf(languages, snapshot.scope.key(url), () => new Set()).add(tag);
  }
  return languages;
});

/** Whether the page's hreflang links leave its canonical out. */
export function omitsItself({ alternates, canonical }: Page, scope: Scope): boolean {
  if (canonical === undefined || alternates.length === 0) return false;
  const key = scope.key(canonical);
  return !alternates.some(({ url }) => scope.key(url) === key);
}

/** The page's language and its canonical's, if hreflang lists the page and they differ. */
function crossedLanguages(snapshot: Snapshot, { url, canonical }: Page): string[] | undefined {
  const { scope } = snapshot;
  const languages = listedLanguages(snapshot);
  const own = languages.get(scope.key(url));
  if (!own || canonical === undefined) return undefined;
  const [first = ""] = own;
  const others = languages.get(scope.key(canonical));
  if (others) return [...others].some((tag) => own.has(tag)) ? undefined : [first, ...others];
  // `lang` often lacks the region that hreflang has.
  const lang = pageAt(snapshot, canonical)?.lang?.toLowerCase().split(/[-_]/)[0];
  return lang && ![...own].some((tag) => tag.split(/[-_]/)[0] === lang) ? [first, lang] : undefined;
}

function namesOtherLanguage(snapshot: Snapshot, page: Page): Problem | undefined {
  const { canonical } = page;
  const [own, other] = crossedLanguages(snapshot, page) ?? [];
  if (!canonical || !own || !other) return undefined;
  const goal = "Make each language's page its own canonical, or take it out of hreflang.";
  return {
    fact: `hreflang lists this page for ${quote(own)}, but its canonical ${canonical} is the page for ${quote(other)}.`,
    detail: `listed for ${quote(own)}, but names ${canonical} (${quote(other)})`,
    fix: wrongCanonicalFix(snapshot, page, canonical, goal),
  };
}

function lacksOwnEntry({ scope }: Snapshot, page: Page): Problem | undefined {
  if (!omitsItself(page, scope)) return undefined;
  return {
    fact: `No hreflang link names the canonical, ${page.canonical}.`,
    detail: `no entry names ${page.canonical}`,
    fix: { advice: `The entry for the page's own language must name the page's canonical. ${SYNC_HREFLANG}` },
  };
}

function listsDuplicate(snapshot: Snapshot, { alternates }: Page): Problem | undefined {
  const { scope } = snapshot;
  for (const { language, url } of alternates) {
    const other = pageAt(snapshot, url);
    const onward = other && pointsAway(other, scope);
    // A page that leaves out its own canonical has a finding of its own, and x-default may redirect by design.
    if (!onward || omitsItself(other, scope) || (other.redirect && language === "x-default")) continue;
    const detail = `${quote(language)} names ${url}, which itself points to ${onward}`;
    const advice = crossedLanguages(snapshot, other)
      ? "That page names another language's page as its canonical. Make it its own canonical, or take it out of hreflang."
      : `Name the final URL. ${SYNC_HREFLANG}`;
    return { fact: `The hreflang link for ${detail}.`, detail, fix: { advice } };
  }
  return undefined;
}

export const hreflangMismatch = {
  code: "hreflang-mismatch",
  severity: "warning",
  summary: "hreflang names a URL that is not canonical",
  harm: "Search engines ignore such an entry, and may show visitors the wrong language.",
  run: eachPage((page, snapshot) => {
    const isDuplicate = pointsAway(page, snapshot.scope) !== undefined;
    if (isDuplicate) return namesOtherLanguage(snapshot, page) ?? lacksOwnEntry(snapshot, page);
    return lacksOwnEntry(snapshot, page) ?? listsDuplicate(snapshot, page);
  }),
  retested: withAlternatesSeen,
} as const satisfies Check;
