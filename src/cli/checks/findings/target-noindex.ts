import type { Check } from "../check.ts";
import { eachTarget } from "../target.ts";

export const targetNoindex = {
  code: "target-noindex",
  severity: "error",
  summary: "The canonical page is noindex",
  harm: "Neither the page nor its canonical may be indexed.",
  run: eachTarget(
    "Remove that noindex, or name another page.",
    ({ noindex, redirect }) => noindex && !redirect && "is noindex",
  ),
} as const satisfies Check;
