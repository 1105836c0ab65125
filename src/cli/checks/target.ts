/** For the checks that look at the page which a canonical names. */
import type { Page } from "../page/page.ts";
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { type Check, eachPage } from "./check.ts";
import { wrongCanonicalFix } from "./fixes/wrong-canonical.ts";

/**
 * `faultOf` ends the sentence "The canonical URL …", if something is wrong. It is asked only about a target that
 * was fetched and is not the page itself. `goal` is what a fix must achieve.
 */
export function eachTarget(
  goal: string,
  faultOf: (target: Page, page: Page, snapshot: Snapshot) => string | undefined | false,
): Check["run"] {
  return eachPage((page, snapshot) => {
    const { canonical } = page;
    const target = canonical === undefined ? undefined : pageAt(snapshot, canonical);
    const fault = target && target !== page && faultOf(target, page, snapshot);
    if (!canonical || !fault) return undefined;
    return {
      fact: `The canonical ${canonical} ${fault}.`,
      detail: `names ${canonical}, which ${fault}`,
      fix: wrongCanonicalFix(snapshot, page, canonical, goal),
    };
  });
}
