/** For a wrong canonical that the user's settings made: which setting to change. */
import type { DropReason } from "../../../resolve/decision.ts";
import { resolve } from "../../../resolve/resolve.ts";
import { isTracker } from "../../../resolve/tracking.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { keyOf } from "../../url/key.ts";
import { codeList } from "./wording.ts";

const KEEP_PARAMETER: Record<DropReason, string> = {
  exclude: "Take it out of `exclude`, or exclude it only on the routes where it changes nothing.",
  "page-exclude": "The page asks for that: take it out of its `canonical:exclude`.",
  defaults: "Take it out of `defaults`.",
  drop_empty: "It is empty: set `drop_empty = false` on a route for these pages.",
  tracking: "It counts as a tracking parameter: set `tracking = false`, and list the real ones in `exclude`.",
  include: "Add it to `include`.",
  unused: "Use it in the route's `canonical`.",
};

/** The parameters of the page's URL that `other` lacks. Trackers and empty ones count only if there are no others. */
export function lostParameters(page: Page, other: string): string[] {
  const [own, kept] = [new URL(page.url).searchParams, new URL(other).searchParams];
  const lost = [...new Set(own.keys())].filter((name) => !kept.has(name));
  const telling = lost.filter((name) => own.get(name) !== "" && !isTracker(name.toLowerCase()));
  return (telling.length > 0 ? telling : lost).sort();
}

export function hasOwnPath(page: Page, canonical: string): boolean {
  const [own, named] = [page.url, canonical].map((url) => new URL(keyOf(url)).pathname.replace(/\/$/, ""));
  return own === named;
}

/** How to keep the parameters that the settings drop from the page's URL, if they drop any of `lost`. */
export function droppedBySettings(
  { config, scope }: Snapshot,
  page: Page,
  lost: readonly string[],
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

export function settingsAdvice(snapshot: Snapshot, page: Page, canonical: string): string {
  const lost = lostParameters(page, canonical);
  const route = /matched=("[^"]*")/.exec(page.reason ?? "")?.[1];
  const isOwnPath = hasOwnPath(page, canonical);
  if (route && !isOwnPath)
    return `The route ${route} makes it. Correct that route, or narrow it with \`where\`.`;
  const dropped = droppedBySettings(snapshot, page, lost);
  if (dropped) return dropped;
  if (isOwnPath && lost.length > 0)
    return `The settings drop ${codeList(lost)}: see \`exclude\`, \`include\` and \`defaults\`.`;
  return "The settings build it from the page's URL. To see which setting is the cause, run `edge-canonical explain` with that URL.";
}
