import { type Check, eachPage, quote } from "../check.ts";
import { markupFix } from "../fixes/markup.ts";

export const invalidAttribute = {
  code: "invalid-attribute",
  severity: "error",
  summary: "An attribute makes search engines ignore the link",
  harm: "The link looks like a canonical, but does not count as one.",
  run: eachPage((page, snapshot) => {
    const link = page.links.find(
      ({ place, url, disqualifiers }) => place !== "body" && (!url || disqualifiers.length > 0),
    );
    if (!link) return undefined;
    if (!link.url)
      return {
        fact: `The canonical's href is ${quote(link.href)}, which is not an http(s) URL.`,
        detail: quote(link.href),
        ...markupFix(snapshot, page, "Give it the page's absolute URL."),
      };
    const detail = `has ${link.disqualifiers.join(" and ")}`;
    return {
      fact: `The canonical link ${detail}, so Google ignores it.`,
      detail,
      ...markupFix(snapshot, page, "Remove that attribute."),
    };
  }),
} as const satisfies Check;
