import type { Check } from "../check.ts";
import { eachTarget } from "../target.ts";

export const targetRedirects = {
  code: "target-redirects",
  severity: "warning",
  summary: "The canonical URL redirects",
  harm: "The canonical and the redirect disagree, so search engines choose for themselves.",
  run: eachTarget("Name the final URL.", ({ redirect }) => redirect && `redirects to ${redirect}`),
} as const satisfies Check;
