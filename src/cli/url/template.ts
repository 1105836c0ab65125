/** URL templates, by which the pages that one part of a site serves are grouped, counted and sampled. */
import { unescape as unescapeLeniently } from "node:querystring";
import { isPageSegment } from "./pagination.ts";

/** Filters combine without end, so a template names only the first few parameters. */
const MAX_NAMES = 3;
/** A last segment that asks for another view of the page before it. */
const VIEW = /^(?:amp|feed|print|embed)$/;
/** A folder with more words than this is the slug of one page, and no section. */
const MAX_SECTION_WORDS = 2;
const LANGUAGES = new Intl.DisplayNames("en", { type: "language", fallback: "none" });

function isLanguage(segment: string): boolean {
  const code = /^([a-z]{2})(?:[-_](?:[a-z]{2}|han[st]))?$/i.exec(segment)?.[1];
  return code !== undefined && LANGUAGES.of(code) !== undefined;
}

function templateSegments({ pathname, search }: URL): string[] {
  const segments = pathname.split("/").slice(1);
  const last = segments.findLastIndex(Boolean);
  let hasSection = false;
  return segments.map((segment, at) => {
    if (segment === "" || VIEW.test(segment) || isPageSegment(segment)) return segment;
    if (at <= 1 && at < segments.length - 1 && isLanguage(segment)) return "{lang}";
    if (at === last) {
      const extension = /\.[a-z]{2,5}$/i.exec(segment)?.[0] ?? "";
      // In `/index.php?id=7`, the file is a script, and the query names the page.
      return extension && search && !/\d/.test(segment) ? unescapeLeniently(segment) : `*${extension}`;
    }
    const isSection = !hasSection && !/\d/.test(segment) && segment.split("-").length <= MAX_SECTION_WORDS;
    hasSection = true;
    return isSection ? unescapeLeniently(segment) : "*";
  });
}

/** The template without its query, as `/products/*` or `/index.php`. */
export function pathTemplateOf(url: string): string {
  return `/${templateSegments(new URL(url)).join("/")}`;
}

/** As `/products/*`, `/{lang}/docs/*.html` or `/index.php?do&id`: the page's own name becomes `*`. */
export function templateOf(url: string): string {
  const names = [...new Set(new URL(url).searchParams.keys())].sort();
  const query = names.slice(0, MAX_NAMES).join("&") + (names.length > MAX_NAMES ? "&…" : "");
  return pathTemplateOf(url) + (query && `?${query}`);
}

/** The segment that the template has as `{lang}`, and the path without it. */
export function languageFolderOf(url: string): { language: string | undefined; rest: string } {
  const parsed = new URL(url);
  const at = templateSegments(parsed).indexOf("{lang}");
  const segments = parsed.pathname.split("/").slice(1);
  const [language] = at < 0 ? [] : segments.splice(at, 1);
  return { language, rest: `/${segments.join("/")}` };
}
