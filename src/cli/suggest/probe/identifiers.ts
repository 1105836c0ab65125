/** Finds the parts of a URL that belong to the site's content, and not to its URL scheme. */

const DATE = /^(?:19|20)\d\d(?:\D?\d\d?){0,2}(?:$|T)|^\d\d?\D\d\d?\D\d{4}$|^1\d{9}$/;
/** Git shortens a hash to seven characters. A digit and a letter tell it from a word and from a number. */
const HASH = /\b(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{7,}\b/gi;

export function isDate(text: string): boolean {
  return DATE.test(text);
}

export function hashesIn(text: string): string[] {
  return text.match(HASH) ?? [];
}

/** Whether a part of a path may be an id, a hash, a date or a version. An escape such as `%C3` is a letter. */
export function hasNumber(text: string): boolean {
  return /\d/.test(text.replace(/%[\da-f]{2}/gi, ""));
}
