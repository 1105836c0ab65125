import { pointsAway } from "../../snapshot/lookup.ts";
import { type Check, eachPage } from "../check.ts";
import { wrongCanonicalFix } from "../fixes/wrong-canonical.ts";

export const targetBlocked = {
  code: "target-blocked",
  severity: "warning",
  summary: "robots.txt forbids the canonical URL",
  harm: "Search engines are not allowed to read the page that they are asked to index.",
  run: eachPage((page, snapshot) => {
    const { canonical } = page;
    const { blocked, scope } = snapshot;
    // The target need not have been fetched. It has been, if it is forbidden to Google alone.
    if (!canonical || !pointsAway(page, scope) || !blocked.has(scope.key(canonical))) return undefined;
    return {
      fact: `The canonical ${canonical} is forbidden by robots.txt.`,
      detail: `names ${canonical}, which is forbidden by robots.txt`,
      fix: wrongCanonicalFix(snapshot, page, canonical, "Allow that URL in robots.txt, or name another."),
    };
  }),
} as const satisfies Check;
