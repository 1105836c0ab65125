/**
 * Character references in attribute values. HTML's full table would be a third of the bundle, so this decodes
 * numbers, HTML 4's names and the names of ASCII characters, and marks others as unknown.
 */
import { characterEntitiesHtml4 } from "character-entities-html4";

const ASCII_NAMES = `Tab NewLine excl QUOT num dollar percnt AMP apos lpar rpar ast midast plus comma period sol colon
semi LT equals GT quest commat lsqb lbrack bsol rsqb rbrack Hat lowbar UnderBar grave lcub lbrace vert verbar rcub rbrace`;
const ASCII = "\t\n!\"#$%&'()**+,./:;<=>?@[[\\]]^__`{{||}}";

const NAMED = new Map([
  ...Object.entries(characterEntitiesHtml4),
  ...ASCII_NAMES.split(/\s/).map((name, index) => [name, ASCII[index] ?? ""] as const),
  // HTML5 changed these two, and PHP writes "fj" as a ligature.
  ["lang", "\u27e8"],
  ["rang", "\u27e9"],
  ["fjlig", "fj"],
]);

const REFERENCE = /&(?:#(\d+|[xX][\da-fA-F]+);?|([A-Za-z][A-Za-z\d]*)([;=]?))/g;

/** Stands for a named reference that is not in the table. No URL may hold it, so a value with it is not used. */
export const UNKNOWN = "\0";

function byNumber(code: number): string {
  if (code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return "\ufffd";
  const isWindows = code >= 0x80 && code <= 0x9f;
  return isWindows ? new TextDecoder("windows-1252").decode(Uint8Array.of(code)) : String.fromCodePoint(code);
}

export function decodeEntities(value: string): string {
  if (!value.includes("&")) return value;
  return value.replace(REFERENCE, (whole, digits: string | undefined, name: string, end: string) => {
    if (digits) return byNumber(Number(`0${digits}`));
    const character = NAMED.get(name);
    if (end === ";") return character ?? UNKNOWN;
    // Only Latin-1's names work without a semicolon, and not before `=`, as in `&copy=1`.
    const isLegacy = /^(?:amp|lt|gt|quot)$/i.test(name) || /^[\xa0-\xff]$/.test(character ?? "");
    return end === "" && isLegacy ? (character ?? whole) : whole;
  });
}
