/** Picks out the tags that affect a page's canonical. */
import { charsetOf } from "../http/media.ts";
import { byteText, hasWord, isSpace } from "./bytes.ts";
import { DIRECTIVES } from "./elements.ts";
import { decodeEntities } from "./entities.ts";
import type { Tokenizer } from "./tokenizer.ts";

/** `marker` is a directive with no effect: `<canonical:show>`, or a directive's end tag. */
export type TagKind =
  | "canonical"
  | "alternate"
  | "base"
  | "og-url"
  | "robots"
  | "charset"
  | "refresh"
  | "policy"
  | "amp"
  | "set"
  | "exclude"
  | "marker";

export interface Tag {
  kind: TagKind;
  /** The element's name, in lower case. */
  element: string;
  start: number;
  end: number;
  /** The attribute that matters, one character a byte, with its entities not yet decoded. */
  value: string;
  /** A canonical link with an attribute for which search engines ignore it. */
  disqualified: boolean;
  /** The tag is in a `<noscript>`, or after `</head>`. It is edited, but does not affect the canonical. */
  inert: boolean;
  /** In XHTML, its end tag. */
  closer: { start: number; end: number } | undefined;
}

/** A tag's kind, and the attribute that holds its value. */
type Meaning = readonly [kind: TagKind, attribute: string];

const BY_ELEMENT = new Map<string, Meaning>([
  ["base", ["base", "href"]],
  ["canonical:set", ["set", "uri"]],
  ["canonical:exclude", ["exclude", "params"]],
  ["canonical:show", ["marker", ""]],
]);
const META_KINDS: Record<string, TagKind> = {
  "canonical:set": "set",
  "canonical:exclude": "exclude",
  "canonical:show": "marker",
  robots: "robots",
  googlebot: "robots",
  "og:url": "og-url",
};
const META_NAMES = Object.keys(META_KINDS);
const EQUIVALENT_KINDS: Record<string, TagKind> = {
  "content-type": "charset",
  refresh: "refresh",
  "content-security-policy": "policy",
};
const EQUIVALENTS = Object.keys(EQUIVALENT_KINDS);
/** `amp` and `⚡` in UTF-8, with and without the selector that makes it an emoji. */
const AMP_MARKS = ["amp", "\xe2\x9a\xa1", "\xe2\x9a\xa1\xef\xb8\x8f"];
export const DISQUALIFYING_ATTRIBUTES: readonly string[] = ["hreflang", "lang", "media", "type"];
const RELATIONS = ["canonical", "alternate"];
/** They are switched off or cut, so they count even without a value. */
const ALWAYS_EDITED: readonly TagKind[] = ["canonical", "set", "exclude", "marker"];

/** The index in `attributes` of the first attribute of this name, or -1. */
function find(bytes: Uint8Array, attributes: readonly number[], name: string): number {
  for (let index = 0; index < attributes.length; index += 4) {
    const start = attributes[index] ?? 0;
    if (attributes[index + 1] === start + name.length && hasWord(bytes, start, name)) return index;
  }
  return -1;
}

/** The first of `words` that an attribute lists. It compares bytes, to save making a string for every tag. */
function listed(
  bytes: Uint8Array,
  attributes: readonly number[],
  name: string,
  words: readonly string[],
): string | undefined {
  const index = find(bytes, attributes, name);
  if (index < 0) return undefined;
  const from = attributes[index + 2] ?? 0;
  const to = attributes[index + 3] ?? 0;
  let best = words.length;
  for (let start = from, at = from; at <= to; at++) {
    if (at < to && bytes[at] === 0x26) {
      const decoded = decodeEntities(byteText(bytes, from, to))
        .toLowerCase()
        .split(/[\t\n\f\r ]/);
      return words.find((word) => decoded.includes(word));
    }
    if (at < to && !isSpace(bytes[at])) continue;
    for (let which = 0; which < best; which++) {
      const word = words[which] ?? "";
      if (word.length === at - start && hasWord(bytes, start, word)) best = which;
    }
    start = at + 1;
  }
  return best < words.length ? words[best] : undefined;
}

function meaningOf(bytes: Uint8Array, { name, attributes }: Tokenizer): Meaning | undefined {
  if (name === "link") {
    const relation = listed(bytes, attributes, "rel", RELATIONS);
    if (relation === "canonical") return ["canonical", "href"];
    return relation && find(bytes, attributes, "hreflang") >= 0 ? ["alternate", "href"] : undefined;
  }
  if (name === "html") {
    const mark = AMP_MARKS.find((word) => find(bytes, attributes, word) >= 0);
    return mark === undefined ? undefined : ["amp", mark];
  }
  if (name !== "meta") return BY_ELEMENT.get(name);
  const word =
    listed(bytes, attributes, "name", META_NAMES) ?? listed(bytes, attributes, "property", ["og:url"]);
  const kind = word && META_KINDS[word];
  if (kind) return [kind, "content"];
  if (find(bytes, attributes, "charset") >= 0) return ["charset", "charset"];
  const equivalent = EQUIVALENT_KINDS[listed(bytes, attributes, "http-equiv", EQUIVALENTS) ?? ""];
  return equivalent && [equivalent, "content"];
}

export function isDirective({ kind }: Tag): boolean {
  return kind === "set" || kind === "exclude" || kind === "marker";
}

/** The tag that the tokenizer has just read, if it matters. */
export function readTag(
  bytes: Uint8Array,
  token: Tokenizer,
  isEndTag: boolean,
  inert: boolean,
): Tag | undefined {
  if (isEndTag && !DIRECTIVES.has(token.name)) return undefined;
  const meaning = isEndTag ? BY_ELEMENT.get("canonical:show") : meaningOf(bytes, token);
  if (!meaning) return undefined;
  const [kind, attribute] = meaning;
  const { start, at: end, attributes } = token;
  const index = find(bytes, attributes, attribute);
  if (index < 0 && !ALWAYS_EDITED.includes(kind)) return undefined;
  const [from = 0, to = 0] = index < 0 ? [] : attributes.slice(index + 2, index + 4);
  const text = byteText(bytes, from, to);
  const value = kind === "charset" && attribute === "content" ? charsetOf(text) : text;
  if (value === undefined) return undefined;
  const disqualified =
    kind === "canonical" && DISQUALIFYING_ATTRIBUTES.some((name) => find(bytes, attributes, name) >= 0);
  return { kind, element: token.name, start, end, value, disqualified, inert, closer: undefined };
}
