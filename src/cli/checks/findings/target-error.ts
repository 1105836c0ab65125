import type { Check } from "../check.ts";
import { eachTarget } from "../target.ts";

export const targetError = {
  code: "target-error",
  severity: "error",
  summary: "The canonical URL answers with an error",
  harm: "These pages ask to be replaced by a URL that cannot be indexed.",
  run: eachTarget("Name a URL that answers 200.", ({ status, error, redirect, challenge }) => {
    if (status === 200 || redirect || challenge) return undefined;
    return error === undefined ? `answers ${status}` : `cannot be fetched (${error})`;
  }),
} as const satisfies Check;
