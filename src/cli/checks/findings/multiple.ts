import { namedUrls } from "../../page/page.ts";
import { type Check, eachPage } from "../check.ts";
import { markupFix } from "../fixes/markup.ts";

export const multiple = {
  code: "multiple",
  severity: "warning",
  summary: "The head repeats its canonical link",
  harm: "The links agree today. If they ever differ, search engines may ignore all of them.",
  run: eachPage((page, snapshot) => {
    const { length } = page.links.filter(({ place }) => place === "head");
    // Links that name different URLs are `conflicting`.
    if (length <= 1 || namedUrls(page).length > 1) return undefined;
    return {
      fact: `The head has ${length} canonical links.`,
      detail: `${length} links`,
      ...markupFix(snapshot, page, "Remove all but one."),
    };
  }),
} as const satisfies Check;
