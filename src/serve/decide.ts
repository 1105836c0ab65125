/** The third step: asks the pure `choose/`, and logs what it could not use. */
import { type Choice, choose, ignoredSet } from "../choose/choose.ts";
import type { Override } from "../overrides/lookup.ts";
import { log } from "../runtime/log.ts";
import type { Reading } from "./read.ts";
import type { Visit } from "./visit.ts";

export interface Decision extends Choice {
  override: Override;
}

/** A decision that names a canonical. */
export type Naming = Decision & { canonical: string };

export function decide(
  { subject, request }: Visit,
  { signals, skipReason }: Reading,
  override: Override,
): Decision {
  if (skipReason) return { canonical: null, reason: skipReason, override };
  const ignored = ignoredSet(subject, signals);
  if (ignored !== undefined)
    log("set-ignored", request, `The page sets a canonical that is not a path or an http(s) URL: ${ignored}`);
  const choice = choose(subject, signals, override.to);
  if (choice.reason === "cycle") log("cycle", request, choice.routes?.map(({ path }) => path).join(" -> "));
  return { ...choice, override };
}
