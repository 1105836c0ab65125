/** parse5 as the judge of what is in a head. */
import { parse } from "parse5";

export function attribute(element, name) {
  return element.attrs?.find((found) => found.name === name)?.value;
}

export function isCanonical(node) {
  return node.nodeName === "link" && /(^|\s)canonical(\s|$)/i.test(attribute(node, "rel") ?? "");
}

/** Takes bytes as one character each, so a UTF-8 BOM has to be taken off as a browser would. */
export function parsePage(text, options) {
  return parse(text.replace(/^\xef\xbb\xbf/, ""), options);
}

export function headElements(text, scriptingEnabled = true) {
  const html = parsePage(text, { scriptingEnabled }).childNodes.find((node) => node.nodeName === "html");
  const below = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...below(child)]);
  return below(html.childNodes.find((node) => node.nodeName === "head"));
}

export function canonicalsIn(text, scriptingEnabled) {
  return headElements(text, scriptingEnabled)
    .filter(isCanonical)
    .map((link) => attribute(link, "href"));
}

export function headerCanonicals({ link = "" }) {
  return [...link.matchAll(/<([^>]*)>\s*;\s*rel="?canonical"?/gi)].map((found) => found[1]);
}
