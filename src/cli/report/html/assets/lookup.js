/** Finds a page by a URL that the reader typed or pasted, and says what the audit knows about it. */
import { all, byId } from "./dom.js";

/** `C%2B%2B` as `C++`, so that either spelling finds the other. @param {string} text */
export function decoded(text) {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/**
 * The path and query of a URL on the public site or the crawled host. The scheme and `www` do not matter.
 * @param {string} text
 */
export function pathOnSite(text) {
  const url = /^https?:\/\//i.test(text) ? text : `https://${text}`;
  if (text.startsWith("/") || !text.includes("/") || !URL.canParse(url)) return undefined;
  const { host, pathname, search } = new URL(url);
  const hosts = (byId("filters").dataset.hosts ?? "").split(" ");
  return hosts.includes(host.replace(/^www\./, "")) ? pathname + search : undefined;
}

/** @type {Map<string, HTMLElement[]> | undefined} */
let rowsByPath;

/** Every row that is about one page. @param {string} path */
export function rowsAbout(path) {
  rowsByPath ??= Map.groupBy(all("[data-path]"), (row) => decoded(row.dataset.path ?? ""));
  const rows = rowsByPath.get(decoded(path)) ?? [];
  // `/a%2Fb` and `/a/b` may be two pages, so a page with the very spelling wins.
  const exact = rows.filter((row) => row.dataset.path === path);
  return exact.length > 0 ? exact : rows;
}

/** A sentence about the page that the text names, or "" if it names none. @param {string} text */
export function answerFor(text) {
  const path = text.startsWith("/") ? text : pathOnSite(text);
  if (path === undefined) return "";
  const name = decoded(path);
  const rows = rowsAbout(path);
  const [, result, canonical] = rows.find((row) => row.closest("#pages"))?.children ?? [];
  if (result && canonical) return `${name}: ${result.textContent}. Canonical: ${canonical.textContent}`;
  const reason = rows
    .map((row) => row.closest(":is(#skipped, #exempt) [data-reason]")?.getAttribute("data-reason"))
    .find(Boolean);
  if (reason) return `${name} was not checked, because ${reason}.`;
  // A bare path may be the start of a longer one that is still being typed.
  const isWholeUrl = path !== text;
  return isWholeUrl && rows.length === 0 ? `${name} was not checked, because the crawl did not find it.` : "";
}
