/** Takes every fault out of the settings: by an exception, or by withdrawing the rule that made it. */
import { nameList } from "../../../resolve/name-list.ts";
import { isTracker, TRACKERS } from "../../../resolve/tracking.ts";
import { evidenceOf } from "../probe/trial.ts";
import { pairsLost, replaced } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import type { Note } from "../verify/outcomes.ts";
import { Replay } from "../verify/replay.ts";
import { type Assessment, isFault } from "../verify/verifier.ts";
import { droppingExtras, type Fix, marking, restoring, skippingRedirects } from "./exceptions.ts";
import { isBehindWorker } from "./existing.ts";

/** How many pages are checked for a tracking parameter that selects their content. */
const TRACKER_PAGES = 10;

/** With `tracking` off, the trackers that select nothing must be named. */
async function keepingTrackers({ prober, verifier }: Draft, faults: readonly Assessment[]): Promise<Fix[]> {
  const selecting: string[] = [];
  const suspects = faults.filter(
    ({ trial }) => trial?.outcome === "different" || trial?.outcome === "absent",
  );
  const tries = suspects.flatMap(({ page, canonical }) =>
    pairsLost(page.url, canonical).flatMap(({ name }) =>
      isTracker(name.toLowerCase()) ? { page, name } : [],
    ),
  );
  for (const { page, name } of tries.slice(0, Math.max(prober.samples, TRACKER_PAGES))) {
    const assessment = await verifier.assess({ page, canonical: replaced(page.url, name) }, undefined);
    if (isFault(assessment)) selecting.push(name.toLowerCase());
  }
  if (selecting.length === 0) return [];
  const exclude = TRACKERS.filter((name) => !selecting.some(nameList([name])));
  const reason = `The tracking parameter ${selecting[0]} selects content here. The other ones are listed in exclude.`;
  return [{ settings: { tracking: false, exclude }, kind: "tracking", name: "tracking", reason }];
}

const KEEPING_ESCAPES: Fix = {
  settings: { escapes: "keep" },
  kind: "escapes",
  name: "keep",
  reason: "The origin serves other pages for two spellings of one percent-encoded character.",
};

/** Adds the fixes if they repair a fault, and make none. */
async function apply(draft: Draft, fixes: readonly Fix[], faults: readonly Assessment[]): Promise<boolean> {
  if (fixes.length === 0) return false;
  const { isSafe, assessments } = await draft.attempt([...draft.rules, ...fixes]);
  const faulty = new Set(faults.map(({ page }) => page));
  const repairs = assessments.some((assessment) => faulty.has(assessment.page) && !isFault(assessment));
  return isSafe && repairs && draft.add(...fixes);
}

/** Withdraws the last rule that has a part in this fault, and tries its narrower forms. */
async function withdraw(draft: Draft, fault: Assessment): Promise<boolean> {
  for (const rule of draft.rules.toReversed()) {
    const others = draft.rules.filter((other) => other !== rule);
    if (draft.replayOf(others).naming(fault.page).canonical === fault.canonical) continue;
    draft.attempts.set(rule, { isSafe: false, assessments: [fault] });
    await draft.adopt(others);
    for (const narrower of rule.narrower ?? []) await draft.propose(narrower);
    return true;
  }
  return false;
}

/** The faults that the user's own rules do not make by themselves. Those are theirs to repair. */
function faultsToRepair(draft: Draft): Assessment[] {
  const { site, existing = "replace" } = draft.base;
  const [own, plain] = [draft.replayOf([]), new Replay(draft.prober.crawl.client.scope, { site, existing })];
  const isHidden = isBehindWorker(draft);
  return draft.faults.filter(({ page, canonical, choice }) => {
    const isUsers = own.naming(page).canonical === canonical && plain.naming(page).canonical !== canonical;
    return !isUsers && choice?.canonical !== null && !(isHidden && choice?.reason === "existing");
  });
}

/** Returns the fixes that it added, or an empty list after a withdrawal. `undefined` means that it is done. */
async function step(draft: Draft, tried: Set<string>): Promise<readonly Fix[] | undefined> {
  const faults = faultsToRepair(draft);
  const [first] = faults;
  if (!first) return undefined;
  const origins = faults.filter(({ choice }) => choice?.reason === "existing");
  const offers = [
    () => keepingTrackers(draft, faults),
    () => droppingExtras(draft, origins),
    () => restoring(draft, origins),
    () => skippingRedirects(draft, origins),
    () => marking(draft, origins),
    () => [KEEPING_ESCAPES],
  ];
  // A fix that was withdrawn is not offered again, so this ends.
  const isTaken = async (fixes: readonly Fix[]): Promise<boolean> => {
    const key = JSON.stringify(fixes.map(({ settings }) => settings));
    return !tried.has(key) && (await apply(draft, fixes, faults)) && Boolean(tried.add(key));
  };
  for (const offer of offers) {
    const fixes = await offer();
    if (await isTaken(fixes)) return fixes;
  }
  for (const fault of faults) if (await withdraw(draft, fault)) return [];
  const lastResort = marking(draft, faults, true);
  return (await isTaken(lastResort)) ? lastResort : undefined;
}

export async function repair(draft: Draft): Promise<Note[]> {
  const notes: Note[] = [];
  const tried = new Set<string>();
  for (;;) {
    const before = draft.faults;
    const fixes = await step(draft, tried);
    if (!fixes) return notes;
    const left = new Set(draft.faults.map(({ page }) => page));
    const repaired = before.filter(({ page }) => !left.has(page));
    for (const fix of fixes) {
      const { kind, name, reason } = fix;
      const without = draft.replayOf(draft.rules.filter((rule) => rule !== fix));
      const trials = repaired.flatMap(({ page, canonical, trial }) =>
        trial && without.naming(page).canonical === canonical ? trial : [],
      );
      notes.push(() =>
        draft.rules.includes(fix) ? evidenceOf(kind, name, "proposed", reason, trials) : undefined,
      );
    }
  }
}
