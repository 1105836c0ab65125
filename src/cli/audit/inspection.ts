/** The result of `inspect`: the audit's checks, for one page. */
import { uncheckedCanonicals } from "../analyse/coverage.ts";
import { type Finding, findingsIn, noticesIn } from "../checks/finding.ts";
import type { Notice } from "../checks/notices/notice.ts";
import type { Page } from "../page/page.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";

export interface Inspection {
  page: Page;
  /** The page that its canonical names, if that is another one and was fetched. */
  target: Page | undefined;
  /** Why that page was not fetched. */
  unchecked: string | undefined;
  findings: Finding[];
  notices: Notice[];
}

export function buildInspection(snapshot: Snapshot, page: Page): Inspection {
  return {
    page,
    target: [...snapshot.pages.values()].find((other) => other !== page),
    unchecked: page.noindex
      ? undefined
      : uncheckedCanonicals(snapshot).find(({ url }) => url === page.url)?.why,
    findings: findingsIn(snapshot, page.url),
    notices: noticesIn(snapshot).filter(({ urls }) => urls.includes(page.url)),
  };
}
