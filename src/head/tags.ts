/** Picks out the tags that bear on a page's canonical. */

import { byteText, hasWord } from "./bytes.ts";
import { decodeEntities } from "./entities.ts";
import type { Tokenizer } from "./tokenizer.ts";

/** `marker` is a directive with no effect: `<canonical:show>`, or a directive's end tag. */
export type TagKind =
  "canonical" | "alternate" | "base" | "og-url" | "robots" | "charset" | "set" | "exclude" | "marker";

export interface Tag {
  kind: TagKind;
  start: number;
  end: number;
  /** The attribute that matters, one character a byte, with its entities not yet decoded. */
  value: string;
  /** Edited but not heeded: it stands in a `<noscript>`, or after `</head>`. */
  inert: boolean;
  /** In XHTML, the end tag that must go if this tag does. */
  closer?: { start: number; end: number };
}

type Meaning = [kind: TagKind, value: string | undefined] | undefined;

const META_KINDS = new Map<string, TagKind>([
  ["canonical:set", "set"],
  ["canonical:exclude", "exclude"],
  ["canonical:show", "marker"],
  ["robots", "robots"],
  ["googlebot", "robots"],
  ["og:url", "og-url"],
]);

function attribute(bytes: Uint8Array, { attributes }: Tokenizer, name: string): string | undefined {
  for (let index = 0; index < attributes.length; index += 4) {
    const start = attributes[index] ?? 0;
    if (attributes[index + 1] === start + name.length && hasWord(bytes, start, name)) {
      return byteText(bytes, attributes[index + 2] ?? 0, attributes[index + 3] ?? 0);
    }
  }
  return undefined;
}

function keyword(value = ""): string {
  return decodeEntities(value).toLowerCase();
}

function linkMeaning(bytes: Uint8Array, token: Tokenizer): Meaning {
  const rel = keyword(attribute(bytes, token, "rel"));
  if (/(?:^|[\t\n\f\r ])canonical(?![^\t\n\f\r ])/.test(rel))
    return ["canonical", attribute(bytes, token, "href") ?? ""];
  const isTranslation =
    /(?:^|\s)alternate(?!\S)/.test(rel) && attribute(bytes, token, "hreflang") !== undefined;
  return isTranslation ? ["alternate", attribute(bytes, token, "href")] : undefined;
}

function metaMeaning(bytes: Uint8Array, token: Tokenizer): Meaning {
  const kind = META_KINDS.get(keyword(attribute(bytes, token, "name")).trim());
  if (kind) return [kind, attribute(bytes, token, "content") ?? ""];
  if (keyword(attribute(bytes, token, "property")).trim() === "og:url") {
    return ["og-url", attribute(bytes, token, "content")];
  }
  if (keyword(attribute(bytes, token, "http-equiv")) !== "content-type") {
    return ["charset", attribute(bytes, token, "charset")];
  }
  return [
    "charset",
    charsetOf(attribute(bytes, token, "content") ?? "") ?? attribute(bytes, token, "charset"),
  ];
}

/** The `charset` of a Content-Type value. */
export function charsetOf(contentType: string): string | undefined {
  return /charset\s*=\s*["']?([^\s"';,]+)/i.exec(contentType)?.[1];
}

function meaningOf(bytes: Uint8Array, token: Tokenizer): Meaning {
  switch (token.name) {
    case "link":
      return linkMeaning(bytes, token);
    case "meta":
      return metaMeaning(bytes, token);
    case "base":
      return ["base", attribute(bytes, token, "href")];
    case "canonical:set":
      return ["set", attribute(bytes, token, "uri") ?? ""];
    case "canonical:exclude":
      return ["exclude", attribute(bytes, token, "params") ?? ""];
    default:
      return isDirectiveName(token.name) ? ["marker", ""] : undefined;
  }
}

export function isDirectiveName(name: string): boolean {
  return name.startsWith("canonical:");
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
  if (isEndTag && !isDirectiveName(token.name)) return undefined;
  const [kind, value] = (isEndTag ? (["marker", ""] as const) : meaningOf(bytes, token)) ?? [];
  return kind && value !== undefined ? { kind, start: token.start, end: token.at, value, inert } : undefined;
}
