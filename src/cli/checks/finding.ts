/** Runs the checks. A finding's message has parts, so that a report can say once what many findings share. */
import { groupBy } from "../../resolve/maps.ts";
import { count } from "../io/output.ts";
import { linksTo } from "../snapshot/lookup.ts";
import { byUrl, type Snapshot } from "../snapshot/snapshot.ts";
import type { Fix, PageProblem, Severity } from "./check.ts";
import { withRoutes } from "./fixes/route.ts";
import type { Notice } from "./notices/notice.ts";
import { CHECKS, type Code, NOTICE_CHECKS } from "./registry.ts";

export interface Finding extends Omit<Fix, "needsRoute"> {
  code: Code;
  severity: Severity;
  /** The page's absolute URL, as it was fetched. */
  url: string;
  /** What is wrong, then the fix. */
  message: string;
  /** What is wrong, as a sentence. */
  fact: string;
  /** The same in a few words. It may be empty. */
  detail: string;
  /** A few pages that link to `url`. */
  linkedFrom: readonly string[];
  /** The other pages that have this problem for the same cause, and get no finding of their own. */
  standsFor: readonly string[];
  /** Under `--baseline`: whether the baseline lacks it. */
  new?: boolean;
}

/** One problem for all that share a cause, on the first of their URLs. */
function merged([first, ...others]: readonly PageProblem[]): PageProblem[] {
  if (!first || others.length === 0) return first ? [first] : [];
  const more = `${count(others.length, "more page")} ${first.sharedCause?.pages}`;
  return [
    {
      ...first,
      fact: `${first.fact} The same holds for ${more}.`,
      detail: [first.detail, `and ${more}`].filter(Boolean).join(", "),
      standsFor: others.map(({ url }) => url),
    },
  ];
}

function onePerCause(problems: readonly PageProblem[]): PageProblem[] {
  const causeOf = (problem: PageProblem): unknown =>
    problem.sharedCause ? `${problem.sharedCause.pages} ${problem.fix.advice}` : problem;
  return [...groupBy(problems, causeOf).values()].flatMap(merged);
}

/** In the registry's order, and then by URL. With `onlyUrl`, just the findings on that page. */
export function findingsIn(snapshot: Snapshot, onlyUrl?: string): Finding[] {
  const problems = CHECKS.flatMap(({ code, severity, run }) => {
    const found = run(snapshot).filter(({ url }) => onlyUrl === undefined || url === onlyUrl);
    return onePerCause(found.sort(byUrl)).map((problem) => ({ ...problem, code, severity }));
  });
  return withRoutes(snapshot, problems).map(
    ({ code, severity, url, fact, detail = "", fix, standsFor = [] }) => ({
      code,
      severity,
      url,
      message: [fact, fix.advice, fix.setting].filter(Boolean).join(" "),
      fact,
      detail,
      advice: fix.advice,
      ...(fix.setting && { setting: fix.setting }),
      linkedFrom: linksTo(snapshot, url).from,
      standsFor,
    }),
  );
}

export function noticesIn(snapshot: Snapshot): Notice[] {
  return NOTICE_CHECKS.flatMap(({ code, summary, run }) =>
    run(snapshot).map((group) => ({ code, summary, ...group })),
  );
}
