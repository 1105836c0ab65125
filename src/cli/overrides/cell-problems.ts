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
const SECOND_URL = /[^=]https?:\/\/|[\s,;|]\/|\swww\.|^https?:\/\/https?\b(?![.-])/i;
/** Words after a space, unless a further segment or a file's extension shows that the URL goes on. */
const WORDS_AT_END = /\s[^/]*$(?<!\.[a-z][a-z\d]{1,4})|\s\(.*\)$/i;
/** As in `/f (to be checked)` and `/f - ask Ann`. */
const NOTE_AT_END = /\s[^\p{L}\p{N}]/u;

/** Why `text` seems to stand for many URLs. Stored as one, it would match none. */
export function patternProblem(text: string): string | undefined {
  const found = PATTERNS.map((pattern) => pattern.exec(text.slice(0, 2000))?.[0]).find(Boolean);
  return (
    found &&
    `${shown(text)} has ${shown(found)}, as a wildcard or a regular expression does, but an override is for one page. Write a route for it, or a row for each page. If that is the page's own URL, add --literal.`
  );
}

/** Why `canonical` seems to be more than one URL. `url` is that of its row. */
export function canonicalProblem(canonical: string, url: string): string | undefined {
  // These are refused later, as no valid canonical.
  if (!IS_URL.test(canonical) || canonical.length > MAX_URL_LENGTH) return undefined;
  const orLiteral = "If that is the page's own URL, add --literal.";
  if (SECOND_URL.test(canonical))
    return `${shown(canonical)} has the start of a second URL in it. Leave one URL in the cell. ${orLiteral}`;
  // Search Console writes spaces unescaped. If the row's URL has one, the site uses them.
  const mayHaveSpaces = /\s|%20/.test(url) && !NOTE_AT_END.test(canonical);
  if (WORDS_AT_END.test(canonical) && !mayHaveSpaces)
    return `${shown(canonical)} has words after a space, which look like a note. Move them to another column. ${orLiteral}`;
  return undefined;
}
