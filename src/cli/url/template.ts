/** Names the kind of a URL, so that the pages of one template can be counted together. */
import { unescape as unescapeLeniently } from "node:querystring";

const MAX_NAMES = 3;
/** A segment that programs put between a list and its number, or behind a page. */
const STRUCTURAL = /^(?:page|amp|feed|print|embed)$/;
const LANGUAGES = new Intl.DisplayNames("en", { type: "language", fallback: "none" });

function isLanguage(segment: string): boolean {
  const code = /^([a-z]{2})(?:[-_](?:[a-z]{2}|han[st]))?$/i.exec(segment)?.[1];
  return code !== undefined && LANGUAGES.of(code) !== undefined;
}

/** As `/products/*`, `/{lang}/docs/*.html` or `/index.php?do&id`: the section stays, and what names one page goes. */
export function templateOf(url: string): string {
  const { pathname, searchParams } = new URL(url);
  const names = [...new Set(searchParams.keys())].sort();
  const segments = pathname.split("/").slice(1);
  const last = segments.findLastIndex(Boolean);
  let hasSection = false;
  const kinds = segments.map((segment, at) => {
    if (segment === "" || STRUCTURAL.test(segment)) return segment;
    if (at <= 1 && at < segments.length - 1 && isLanguage(segment)) return "{lang}";
    if (at === last) {
      const extension = /\.[a-z]{2,5}$/i.exec(segment)?.[0] ?? "";
      // With a query, a file is a program, and the query names the page.
      return extension && names.length > 0 && !/\d/.test(segment)
        ? unescapeLeniently(segment)
        : `*${extension}`;
    }
    const isSection = !hasSection && !/\d/.test(segment) && segment.split("-").length <= 2;
    hasSection = true;
    return isSection ? unescapeLeniently(segment) : "*";
  });
  const query = names.slice(0, MAX_NAMES).join("&") + (names.length > MAX_NAMES ? "&…" : "");
  return `/${kinds.join("/")}${query && `?${query}`}`;
}
