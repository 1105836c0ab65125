/** Whether hreflang and the canonicals tell the same story. */
import { entryOf } from "../../resolve/maps.ts";
import { type Finding, finding, quote } from "../checks/finding.ts";
import type { Page } from "../page/page.ts";
import type { Scope } from "../url/scope.ts";
import { fixFor } from "./fixes.ts";
import type { Setup } from "./setup.ts";
import { pointsAway, type Seen } from "./target-checks.ts";

/** By `Scope.key`: the languages under which any page's hreflang lists a URL. */
export type Languages = ReadonlyMap<string, ReadonlySet<string>>;

const IN_STEP =
  "The origin writes the hreflang links. Behind the Worker, `hreflang = true` keeps them in step with its settings.";

export function listedLanguages(pages: readonly Page[], scope: Scope): Languages {
  const languages = new Map<string, Set<string>>();
  for (const { alternates } of pages) {
    for (const { language, url } of alternates) {
      const tag = language.trim().toLowerCase();
      if (tag !== "x-default") entryOf(languages, scope.key(url), () => new Set()).add(tag);
    }
  }
  return languages;
}

/** Whether the page's hreflang links leave its canonical out. */
function lacksOwnAlternate({ alternates, canonical }: Page, scope: Scope): boolean {
  if (canonical === undefined || alternates.length === 0) return false;
  const key = scope.key(canonical);
  return !alternates.some(({ url }) => scope.key(url) === key);
}

/** The page's language and its canonical's, if hreflang lists the page and they differ. */
function crossedLanguages(seen: Seen, { url, canonical }: Page, languages: Languages): string[] | undefined {
  const { scope } = seen.client;
  const own = languages.get(scope.key(url));
  if (!own || canonical === undefined) return undefined;
  const [first = ""] = own;
  const others = languages.get(scope.key(canonical));
  if (others) return [...others].some((tag) => own.has(tag)) ? undefined : [first, ...others];
  // `lang` often lacks the region that hreflang has.
  const lang = seen.pageAt(canonical)?.lang?.toLowerCase().split(/[-_]/)[0];
  return lang && ![...own].some((tag) => tag.split(/[-_]/)[0] === lang) ? [first, lang] : undefined;
}

function checkEntries(seen: Seen, page: Page, languages: Languages): Finding[] {
  const { scope } = seen.client;
  for (const { language, url } of page.alternates) {
    const other = seen.pageAt(url);
    const onward = other && pointsAway(other, scope);
    // A page that leaves out its own canonical has a finding of its own, and x-default may redirect by design.
    if (!onward || lacksOwnAlternate(other, scope) || (other.redirect && language === "x-default")) continue;
    const detail = `${quote(language)} names ${url}, which points on to ${onward}`;
    const advice = crossedLanguages(seen, other, languages)
      ? "That page names another language's page as its canonical. Make it its own canonical, or take it out of hreflang."
      : `Name the final URL. ${IN_STEP}`;
    return [
      finding("hreflang-mismatch", page, { fact: `The hreflang link for ${detail}.`, detail }, { advice }),
    ];
  }
  return [];
}

export function checkHreflang(seen: Seen, page: Page, languages: Languages, setup: Setup): Finding[] {
  const { canonical } = page;
  const { scope } = setup;
  if (page.redirect) return [];
  const isCopy = pointsAway(page, scope) !== undefined;
  const [own, other] = (isCopy && crossedLanguages(seen, page, languages)) || [];
  if (canonical && own && other) {
    const fault = {
      fact: `hreflang lists this page for ${quote(own)}, but its canonical ${canonical} is the page for ${quote(other)}.`,
      detail: `listed for ${quote(own)}, but names ${canonical} (${quote(other)})`,
    };
    const goal = "Make each language's page its own canonical, or take it out of hreflang.";
    return [finding("hreflang-mismatch", page, fault, fixFor(page, canonical, setup, goal))];
  }
  if (!lacksOwnAlternate(page, scope)) return isCopy ? [] : checkEntries(seen, page, languages);
  const fault = {
    fact: `No hreflang link names the canonical, ${canonical}.`,
    detail: `no entry names ${canonical}`,
  };
  const advice = `Make the page's own entry its canonical, or make this language version its own canonical. ${IN_STEP}`;
  return [finding("hreflang-mismatch", page, fault, { advice })];
}
