/** Reads the files of `--urls`, and chooses the URLs to fetch. */
import { CannotRun } from "../io/cannot-run.ts";
import { count } from "../io/output.ts";
import type { Scope } from "../url/scope.ts";
import { SkipPatterns } from "../url/skip-patterns.ts";
import { sideEffectOf } from "../url/unsafe.ts";
import type { ReadOptions } from "./listed.ts";
import { OwnUrls } from "./own-urls.ts";
import { hasNoUrls, readList } from "./read-list.ts";
import { Tally } from "./tally.ts";

export interface UrlListOptions extends ReadOptions {
  urls?: string[];
  urlsOnly?: boolean;
  maxPages: number;
  skip?: string[];
}

export interface UrlLists {
  /**
   * Absolute, on the crawled host, distinct, and in the order in which to fetch them. At most `maxPages`
   * can be fetched. After those come the ones that the crawl will refuse, so that it can count them.
   */
  urls: string[];
  /** How many more were listed than `--max-pages` has room for. */
  leftOut: number;
  /** Sentences that say what was read and what was not taken. */
  notes: string[];
}

function choose(tally: Tally, scope: Scope, skip: SkipPatterns, maxPages: number): UrlLists {
  const allowed: string[] = [];
  const refused: string[] = [];
  for (const href of tally.urls()) {
    const url = new URL(href);
    (skip.match(url) || sideEffectOf(url) ? refused : allowed).push(href);
  }
  // The start URL is always fetched, so it takes one place whether it is listed or not.
  const startKey = scope.key(scope.start);
  const start = allowed.filter((href) => scope.key(href) === startKey);
  const others = allowed.filter((href) => !start.includes(href));
  const urls = [...start, ...others.slice(0, maxPages - 1), ...refused];
  const leftOut = tally.distinct - urls.length;
  const atLeast = tally.isExact ? "" : "at least ";
  const notes = [
    `In all, --urls gave ${atLeast}${count(tally.distinct, "different URL")} on the site.`,
    leftOut > 0 &&
      `Left out ${atLeast}${count(leftOut, "listed URL")}, because --max-pages is ${maxPages}. Some URLs of each pattern are fetched, the most requested first. Raise --max-pages to fetch more.`,
  ];
  return { urls, leftOut, notes: notes.filter((note) => note !== false) };
}

/** Makes no request, so a bad file is refused before the crawl starts. */
export async function readUrlLists(options: UrlListOptions, scope: Scope): Promise<UrlLists> {
  const files = new Set(options.urls);
  if (files.size === 0) {
    const flag = (options.urlsOnly && "--urls-only") || (options.anyAgent && "--any-agent");
    if (flag) throw new CannotRun(`${flag} needs a list of URLs. Add --urls FILE.`);
    return { urls: [], leftOut: 0, notes: [] };
  }
  const skip = new SkipPatterns(options.skip ?? []);
  const own = new OwnUrls(scope);
  const tally = new Tally(options.maxPages);
  const notes: string[] = [];
  for (const file of files) {
    const read = await readList(file, options, (listed) => {
      const url = own.take(listed, file);
      if (url) tally.add(url);
    });
    if (read.length === 0) throw hasNoUrls(file);
    notes.push(...read);
  }
  notes.push(...own.notes());
  if (tally.distinct === 0) throw new CannotRun(["--urls gave no URL to fetch.", ...notes].join("\n"));
  const chosen = choose(tally, scope, skip, options.maxPages);
  return { ...chosen, notes: [...notes, ...chosen.notes] };
}
