/** Takes every fault out of the settings: by an exception, or by withdrawing the rule that made it. */
import { nameList } from "../../../resolve/name-list.ts";
import { isTracker, TRACKERS } from "../../../resolve/tracking.ts";
import { evidenceOf } from "../lab/trial.ts";
import { pairsLost, replaced } from "../lab/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { isFault, type Verdict } from "../verify/judge.ts";
import { Replay } from "../verify/replay.ts";
import { marking, type Remedy, restoring, skippingRedirects } from "./exceptions.ts";
import { isBehindWorker } from "./existing.ts";
import type { Note } from "./fate.ts";

/** How many pages are asked which of their trackers selects them. */
const TRACKER_PAGES = 10;

/** With `tracking` off, the trackers that select nothing must be named. */
async function keepingTrackers({ lab, judge }: Draft, faults: readonly Verdict[]): Promise<Remedy[]> {
  const selecting: string[] = [];
  const suspects = faults.filter(
    ({ trial }) => trial?.outcome === "different" || trial?.outcome === "absent",
  );
  const tries = suspects.flatMap(({ page, canonical }) =>
    pairsLost(page.url, canonical).flatMap(({ name }) =>
      isTracker(name.toLowerCase()) ? { page, name } : [],
    ),
  );
  for (const { page, name } of tries.slice(0, Math.max(lab.samples, TRACKER_PAGES))) {
    const verdict = await judge.verdictOn({ page, canonical: replaced(page.url, name) }, undefined);
    if (isFault(verdict)) selecting.push(name.toLowerCase());
  }
  if (selecting.length === 0) return [];
  const exclude = TRACKERS.filter((name) => !selecting.some(nameList([name])));
  const reason = "off: a known tracker selects content. The other trackers are in exclude.";
  return [{ settings: { tracking: false, exclude }, kind: "tracking", name: "tracking", reason }];
}

const KEEPING_ESCAPES: Remedy = {
  settings: { escapes: "keep" },
  kind: "escapes",
  name: "keep",
  reason: "the origin tells two spellings of an escape apart.",
};

/** Adds the remedies if they mend a fault, and make none. */
async function apply(
  draft: Draft,
  remedies: readonly Remedy[],
  faults: readonly Verdict[],
): Promise<boolean> {
  if (remedies.length === 0) return false;
  const { isSafe, verdicts } = await draft.attempt([...draft.rules, ...remedies]);
  const faulty = new Set(faults.map(({ page }) => page));
  const mends = verdicts.some((verdict) => faulty.has(verdict.page) && !isFault(verdict));
  return isSafe && mends && draft.add(...remedies);
}

/** Withdraws the last rule that has a part in this fault, and tries its narrower forms. */
async function withdraw(draft: Draft, fault: Verdict): Promise<boolean> {
  for (const rule of draft.rules.toReversed()) {
    const others = draft.rules.filter((other) => other !== rule);
    if (draft.replayOf(others).naming(fault.page).canonical === fault.canonical) continue;
    draft.attempts.set(rule, { isSafe: false, verdicts: [fault] });
    await draft.adopt(others);
    for (const narrower of rule.narrower ?? []) await draft.propose(narrower);
    return true;
  }
  return false;
}

/** The faults that the user's own rules do not make by themselves. Those are theirs to mend. */
function faultsToMend(draft: Draft): Verdict[] {
  const { site, existing = "replace" } = draft.base;
  const [own, plain] = [draft.replayOf([]), new Replay(draft.lab.crawl.client.scope, { site, existing })];
  const isHidden = isBehindWorker(draft);
  return draft.faults.filter(({ page, canonical, choice }) => {
    const isUsers = own.naming(page).canonical === canonical && plain.naming(page).canonical !== canonical;
    return !isUsers && choice?.canonical !== null && !(isHidden && choice?.reason === "existing");
  });
}

/** Returns the remedies that it added, or an empty list after a withdrawal. `undefined` means that it is done. */
async function step(draft: Draft, tried: Set<string>): Promise<readonly Remedy[] | undefined> {
  const faults = faultsToMend(draft);
  const [first] = faults;
  if (!first) return undefined;
  const origins = faults.filter(({ choice }) => choice?.reason === "existing");
  const offers = [
    () => keepingTrackers(draft, faults),
    () => restoring(draft, origins),
    () => skippingRedirects(draft, origins),
    () => marking(draft, origins),
    () => [KEEPING_ESCAPES],
  ];
  // A remedy that was withdrawn is not offered again, so this ends.
  const isTaken = async (remedies: readonly Remedy[]): Promise<boolean> => {
    const key = JSON.stringify(remedies.map(({ settings }) => settings));
    return !tried.has(key) && (await apply(draft, remedies, faults)) && Boolean(tried.add(key));
  };
  for (const offer of offers) {
    const remedies = await offer();
    if (await isTaken(remedies)) return remedies;
  }
  for (const fault of faults) if (await withdraw(draft, fault)) return [];
  const lastResort = marking(draft, faults, true);
  return (await isTaken(lastResort)) ? lastResort : undefined;
}

export async function mend(draft: Draft): Promise<Note[]> {
  const notes: Note[] = [];
  const tried = new Set<string>();
  for (;;) {
    const before = draft.faults;
    const remedies = await step(draft, tried);
    if (!remedies) return notes;
    const left = new Set(draft.faults.map(({ page }) => page));
    const mended = before.filter(({ page }) => !left.has(page));
    for (const remedy of remedies) {
      const { kind, name, reason } = remedy;
      const without = draft.replayOf(draft.rules.filter((rule) => rule !== remedy));
      const trials = mended.flatMap(({ page, canonical, trial }) =>
        trial && without.naming(page).canonical === canonical ? trial : [],
      );
      notes.push(() =>
        draft.rules.includes(remedy) ? evidenceOf(kind, name, "proposed", reason, trials) : undefined,
      );
    }
  }
}
