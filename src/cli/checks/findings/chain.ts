import { pointsAway } from "../../snapshot/lookup.ts";
import type { Check } from "../check.ts";
import { eachTarget } from "../target.ts";

export const chain = {
  code: "chain",
  severity: "warning",
  summary: "The canonical page names yet another canonical",
  harm: "Search engines might follow only the first step.",
  run: eachTarget("Name one final URL on both pages.", (target, _page, { scope }) => {
    const onward = !target.redirect && !target.noindex && pointsAway(target, scope);
    return onward && `names ${onward} in turn`;
  }),
} as const satisfies Check;
