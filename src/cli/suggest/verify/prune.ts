/** Drops the rules that merge nothing, so that the settings are short enough to read. */
import type { Page } from "../../page/page.ts";
import type { Draft } from "./draft.ts";
import type { Rule } from "./rule.ts";
import { isFault } from "./verifier.ts";

/** Drops those of `rules` that merge none of `pages`. The later ones go first, as they are the narrower ones. */
export async function prune(draft: Draft, rules: readonly Rule[], pages: readonly Page[]): Promise<void> {
  for (const rule of rules.filter(({ isPrecaution }) => !isPrecaution).toReversed()) {
    const others = draft.rules.filter((other) => other !== rule);
    const without = draft.replayOf(others);
    const now = new Set(pages.map(({ url }) => draft.assessments.get(url)?.canonical));
    const then = new Set(pages.map((page) => without.naming(page).canonical));
    if (then.size > now.size) continue;
    const { isSafe, assessments } = await draft.attempt(others);
    if (isSafe && !assessments.some(isFault)) await draft.adopt(others);
  }
}
