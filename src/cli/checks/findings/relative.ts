import { type Check, eachPage, quote } from "../check.ts";
import { markupFix } from "../fixes/markup.ts";

export const relative = {
  code: "relative",
  severity: "warning",
  summary: "The canonical is not an absolute URL",
  harm: "Every host that serves the page names itself, a staging copy too.",
  run: eachPage((page, snapshot) => {
    const link = page.links.find(
      ({ place, url, href }) => place !== "body" && url && !/^\s*https?:\/\//i.test(href),
    );
    if (!link) return undefined;
    return {
      fact: `The canonical ${quote(link.href)} is relative, so every host that serves the page names itself.`,
      detail: quote(link.href),
      ...markupFix(snapshot, page, "Write it as an absolute URL."),
    };
  }),
} as const satisfies Check;
