/** For a canonical that names a wrong URL: whose it is, and the fix that works for that author. */
import type { DropReason } from "../../resolve/decision.ts";
import { isLoopback } from "../../resolve/loopback.ts";
import { resolve } from "../../resolve/resolve.ts";
import { isSameOrTwin } from "../../resolve/site.ts";
import { isTracker } from "../../resolve/tracking.ts";
import { namedByOrigin } from "../analyse/changes.ts";
import type { Fix } from "../checks/finding.ts";
import { inlineToml } from "../io/inline-toml.ts";
import type { Page } from "../page/page.ts";
import { keyOf } from "../url/key.ts";
import { type Author, authorOf, type Setup } from "./setup.ts";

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
const REMEDIES: Partial<Record<Author, string>> = {
  untouched: "Correct the origin's template.",
  set: "Correct that tag or header.",
  script: "Correct that script. Behind the Worker, `sync_rendered = true` keeps its link in step.",
  override: "Correct that row, or take it out with `overrides remove`.",
  unknown:
    "With `debug = true` the Worker says whose it is, and `explain` shows what the settings make of a URL.",
};

const KEEP_PARAMETER: Record<DropReason, string> = {
  exclude: "Take it out of `exclude`, or exclude it only on the routes where it changes nothing.",
  "page-exclude": "The page asks for that: take it out of its `canonical:exclude`.",
  defaults: "Take it out of `defaults`.",
  drop_empty: "Set `drop_empty = false` on a route for these pages.",
  tracking: "It counts as a tracker: set `tracking = false`, and list the real trackers in `exclude`.",
  include: "Add it to `include`.",
  unused: "Use it in the route's `canonical`.",
};

function codeList(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(" and ");
}

/** The parameters of the page's URL that `other` lacks. Trackers and empty ones count only if there are no others. */
function lostParameters(page: Page, other: string): string[] {
  const [own, kept] = [new URL(page.url).searchParams, new URL(other).searchParams];
  const lost = [...new Set(own.keys())].filter((name) => !kept.has(name));
  const telling = lost.filter((name) => own.get(name) !== "" && !isTracker(name.toLowerCase()));
  return (telling.length > 0 ? telling : lost).sort();
}

function hasOwnPath(page: Page, canonical: string): boolean {
  const [own, named] = [page.url, canonical].map((url) => new URL(keyOf(url)).pathname.replace(/\/$/, ""));
  return own === named;
}

/** How to keep the parameters that the settings drop from the page's URL, if they drop any of `lost`. */
function droppedBySettings(
  page: Page,
  lost: readonly string[],
  { config, scope }: Setup,
): string | undefined {
  const changes = config && resolve(config.site, new URL(scope.public(page.url)), page.signals.excludes);
  const dropped = (changes?.parameters ?? []).flatMap((one) =>
    one.change === "dropped" && lost.includes(one.name) ? one : [],
  );
  const [first] = dropped;
  if (!first) return undefined;
  const names = dropped.filter(({ why }) => why === first.why).map(({ name }) => name);
  const which = names.length > 1 ? " Find the one that selects the page." : "";
  return `The settings drop ${codeList(names)}.${which} ${KEEP_PARAMETER[first.why]}`;
}

function settingsRemedy(page: Page, canonical: string, setup: Setup): string {
  const lost = lostParameters(page, canonical);
  const route = /matched=("[^"]*")/.exec(page.reason ?? "")?.[1];
  const isOwnPath = hasOwnPath(page, canonical);
  if (route && !isOwnPath)
    return `The route ${route} makes it. Correct that route, or narrow it with \`where\`.`;
  const dropped = droppedBySettings(page, lost, setup);
  if (dropped) return dropped;
  if (isOwnPath && lost.length > 0)
    return `The settings drop ${codeList(lost)}: see \`exclude\`, \`include\` and \`defaults\`.`;
  return "The settings make it from the page's URL: see `site`, `routes`, `trailing_slash`, `index_files`, `extensions` and `lowercase`. `explain` shows each step.";
}

function originRemedy(page: Page, canonical: string, setup: Setup, isKept: boolean): Fix {
  const either = "Correct the origin's template, or";
  // The Worker keeps the canonical of an AMP page under every `existing`.
  if (page.isAmp) return { advice: `${either} give these pages overrides.` };
  const { origin, host, hostname } = new URL(canonical);
  const { site, given } = setup.scope;
  const isOffSite = origin !== site.origin && origin !== given.origin;
  const isOtherName = isLoopback(hostname) || isSameOrTwin(host, site.host);
  if (isOffSite && isOtherName && !(isKept && setup.config?.existing === "normalize"))
    return { advice: `${either} have the Worker move it onto \`site\`:`, setting: 'existing = "normalize"' };

  const lost = hasOwnPath(page, canonical) && !isOffSite ? lostParameters(page, canonical) : [];
  if (lost.length === 0) return { advice: "Correct the origin's template,", needsRoute: true };
  const alsoDropped = droppedBySettings(page, lost, setup);
  // WordPress numbers the lists on a page, as in query-1-page.
  const restore = [...new Set(lost.map((name) => name.replace(/(?<=-)\d+(?=-)/g, "*")))];
  return {
    advice: `${alsoDropped ? `${alsoDropped} ` : ""}${either} have the Worker put the parameter back, under \`existing = "normalize"\`:`,
    setting: `restore = ${inlineToml(restore)}`,
  };
}

/** Under `normalize` the origin's canonical passes through the settings, which may be what spoiled it. */
function isSpoiledBySettings(page: Page, canonical: string, { scope }: Setup): boolean {
  const before = namedByOrigin(page);
  return (
    before !== undefined &&
    scope.key(before) === scope.key(page.url) &&
    scope.key(before) !== scope.key(canonical)
  );
}

/** `goal` is what any fix has to reach, as a sentence. */
export function fixFor(page: Page, canonical: string, setup: Setup, goal: string): Fix {
  const written = authorOf(page, setup);
  const author = written === "kept" && isSpoiledBySettings(page, canonical, setup) ? "settings" : written;
  const advice = author === "settings" ? settingsRemedy(page, canonical, setup) : REMEDIES[author];
  const fix = advice ? { advice } : originRemedy(page, canonical, setup, author === "kept");
  return { ...fix, advice: `${WHOSE[author]} ${goal} ${fix.advice}` };
}
