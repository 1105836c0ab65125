/** Reads the files of `--urls`, and chooses the URLs to fetch. */
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import type { Scope } from "../url/scope.ts";

export interface UrlListOptions {
  urls?: string[];
  urlsOnly?: boolean;
  anyAgent?: boolean;
  encoding?: string;
  maxPages: number;
  skip?: string[];
}

export interface UrlLists {
  /** Absolute, on the crawled host, distinct, and in the order in which to fetch them. */
  urls: string[];
  /** How many more were listed than `--max-pages` has room for. */
  leftOut: number;
  /** Sentences that say what was read and what was not taken. */
  notes: string[];
}

export async function readUrlLists(options: UrlListOptions, scope: Scope): Promise<UrlLists> {
  const files = options.urls ?? [];
  const flag = (options.urlsOnly && "--urls-only") || (options.anyAgent && "--any-agent");
  if (flag && files.length === 0) throw new CannotRun(`${flag} needs a list of URLs. Add --urls FILE.`);
  const found = new Set<string>();
  for (const file of files) {
    for (const line of (await readText(file, options.encoding)).split("\n")) {
      const url = /^(?:\/|https?:)/.test(line) && scope.local(new URL(line, scope.given).href);
      if (url) found.add(url);
    }
  }
  const urls = [...found].slice(0, options.maxPages);
  return { urls, leftOut: found.size - urls.length, notes: [] };
}
