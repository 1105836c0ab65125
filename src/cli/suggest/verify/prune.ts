/** Drops the rules that fold nothing, so that the settings are short enough to read. */
import type { Draft } from "./draft.ts";
import { isFault } from "./verifier.ts";

/** The later rules go first: they are the narrower ones. */
export async function prune(draft: Draft): Promise<void> {
  for (const rule of draft.rules.filter(({ isPrecaution }) => !isPrecaution).toReversed()) {
    const others = draft.rules.filter((other) => other !== rule);
    const without = draft.replayOf(others);
    const now = new Set([...draft.assessments.values()].map(({ canonical }) => canonical));
    const then = new Set(draft.pages.map((page) => without.naming(page).canonical));
    if (then.size > now.size) continue;
    const { isSafe, assessments } = await draft.attempt(others);
    if (isSafe && !assessments.some(isFault)) await draft.adopt(others);
  }
}
