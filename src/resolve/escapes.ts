/** Percent-escapes, spelled as RFC 3986 section 6.2.2 normalises them. */

const ESCAPE_OR_UNSAFE = {
  path: /%[0-9A-Fa-f]{2}|[^\w\-.~!$&'()*+,;=:@/]/gu,
  // RFC 3986 allows ' in a query, but URL parsers escape it, so only %27 is stable.
  query: /%[0-9A-Fa-f]{2}|[^\w\-.~!$&()*+,;=:@/?]/gu,
};
const UNRESERVED = /[\w\-.~]/;

/** The percent-escapes of one character. */
export function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  if (code > 0x7f) return encodeURIComponent(character.toWellFormed());
  return `%${code.toString(16).toUpperCase().padStart(2, "0")}`;
}

function characterOf(escaped: string): string {
  return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
}

/** Escapes what may not stand in this part of a URL. Valid escapes are normalised unless `keep` is set. */
export function spell(text: string, part: "path" | "query", keep = false): string {
  return text.replace(ESCAPE_OR_UNSAFE[part], (found) => {
    if (found.length < 3) return escapeCharacter(found);
    if (keep) return found;
    const character = characterOf(found);
    return UNRESERVED.test(character) ? character : found.toUpperCase();
  });
}

/** Decodes as UTF-8, or byte by byte where the escapes are in a legacy encoding. */
export function decode(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(/%[0-9A-Fa-f]{2}/g, characterOf);
  }
}

/** Lower-cases ASCII letters and leaves escapes as they are. */
export function lowerCase(text: string): string {
  return text.replace(/%..|[A-Z]+/g, (found) => (found[0] === "%" ? found : found.toLowerCase()));
}

/** Slices `text` by offsets into `key`, its normalised spelling. */
export function sliceByKey(text: string, key: string, from: number, to: number): string {
  if (text.length === key.length) return text.slice(from, to);
  const offsetOf = (target: number): number => {
    let offset = 0;
    for (let at = 0; at < target; at++) offset += text[offset] === "%" && key[at] !== "%" ? 3 : 1;
    return offset;
  };
  return text.slice(offsetOf(from), offsetOf(to));
}
