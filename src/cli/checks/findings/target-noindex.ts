import type { Check } from "../check.ts";
import { eachTarget } from "../target.ts";

export const targetNoindex = {
  code: "target-noindex",
  severity: "error",
  summary: "The canonical page is noindex",
  harm: "Both the page and its canonical may drop out of search.",
  run: eachTarget(
    "Remove that noindex, or name another page.",
    ({ noindex, redirect }) => noindex && !redirect && "is noindex",
  ),
} as const satisfies Check;
