/** What a check is: a synchronous function of the snapshot, with all that is said about its findings. */
import type { Page } from "../page/page.ts";
import { computed } from "../snapshot/computed.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";

export type Severity = "error" | "warning";

export interface Fix {
  /** Sentences that hold for every page with this cause. Backticks mark code. */
  advice: string;
  /** The line of settings that the advice leads up to. */
  setting?: string;
  /** The advice leads up to a route, which only `withRoutes` can choose, from all the pages. */
  needsRoute?: true;
}

/** What a check says about one page. */
export interface Problem {
  /** What is wrong, as a sentence. */
  fact: string;
  /** The same in a few words, for a row beside the page's path. */
  detail?: string;
  fix: Fix;
  /** Problems that share a cause become one finding. `pages` describes them, as in "like /products/*". */
  sharedCause?: { pages: string } | undefined;
}

export interface PageProblem extends Problem {
  url: string;
  /** Other pages that it stands for, although they were not tried. */
  standsFor?: readonly string[];
}

export interface Check {
  code: string;
  severity: Severity;
  summary: string;
  /** The harm that it does, for a reader who does not know the finding's code. */
  harm: string;
  run(snapshot: Snapshot): PageProblem[];
  /**
   * For a check that needs more than the page and its canonical. Given the URLs on which a baseline has this
   * finding, it returns those on which this run would have found it. Only they can count as fixed.
   */
  retested?(snapshot: Snapshot, urls: readonly string[]): readonly string[];
}

/** The pages that search engines may index. */
export const indexablePages = computed(({ pages }) =>
  [...pages.values()].filter(({ status, redirect, noindex }) => status === 200 && !redirect && !noindex),
);

/** For a check that looks at each indexable page by itself. */
export function eachPage(check: (page: Page, snapshot: Snapshot) => Problem | undefined): Check["run"] {
  return (snapshot) =>
    indexablePages(snapshot).flatMap((page) => {
      const problem = check(page, snapshot);
      return problem ? { url: page.url, ...problem } : [];
    });
}

/** A message stays readable up to this length. */
const MAX_QUOTED = 300;

/** A page's own text, as it stands in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text);
}

/** More than a few URLs in one sentence help nobody. */
const MAX_URLS_NAMED = 5;

export function listUrls(urls: readonly string[]): string {
  return urls.slice(0, MAX_URLS_NAMED).join(" and ");
}
