import { keyOf } from "../../url/key.ts";
import { type Check, eachPage, type Fix, quote } from "../check.ts";
import { markupFix } from "../fixes/markup.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";

const TURN_ON: Fix = {
  advice: `The origin writes og:url. Make it equal to the canonical, or let the Worker do that, with \`og_url = true\` ${IN_SETTINGS}.`,
};

export const ogUrlMismatch = {
  code: "og-url-mismatch",
  severity: "warning",
  summary: "og:url is not the canonical",
  harm: "Social networks count shares for one URL, while search engines index another.",
  run: eachPage((page, snapshot) => {
    const { canonical } = page;
    const ogUrl =
      canonical && page.ogUrls.find((url) => !URL.canParse(url) || keyOf(url) !== keyOf(canonical));
    if (!canonical || ogUrl === undefined) return undefined;
    const isFromScript = page.sent !== undefined && !page.sent.ogUrls.includes(ogUrl);
    const isTurnedOff = snapshot.config?.ogUrl === false && snapshot.worker !== "none" && !isFromScript;
    return {
      fact: `og:url is ${quote(ogUrl)}, but the canonical is ${canonical}.`,
      detail: `og:url ${quote(ogUrl)}, canonical ${canonical}`,
      ...(isTurnedOff ? { fix: TURN_ON } : markupFix(snapshot, page, "Make og:url equal to the canonical.")),
    };
  }),
} as const satisfies Check;
