import { type Check, eachPage, quote } from "../check.ts";
import { markupFix } from "../fixes/markup.ts";

export const fragment = {
  code: "fragment",
  severity: "warning",
  summary: "The canonical has a fragment",
  harm: "A canonical should name a page. Search engines may ignore one that names a place in a page.",
  run: eachPage((page, snapshot) => {
    const link = page.links.find(({ place, url, href }) => place !== "body" && url && href.includes("#"));
    if (!link) return undefined;
    return {
      fact: `The canonical ${quote(link.href)} has a fragment.`,
      detail: quote(link.href),
      ...markupFix(snapshot, page, "Leave out the `#` and what follows."),
    };
  }),
} as const satisfies Check;
