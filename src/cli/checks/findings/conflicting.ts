import { namedUrls } from "../../page/page.ts";
import { type Check, eachPage, listUrls } from "../check.ts";
import { markupFix } from "../fixes/markup.ts";

export const conflicting = {
  code: "conflicting",
  severity: "error",
  summary: "The page names different canonicals",
  harm: "Search engines may ignore all of them.",
  run: eachPage((page, snapshot) => {
    const named = namedUrls(page);
    if (named.length <= 1) return undefined;
    return {
      fact: `The page names ${listUrls(named)}, so search engines may ignore all of them.`,
      detail: `names ${listUrls(named)}`,
      ...markupFix(snapshot, page, "Name one URL, in both the head and the Link header."),
    };
  }),
} as const satisfies Check;
