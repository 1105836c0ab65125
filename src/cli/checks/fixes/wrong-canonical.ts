/** For a canonical that names a wrong URL: who wrote it, and the fix that works for that author. */
import { isLoopback } from "../../../resolve/loopback.ts";
import { isSameOrTwin } from "../../../resolve/site.ts";
import { type Author, authorOf, reasonOf } from "../../analyse/author.ts";
import { namedByOrigin } from "../../analyse/changes.ts";
import { inlineToml } from "../../io/inline-toml.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import type { Fix } from "../check.ts";
import { prerequisiteOf } from "./obstacles.ts";
import { droppedBySettings, hasOwnPath, lostParameters, settingsAdvice } from "./settings.ts";
import { IN_SETTINGS } from "./wording.ts";

const WHOSE: Record<Author, string> = {
  origin: "This canonical is the origin's.",
  kept: "This canonical is the origin's, and the Worker keeps it.",
  untouched: "This canonical is the origin's, on a page that the Worker leaves alone.",
  set: "This canonical is the origin's: the page asks for it with `canonical:set`.",
  script: "This canonical is the origin's: a script of the page writes it.",
  settings: "This canonical is the Worker's.",
  override: "This canonical is the Worker's, from a stored override.",
  unknown: "This canonical may be the origin's or the Worker's.",
};

/** For the authors whose fix is the same on every page. */
const SAME_FIX: Partial<Record<Author, string>> = {
  untouched: "Correct the origin's template.",
  set: "Correct that tag or header.",
  script: `Correct that script, or let the Worker correct its link, with \`sync_rendered = true\` ${IN_SETTINGS}.`,
  override: "Correct that row, or take it out with `overrides remove`.",
  unknown: `To see who wrote it, set \`debug = true\` ${IN_SETTINGS}, deploy, and run the audit again.`,
};

/** Gives the fix for a canonical of the origin's, on a page that the Worker can edit. */
export type OriginFix = (snapshot: Snapshot, page: Page, canonical: string) => Fix;

const EITHER = "Correct the origin's template, or";

const replaceOrRepair: OriginFix = (snapshot, page, canonical) => {
  // The Worker keeps the canonical of an AMP page under every `existing`.
  if (page.isAmp) return { advice: `${EITHER} give these pages overrides.` };
  const { origin, host, hostname } = new URL(canonical);
  const { site, given } = snapshot.scope;
  const isOffSite = origin !== site.origin && origin !== given.origin;
  const isOtherName = isLoopback(hostname) || isSameOrTwin(host, site.host);
  const isNormalized = authorOf(snapshot, page) === "kept" && snapshot.config?.existing === "normalize";
  if (isOffSite && isOtherName && !isNormalized)
    return {
      advice: `${EITHER} let the Worker move it onto \`site\`, with this ${IN_SETTINGS}:`,
      setting: 'existing = "normalize"',
    };

  const lost = hasOwnPath(page, canonical) && !isOffSite ? lostParameters(page, canonical) : [];
  if (lost.length === 0) return { advice: EITHER, needsRoute: true };
  // WordPress numbers the lists on a page, as in query-1-page.
  const restore = [...new Set(lost.map((name) => name.replace(/(?<=-)\d+(?=-)/g, "*")))];
  const advice = `${EITHER} let the Worker put the parameter back, with \`existing = "normalize"\` and this ${IN_SETTINGS}:`;
  return {
    advice: [droppedBySettings(snapshot, page, lost), advice].filter(Boolean).join(" "),
    setting: `restore = ${inlineToml(restore)}`,
  };
};

/** Under `normalize` the origin's canonical passes through the settings, which may be what made it wrong. */
function wasRightBeforeSettings({ scope }: Snapshot, page: Page, canonical: string): boolean {
  const before = namedByOrigin(page);
  return (
    before !== undefined &&
    scope.key(before) === scope.key(page.url) &&
    scope.key(before) !== scope.key(canonical)
  );
}

function remedyFor(
  snapshot: Snapshot,
  page: Page,
  canonical: string,
  author: Author,
  originFix: OriginFix,
): Fix {
  if (author === "settings") return { advice: settingsAdvice(snapshot, page, canonical) };
  const prerequisite = prerequisiteOf(snapshot, page);
  const isOutOfReach = prerequisite && ["no-transform", "not-a-page"].includes(reasonOf(page) ?? "");
  const advice = isOutOfReach ? undefined : SAME_FIX[author];
  if (advice) return { advice };
  // Once the Worker may touch the page, it replaces the origin's canonical by default.
  if (isOutOfReach && snapshot.config?.existing === "replace")
    return {
      advice: `${EITHER} let the Worker replace it, with this ${IN_SETTINGS}:`,
      setting: prerequisite,
    };
  const fix = originFix(snapshot, page, canonical);
  if (!prerequisite || author === "kept") return fix;
  return { ...fix, advice: `The Worker can edit this page only with \`${prerequisite}\`. ${fix.advice}` };
}

/** `goal` is what any fix must achieve, as a sentence. */
export function wrongCanonicalFix(
  snapshot: Snapshot,
  page: Page,
  canonical: string,
  goal: string,
  originFix = replaceOrRepair,
): Fix {
  const written = authorOf(snapshot, page);
  const author =
    written === "kept" && wasRightBeforeSettings(snapshot, page, canonical) ? "settings" : written;
  const fix = remedyFor(snapshot, page, canonical, author, originFix);
  return { ...fix, advice: `${WHOSE[author]} ${goal} ${fix.advice}` };
}
