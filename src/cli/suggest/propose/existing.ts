/** Decides whether the origin's own canonicals are worth keeping, and whether scripts need watching. */

import { count } from "../../io/output.ts";
import { namedTargets, type Page } from "../../page/page.ts";
import { unseenPart } from "../probe/blind-spots.ts";
import { describeOther, type Evidence, evidenceOf, type Trial } from "../probe/trial.ts";
import { pathAndQuery } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { lateCanonical, type Replay } from "../verify/replay.ts";
import type { Rule } from "../verify/rule.ts";
import { type Assessment, isFault } from "../verify/verifier.ts";
import type { Note } from "./outcomes.ts";

const BEHIND_WORKER =
  "nothing is proposed: a deployed Worker answers, and hides the origin's own canonicals. Keep your existing, restore and routes as they are. To have them judged, deploy with debug = true, or give the origin's own address with --site.";

/** Whether the pages came through a Worker that would not show the original. */
export function isBehindWorker({ prober: { crawl } }: Draft): boolean {
  const { original } = crawl.client;
  return (
    original === "off" || (original === undefined && [...crawl.pages.values()].some(({ edited }) => edited))
  );
}

export async function proposeSync(draft: Draft): Promise<Note[]> {
  const isChanged = (page: Page): boolean =>
    page.sent !== undefined && namedTargets(page).join() !== namedTargets(page.sent).join();
  const page =
    draft.pages.find(({ hydrates }) => hydrates) ?? draft.pages.find((one) => one.shell || isChanged(one));
  if (!page || draft.base.sync_rendered !== undefined) return [];
  await draft.adopt([...draft.rules, { settings: { sync_rendered: true }, isPrecaution: true }]);
  const cause = page.hydrates ? `${page.hydrates} hydrates` : "scripts rewrite";
  const reason = `set: ${cause} ${pathAndQuery(page.url)}, and could leave a second or a stale canonical.`;
  return [() => evidenceOf("sync_rendered", "sync_rendered", "proposed", reason)];
}

/** The verdict on the origin's canonical, as `normalize` would clean it. */
async function assessOwn(draft: Draft, replay: Replay, page: Page): Promise<Assessment> {
  const naming = replay.naming(page);
  // It is no web URL, or the page names several.
  if (replay.originsOwn(page) === undefined) return { ...naming, validity: "wrong" };
  const assessment = await draft.verifier.assessUnder(replay, naming);
  // An app's one HTML file names itself, whichever route it is sent for.
  return !assessment.trial && unseenPart(page) ? { ...assessment, validity: "unchecked" } : assessment;
}

function describeFault({ page, canonical, trial }: Assessment): string {
  const path = pathAndQuery(page.url);
  if (!trial)
    return `${path} names ${namedTargets(page.sent ?? page).join(" and ")}, which is not one web URL`;
  if (trial.outcome === "same") return `${path} names a page that names yet another`;
  const isElsewhere = new URL(canonical).host !== new URL(page.url).host;
  return `${path} names ${isElsewhere ? canonical : describeOther(trial)}`;
}

export async function proposeExisting(draft: Draft): Promise<Note[]> {
  const note = (verdict: Evidence["verdict"], reason: string, trials: Trial[] = []): Note[] => [
    () => evidenceOf("existing", "normalize", verdict, reason, trials),
  ];
  if (isBehindWorker(draft)) return note("thin", BEHIND_WORKER);
  if (draft.base.existing) return note("kept", `your own existing = "${draft.base.existing}" stands.`);
  const naming = draft.pages.filter(
    (page) =>
      !draft.unlinked.has(page) && (namedTargets(page.sent ?? page).length > 0 || lateCanonical(page)),
  );
  if (naming.length === 0) return note("kept", "not set: the origin writes no canonicals.");

  const rule: Rule = { settings: { existing: "normalize" }, isPrecaution: true };
  const replay = draft.replayOf([...draft.rules, rule]);
  const assessments = await draft.prober.crawl.all(naming, (page) => assessOwn(draft, replay, page));
  const sound = assessments.filter(({ validity }) => validity === "right").length;
  const faults = assessments.filter(isFault);
  const trials = faults.flatMap(({ trial }) => trial ?? []);
  const all = `the origin's ${count(naming.length, "canonical")}`;
  const [fault] = faults;
  const faulty = fault && `${faults.length} wrong or in doubt: ${describeFault(fault)}`;
  if (sound > naming.length / 2) {
    await draft.adopt([...draft.rules, rule]);
    const unchecked = assessments.find(({ validity }) => validity === "unchecked");
    const caveat = unchecked ? ` Not all could be checked: see ${pathAndQuery(unchecked.page.url)}.` : "";
    const reason = `set: ${sound} of ${all} are sound${faulty ? `, and ${faulty}` : ""}.${caveat}`;
    return note("proposed", reason, trials);
  }
  if (faulty)
    return note("kept", `not set: of ${all}, ${sound} are sound, and ${faulty}. They are replaced.`, trials);
  const hint = naming.some(unseenPart)
    ? "Scripts fill these pages, so use --render."
    : "If they name the public site, give it with --site.";
  return note("thin", `not set, as the evidence is too thin: ${sound} of ${all} could be checked. ${hint}`);
}
