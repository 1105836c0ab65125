/** Tells a page's main content from what stands around it, as far as its markup says. */
import { names } from "../../head/elements.ts";
import { attributeOf, type Element, elementsIn, isHidden } from "./elements.ts";

const NO_CONTENT = names("script style noscript template nav title");
const ASIDES = names("svg aside dialog select button");
const HEADER_AND_FOOTER = names("header footer");
const BOILERPLATE_ROLES = names("navigation banner contentinfo search");

/** Inside these, a header or footer belongs to the content. */
export const CONTENT = names("main article section");

export function mainAmong(elements: readonly Element[]): Element | undefined {
  return elements.find(
    (element) =>
      (element.tagName === "main" || attributeOf(element, "role") === "main") && !isHidden(element),
  );
}

/** A sidebar, a control, or hidden text. */
export function isAside(element: Element): boolean {
  return ASIDES.has(element.tagName) || attributeOf(element, "role") === "complementary" || isHidden(element);
}

/** Code, a menu, or the site's header or footer. */
export function isBoilerplate(element: Element, inContent: boolean): boolean {
  if (NO_CONTENT.has(element.tagName)) return true;
  const isMarked =
    (HEADER_AND_FOOTER.has(element.tagName) && !inContent) ||
    BOILERPLATE_ROLES.has(attributeOf(element, "role") ?? "");
  // Some themes put the page's own heading in the header.
  return isMarked && !elementsIn(element).some(({ tagName }) => tagName === "h1");
}
