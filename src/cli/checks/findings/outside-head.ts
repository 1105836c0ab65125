import { type Check, eachPage, quote } from "../check.ts";
import { IN_SETTINGS, NEXT_METADATA } from "../fixes/wording.ts";

const STREAMED = `Next.js streams it into the body. ${NEXT_METADATA} Or let the Worker bring it into the rendered head, with \`sync_rendered = true\` and \`existing = "normalize"\` ${IN_SETTINGS}, and check that with \`--render\`.`;
const MISPLACED =
  "The origin writes it. Move it up, before the element or text that ends the head. `edge-canonical inspect` shows where the head ends.";

export const outsideHead = {
  code: "outside-head",
  severity: "error",
  summary: "A canonical link is in the body, where it is ignored",
  harm: "Search engines accept a canonical link only in the head.",
  run: eachPage((page) => {
    const isNext = page.hydrates === "Next.js";
    // Next.js needs its streamed link to stay. It does no harm once the rendered head names the same URL.
    const isHarmless = (url: string | undefined): boolean =>
      isNext && page.sent !== undefined && url !== undefined && url === page.canonical;
    const link = page.links.find(({ place, url }) => place === "body" && !isHarmless(url));
    if (!link) return undefined;
    return {
      fact: `The canonical link to ${quote(link.href)} is in the body, as a browser builds the page.`,
      detail: quote(link.href),
      fix: { advice: isNext ? STREAMED : MISPLACED },
    };
  }),
} as const satisfies Check;
