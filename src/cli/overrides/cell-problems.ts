/** Cells that pass for a URL, but were not meant as one. `--literal` turns these checks off. */
import { MAX_URL_LENGTH } from "../../resolve/decision.ts";
import { IS_URL } from "../sheets/lines.ts";
import { shown } from "./messages.ts";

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

/** Two URLs in one cell, or a scheme that was written twice. A parameter's value may be a URL. */
const SECOND_URL = /[^=]https?:\/\/|[\s,;|]\/|\s(?:www\.|[\w.-]+\.[a-z]{2,}\/)|^https?:\/\/https?\b(?![.-])/i;
/** A URL may have spaces: Search Console writes `/green tea`. These signs show that what follows is a note. */
const NOTE = [
  /\s(?![&+])[^\p{L}\p{N}\s][^/]*$|\s\(.*\)$|[?!]$(?<=\s.*)|[\t\n]/u,
  /\s(?:tb[acd]|to ?do|to be|n\/a|(?:check|confirm|verif|review)\w*|ask|see|or|maybe|pending|not sure)\b/i,
];
/** As in `/report (1).pdf`, where the URL plainly goes on to the end of the cell. */
const FILE_EXTENSION = /\.[a-z][a-z\d]{1,4}$/i;

/** Why `text` seems to stand for many URLs. Stored as one, it would match none. */
export function patternProblem(text: string): string | undefined {
  const found = PATTERNS.map((pattern) => pattern.exec(text.slice(0, 2000))?.[0]).find(Boolean);
  return (
    found &&
    `${shown(text)} has ${shown(found)}, as a wildcard or a regular expression does, but an override is for one page. Write a route for it, or a row for each page. If that is the page's own URL, add --literal.`
  );
}

/** Why `canonical` seems to hold more than one URL. */
export function canonicalProblem(canonical: string): string | undefined {
  // These are refused later, as no valid canonical.
  if (!IS_URL.test(canonical) || canonical.length > MAX_URL_LENGTH) return undefined;
  const orLiteral = "If that is the page's own URL, add --literal.";
  if (SECOND_URL.test(canonical))
    return `${shown(canonical)} has the start of a second URL in it. Leave one URL in the cell. ${orLiteral}`;
  if (NOTE.some((sign) => sign.test(canonical)) && !FILE_EXTENSION.test(canonical))
    return `${shown(canonical)} seems to have a note after the URL. Move the note to another column. ${orLiteral}`;
  return undefined;
}

/** Not every note can be told from a URL with spaces, so the user is asked to look. */
export function spaceWarning(canonical: string): string | undefined {
  if (!/\s/.test(canonical)) return undefined;
  return `${shown(canonical)} has a space, and all of it is taken as the URL. If a part is a note, move it to another column.`;
}
