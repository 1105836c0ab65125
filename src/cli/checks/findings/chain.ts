import { pointsAway } from "../../snapshot/lookup.ts";
import type { Check } from "../check.ts";
import { eachTarget } from "../target.ts";

export const chain = {
  code: "chain",
  severity: "warning",
  summary: "The canonical page names yet another canonical",
  harm: "Search engines need not follow more than one step.",
  run: eachTarget("Name one final URL on both pages.", (target, _page, { scope }) => {
    const onward = !target.redirect && !target.noindex && pointsAway(target, scope);
    return onward && `names ${onward} in turn`;
  }),
} as const satisfies Check;
