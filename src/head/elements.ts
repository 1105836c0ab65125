/** What the HTML parser does with each element while it builds the head (WHATWG HTML, 13.2.6.4). */
import { hasWord } from "./bytes.ts";

export function names(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

/** Their content is text. For `noscript` that holds with scripting on. */
export const RAW_TEXT = names("script style title noscript noframes textarea xmp iframe noembed plaintext");

/** They do not end the head. Repeated `html` and `head` tags are ignored. */
export const IN_HEAD = names(
  "html head base basefont bgsound link meta title noscript noframes style script template",
);

/** They do not end a `<noscript>` in the head, with scripting off. */
export const IN_NOSCRIPT = names("basefont bgsound link meta noframes style");

/** The end tags that start the body. Others are ignored. */
export const BODY_END_TAGS = names("body html br");

export const DIRECTIVES = names("canonical:set canonical:exclude canonical:show");

const BY_LENGTH: string[][] = [];
for (const name of new Set([
  ...IN_HEAD,
  ...RAW_TEXT,
  ...BODY_END_TAGS,
  ...DIRECTIVES,
  "frameset",
  "svg",
  "math",
])) {
  BY_LENGTH[name.length] = [...(BY_LENGTH[name.length] ?? []), name];
}

/** The name of an element that matters, else "other". Finding it in a list costs less than making a string. */
export function elementName(bytes: Uint8Array, from: number, to: number): string {
  for (const name of BY_LENGTH[to - from] ?? []) if (hasWord(bytes, from, name)) return name;
  return "other";
}
