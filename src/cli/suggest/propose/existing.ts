/** Decides whether the origin's own canonicals are worth keeping, and whether scripts need watching. */

import { count } from "../../io/output.ts";
import { namedTargets, type Page } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { unseenPart } from "../probe/blind-spots.ts";
import { describeOther, type Evidence, evidenceOf, type Trial } from "../probe/trial.ts";
import type { Draft } from "../verify/draft.ts";
import { type Note, noteOn } from "../verify/outcomes.ts";
import { lateCanonical, type Replay } from "../verify/replay.ts";
import type { Rule } from "../verify/rule.ts";
import { type Assessment, extraPairsIn, isFault } from "../verify/verifier.ts";

const BEHIND_WORKER =
  "Not set: a deployed Worker answers, and hides the origin's own canonicals. Keep your existing, restore and routes as they are. To have them checked, deploy with debug = true, or give the origin's own address with --site.";

/** Whether the pages came through a Worker that would not show the original. */
export function isBehindWorker({ prober: { crawl } }: Draft): boolean {
  const { original } = crawl.client;
  return (
    original === "off" || (original === undefined && [...crawl.pages.values()].some(({ edited }) => edited))
  );
}

/** Why scripts could leave a second or a stale canonical. One page of API docs does not make a site an app. */
function causeForSync(pages: readonly Page[]): string | undefined {
  const hydrated = pages.find(({ hydrates }) => hydrates);
  if (hydrated) return `The page ${pathAndQuery(hydrated.url)} is hydrated by ${hydrated.hydrates}`;
  const changed = pages.find(
    (page) => page.sent && namedTargets(page).join() !== namedTargets(page.sent).join(),
  );
  if (changed) return `A script changes the canonical of ${pathAndQuery(changed.url)}`;
  const isApp = pages.filter(({ shell }) => shell).length > pages.length / 2;
  return isApp ? "Scripts fill most pages" : undefined;
}

export async function proposeSync(draft: Draft): Promise<Note[]> {
  const cause = causeForSync(draft.pages.filter(({ isHtml }) => isHtml));
  if (!cause || draft.base.sync_rendered !== undefined) return [];
  const reason = `${cause}, which could leave a second or an outdated canonical in the browser.`;
  const rule: Rule = { settings: { sync_rendered: true }, reason, isPrecaution: true };
  await draft.adopt([...draft.rules, rule]);
  return [noteOn(draft, rule, "sync_rendered", "sync_rendered")];
}

/** The origin has asked that its pages are not edited, so only its owner can allow it. */
export async function proposeNoTransform(draft: Draft): Promise<Note[]> {
  const pages = draft.pages.filter(({ isHtml, noTransform }) => isHtml && noTransform);
  if (pages.length === 0 || draft.base.no_transform !== undefined) return [];
  const rule: Rule = {
    settings: { no_transform: "rewrite" },
    reason: `The origin sends Cache-Control: no-transform on ${count(pages.length, "page")}.`,
    question:
      "Your server sends Cache-Control: no-transform, so the Worker adds only a Link header. May it edit the HTML too?",
    probePages: pages,
    isPrecaution: true,
  };
  await draft.propose(rule);
  return [noteOn(draft, rule, "no_transform", "rewrite")];
}

/** Assesses the origin's canonical, as `normalize` would clean it. */
async function assessOwn(draft: Draft, replay: Replay, page: Page): Promise<Assessment> {
  const naming = replay.naming(page);
  // It is no web URL, or the page names several.
  if (replay.originsOwn(page) === undefined) return { ...naming, validity: "wrong" };
  const assessment = await draft.verifier.assessUnder(replay, naming);
  // An app's one HTML file names itself, whichever route it is sent for.
  return !assessment.trial && unseenPart(page) ? { ...assessment, validity: "unchecked" } : assessment;
}

function describeFault({ prober }: Draft, fault: Assessment): string {
  const { page, canonical, trial } = fault;
  const path = pathAndQuery(page.url);
  if (!trial)
    return `${path} names ${namedTargets(page.sent ?? page).join(" and ")}, which is not one web URL`;
  const [extra] = extraPairsIn(prober, fault);
  if (extra) return `${path} names ${pathAndQuery(canonical)}, where ${extra.name} changes nothing`;
  if (trial.outcome === "same") return `${path} names a page that names yet another`;
  const isElsewhere = new URL(canonical).host !== new URL(page.url).host;
  return `${path} names ${isElsewhere ? canonical : describeOther(trial)}`;
}

export async function proposeExisting(draft: Draft): Promise<Note[]> {
  const note = (verdict: Evidence["verdict"], reason: string, trials: Trial[] = []): Note[] => [
    () => evidenceOf("existing", "normalize", verdict, reason, trials),
  ];
  if (isBehindWorker(draft)) return note("thin", BEHIND_WORKER);
  if (draft.base.existing) return note("kept", `Your own existing = "${draft.base.existing}" stays.`);
  const naming = draft.givenPages.filter(
    (page) => namedTargets(page.sent ?? page).length > 0 || lateCanonical(page),
  );
  if (naming.length === 0) return note("kept", "Not set: the origin writes no canonicals.");

  const rule: Rule = { settings: { existing: "normalize" }, reason: "", isPrecaution: true };
  const replay = draft.replayOf([...draft.rules, rule]);
  const assessments = await draft.prober.crawl.all(naming, (page) => assessOwn(draft, replay, page));
  const valid = assessments.filter(({ validity }) => validity === "right").length;
  const faults = assessments.filter(isFault);
  const trials = faults.flatMap(({ trial }) => trial ?? []);
  const share = `${valid} of the origin's ${count(naming.length, "canonical")}`;
  const faulty = faults[0] ? ` ${faults.length} wrong or in doubt: ${describeFault(draft, faults[0])}.` : "";
  if (valid > naming.length / 2) {
    const unchecked = assessments.find(({ validity }) => validity === "unchecked");
    const caveat = unchecked ? ` Not all could be checked: see ${pathAndQuery(unchecked.page.url)}.` : "";
    const reason = `${share} are valid, so they are kept.${faulty}${caveat}`;
    await draft.adopt([...draft.rules, { ...rule, reason }]);
    return note("proposed", reason, trials);
  }
  if (faulty) return note("kept", `Not set: only ${share} are valid, so all are replaced.${faulty}`, trials);
  const hint = naming.some(unseenPart)
    ? "Scripts fill these pages, so use --render."
    : "If they name the public site, give it with --site.";
  return note("thin", `Not set: only ${share} could be checked. ${hint}`);
}
