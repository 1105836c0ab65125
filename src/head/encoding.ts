/** The page's character encoding: whether its markup is ASCII, and what its attribute values say. */

import { writeByteText } from "./bytes.ts";
import { decodeEntities } from "./entities.ts";
import type { Tag } from "./tags.ts";

const UTF_16 = /^(?:utf-?16(?:[bl]e)?|unicode(?:fe?ff|fffe)?|csunicode|ucs-2|iso-10646-ucs-2)$/i;
/** In these encodings, an ASCII byte may be part of another character. */
const STATEFUL = /^(?:cs)?iso-?2022|^hz-gb-2312$/i;

export function isAsciiCompatible(label: string | undefined): boolean {
  return label === undefined || !(UTF_16.test(label) || STATEFUL.test(label));
}

function known(label: string | undefined): string | undefined {
  if (label === undefined || !isAsciiCompatible(label)) return label;
  if (/^utf-?8/i.test(label)) return "utf-8";
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** The encoding by BOM, else by header, else by `<meta>`, as a browser finds it. */
export function encodingOf(
  bytes: Uint8Array,
  declared: string | undefined,
  tags: readonly Tag[],
): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb) return "utf-8";
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff)) return "utf-16";
  const byHeader = known(declared);
  if (byHeader) return byHeader;
  const meta = tags.find((tag) => tag.kind === "charset")?.value.trim();
  // A page whose `<meta>` could be read as ASCII is not UTF-16, whatever it says.
  return known(meta?.replace(UTF_16, "utf-8"));
}

function decodeBytes(text: string, encoding: string | undefined): string {
  const bytes = new Uint8Array(text.length);
  writeByteText(text, bytes, 0);
  try {
    return new TextDecoder(encoding ?? "utf-8", { fatal: encoding === undefined, ignoreBOM: true }).decode(
      bytes,
    );
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** An attribute's value as text. */
export function decodeValue(value: string, encoding: string | undefined): string {
  return decodeEntities(/[\x80-\xff]/.test(value) ? decodeBytes(value, encoding) : value);
}

/** A link's URL as text. A browser sends its query in the page's own encoding, so those bytes are kept. */
export function decodeHref(value: string, encoding: string | undefined): string {
  const escapeBytes = (query: string): string =>
    query.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  return decodeValue(value.replace(/\?.*/s, escapeBytes), encoding);
}

const NAMED: Record<string, string> = { "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" };

/** Text for a quoted attribute, in ASCII, so that it reads the same in every encoding. */
export function encodeValue(text: string): string {
  return text.replace(/[&"<>]|[^ -~]/gu, (character) => NAMED[character] ?? `&#${character.codePointAt(0)};`);
}
