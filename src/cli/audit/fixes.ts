/** For a canonical that names a wrong URL: whose it is, and the fix that works for that author. */
import type { DropReason } from "../../resolve/decision.ts";
import { isLoopback } from "../../resolve/loopback.ts";
import { readPath } from "../../resolve/path.ts";
import { pathOnSite, resolve } from "../../resolve/resolve.ts";
import { isSameOrTwin } from "../../resolve/site.ts";
import { isTracker } from "../../resolve/tracking.ts";
import { kindOf } from "../crawl/kind.ts";
import type { Page } from "../crawl/page.ts";
import { keyOf } from "../crawl/scope.ts";
import { inlineToml } from "../io/inline-toml.ts";
import type { Fix } from "./finding.ts";
import { type Author, authorOf, reasonOf, type Setup } from "./setup.ts";

/** The authors whose fix is the same on every page. */
const ADVICE: Partial<Record<Author, string>> = {
  override:
    "It is the Worker's canonical, from a stored override. Correct that row, or take it out with `overrides remove`.",
  set: "It is the origin's choice: the page asks for it with `canonical:set`. Correct that tag or header.",
  script: "It is the origin's canonical, written by a script of the page. Correct it there.",
  unknown:
    "It may be the origin's canonical or the Worker's. With `debug = true` the Worker says which, and `explain` shows what the settings make of a URL.",
};

const KEEP_PARAMETER: Record<DropReason, string> = {
  exclude: "Take it out of `exclude`, or exclude it only on the routes where it changes nothing.",
  "page-exclude": "The page asks for that: take it out of its `canonical:exclude`.",
  defaults: "Take it out of `defaults`.",
  tracking: "It counts as a tracker: set `tracking = false`, and list the real trackers in `exclude`.",
  include: "Add it to `include`.",
  unused: "Use it in the route's `canonical`.",
};

function codeList(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(" and ");
}

/** The parameters of the page's URL that `other` lacks. Trackers count only if there are no others. */
function lostParameters(page: Page, other: string): string[] {
  const kept = new URL(other).searchParams;
  const lost = [...new Set(new URL(page.url).searchParams.keys())].filter((name) => !kept.has(name));
  const telling = lost.filter((name) => !isTracker(name.toLowerCase()));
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

function settingsFix(page: Page, canonical: string, setup: Setup): Fix {
  const lost = lostParameters(page, canonical);
  const route = /matched=("[^"]*")/.exec(page.reason ?? "")?.[1];
  const isOwnPath = hasOwnPath(page, canonical);
  const parameters = route && !isOwnPath ? undefined : droppedBySettings(page, lost, setup);
  const say = (text: string): Fix => ({ advice: `It is the Worker's canonical. ${text}` });
  if (parameters) return say(parameters);
  if (isOwnPath && lost.length > 0)
    return say(`The settings drop ${codeList(lost)}: see \`exclude\`, \`include\` and \`defaults\`.`);
  if (route) return say(`The route ${route} makes it. Correct that route, or narrow it with \`where\`.`);
  return say(
    "The settings make it from the page's URL: see `site`, `trailing_slash`, `index_files`, `extensions` and `lowercase`. `explain` shows each step.",
  );
}

/** The pattern of a route that covers the page's kind of URL. */
function routeFor({ url }: Page, { config, scope }: Setup): string {
  const address = new URL(scope.public(url));
  const fixed = new Set(kindOf(url).split(/[/?]/));
  const written = address.pathname.split("/").filter(Boolean);
  const below = config && pathOnSite(config.site, address);
  const segments = config && below !== undefined ? readPath(below, config.site).segments : written;
  const isFixed = (segment: string): boolean => /^[\w.-]+$/.test(segment) && fixed.has(segment);
  return `/${segments.map((segment) => (isFixed(segment) ? segment : "*")).join("/")}`;
}

function originFix(page: Page, canonical: string, setup: Setup, isKept: boolean): Fix {
  const whose = `It is the origin's canonical${isKept ? ", which the Worker keeps" : ""}. Correct its template, or`;
  // The Worker keeps the canonical of an AMP page under every `existing`.
  if (page.isAmp) return { advice: `${whose} give these pages overrides.` };
  const { hostname } = new URL(canonical);
  const { site } = setup.scope;
  const isOtherName = isLoopback(hostname) || isSameOrTwin(hostname, site.hostname);
  const isOffSite =
    new URL(canonical).origin !== site.origin && new URL(canonical).host !== setup.scope.given.host;
  if (isOffSite && isOtherName && !(isKept && setup.config?.existing === "normalize"))
    return { advice: `${whose} have the Worker move it onto \`site\`:`, setting: 'existing = "normalize"' };

  const lost = hasOwnPath(page, canonical) && !isOffSite ? lostParameters(page, canonical) : [];
  if (lost.length === 0) {
    const route = inlineToml({ path: routeFor(page, setup), existing: "replace" });
    return {
      advice: `${whose} have the Worker replace it on these pages, with this entry in \`routes\`:`,
      setting: route,
    };
  }
  const alsoDropped = droppedBySettings(page, lost, setup);
  // WordPress numbers the lists on a page, as in query-1-page.
  const restore = [...new Set(lost.map((name) => name.replace(/(?<=-)\d+(?=-)/g, "*")))];
  return {
    advice: `${alsoDropped ? `${alsoDropped} ` : ""}${whose} have the Worker put back what it dropped, under \`existing = "normalize"\`:`,
    setting: `restore = ${inlineToml(restore)}`,
  };
}

/** `goal` is what any fix has to reach, as a sentence. */
export function fixFor(page: Page, canonical: string, setup: Setup, goal: string): Fix {
  const fix = authorsFix(page, canonical, setup);
  return { ...fix, advice: `${goal} ${fix.advice}` };
}

function authorsFix(page: Page, canonical: string, setup: Setup): Fix {
  const author = authorOf(page, setup);
  const advice = ADVICE[author];
  if (advice) return { advice };
  if (author === "untouched")
    return {
      advice: `It is the origin's canonical, as the Worker leaves the page alone (\`${reasonOf(page)}\`). Correct its template.`,
    };
  // Under `normalize` the origin's canonical passes through the settings, which may be what spoiled it.
  const [before] = page.before?.filter((url) => /^https?:/.test(url)) ?? [];
  const isSpoiled =
    author === "kept" && before !== undefined && setup.scope.key(before) === setup.scope.key(page.url);
  return author === "settings" || (isSpoiled && setup.scope.key(before) !== setup.scope.key(canonical))
    ? settingsFix(page, canonical, setup)
    : originFix(page, canonical, setup, author === "kept");
}
