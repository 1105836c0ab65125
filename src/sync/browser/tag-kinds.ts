/** The two kinds of tag that name a page's URL, and how one is switched on and off. */

export interface TagKind {
  /** Finds the tags, on or off. It starts with a tag name, which makes the search several times quicker. */
  selector: string;
  /** The attribute that says what the tag is, and its value while the tag is on. */
  nameAttribute: string;
  name: string;
  urlAttribute: string;
  /** The head gets a tag of this kind if it has none. */
  isRequired: boolean;
}

export const CANONICAL_LINK: TagKind = {
  selector: "link:is([rel~=canonical i],[rel=was-canonical])",
  nameAttribute: "rel",
  name: "canonical",
  urlAttribute: "href",
  isRequired: true,
};

export const OG_URL: TagKind = {
  selector: 'meta:is([property="og:url"],[name="og:url"],[property="was-og:url"])',
  nameAttribute: "property",
  name: "og:url",
  urlAttribute: "content",
  isRequired: false,
};

const OFF_PREFIX = "was-";

export function isOff(kind: TagKind, tag: Element): boolean {
  return tag.getAttribute(kind.nameAttribute) === OFF_PREFIX + kind.name;
}

export function switchTag(kind: TagKind, tag: Element, on: boolean): void {
  if (on === isOff(kind, tag)) tag.setAttribute(kind.nameAttribute, on ? kind.name : OFF_PREFIX + kind.name);
}

export function urlOf(kind: TagKind, tag: Element): string {
  return tag.getAttribute(kind.urlAttribute) ?? "";
}

export function setUrl(kind: TagKind, tag: Element, url: string): void {
  if (urlOf(kind, tag) !== url) tag.setAttribute(kind.urlAttribute, url);
}
