/** Reads the URL that a row is for. */
import { resolve } from "../../resolve/resolve.ts";
import { setTarget } from "../../resolve/set.ts";
import type { Site } from "../../resolve/site.ts";
import type { Config } from "../../settings/config.ts";
import { configFor, ownerOf, type PerHost } from "../../settings/hosts.ts";

export interface Source {
  /** The URL under which the Worker looks the page up. */
  from: string;
  site: Site;
  foreign: boolean;
  /** The parameters that were lost on the way. */
  dropped: string[];
}

/** How redirect lists, rewrite rules and routers stand for many URLs. `/C++`, `/Tea_(drink)` and `?f[0]=a` are none of these. */
const PATTERNS = [
  /\*|\\|^[~^]/,
  /\$(?:$|\{|\d\b(?<=\/\$\d))|\/\$[a-z]\w*/i,
  /[/=_-]\.\+|\.\+(?=$|[)/$?&])|\]\+(?=$|[)/$?&])|\{\d+(?:,\d*)?\}/,
  /\(\?|\([^()|]*\|[^()]*\)|\)\?(?=$|\/)/,
  /(?<=^[^?]*)\[(?:\^|\w-\w)[^\]]*\]/,
  /(?<=^[^?]*)(?:\|\/|\.\?$)/,
  /\/:[a-z]\w*(?=$|[/?(+.])|\{[a-z_]\w*(?::\w+|\?)?\}/i,
  /\/(?:\[+(?:\.{3})?[a-z_]+\]+|<[\w:]+>|%[a-z_]{3,}%|\.{3}|…)(?=$|[/?.])/i,
];

function shown(text: string): string {
  return JSON.stringify(text.slice(0, 200));
}

/** Why `text` seems to stand for many URLs. Stored as one, it would match none. */
export function patternProblem(text: string): string | undefined {
  const found = PATTERNS.map((pattern) => pattern.exec(text.slice(0, 2000))?.[0]).find(Boolean);
  return (
    found &&
    `${shown(text)} has ${shown(found)}, as a wildcard or a regular expression does, but an override is for one page. Write a route for it, or a row for each page. If that is the page's own URL, add --literal.`
  );
}

export function readSource(configs: PerHost<Config>, text: string): Source | { problem: string } {
  const absolute = setTarget(configs.main.site, text);
  if (!absolute) {
    return {
      problem: `${shown(text)} is no path or URL. Start it with "/" or "https://", on one line and under 16 KB.`,
    };
  }
  if (absolute.includes("#")) {
    return {
      problem: `${shown(text)} has a fragment, which browsers do not send, so it would stand for all of ${absolute.replace(/#.*/s, "")}. Cut it off if that is meant, and else leave this URL out.`,
    };
  }
  const url = new URL(absolute);
  const owner = ownerOf(configs, url.host);
  const { site } = owner ?? configFor(configs, url.host);
  const { canonical, reason, parameters } = resolve(site, url);
  const dropped = parameters.filter(({ change }) => change === "dropped").map(({ name }) => name);
  if (canonical !== null) return { from: canonical, site, foreign: !owner, dropped };
  return {
    problem: `${shown(text)} has no canonical under the settings (${reason}), so it would never be looked up. Add a route for it, or remove the row.`,
  };
}
