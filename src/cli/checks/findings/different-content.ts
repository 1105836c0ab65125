import { hasOtherContent } from "../../analyse/comparison.ts";
import { comparedAmong } from "../../analyse/seen.ts";
import { pageAt } from "../../snapshot/lookup.ts";
import { type Check, eachPage } from "../check.ts";
import { wrongCanonicalFix } from "../fixes/wrong-canonical.ts";

export const differentContent = {
  code: "different-content",
  severity: "error",
  summary: "The canonical names a page with other content",
  harm: "These pages ask to be replaced by another page, and may drop out of search.",
  run: eachPage((page, snapshot) => {
    const { canonical } = page;
    const target = canonical === undefined ? undefined : pageAt(snapshot, canonical);
    if (!canonical || !target || target === page || !hasOtherContent(snapshot, page, target))
      return undefined;
    return {
      fact: `The canonical ${canonical} has other content, so this page may drop out of search.`,
      detail: `names ${canonical}`,
      fix: wrongCanonicalFix(snapshot, page, canonical, "Make the page its own canonical."),
    };
  }),
  retested: comparedAmong,
} as const satisfies Check;
