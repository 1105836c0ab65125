/**
 * Writes every tag that goes out new or changed, with one HTMLRewriter.
 *
 * It is given those tags alone, as the scanner found them, because over the head's own bytes it
 * disagrees with a browser (test/rewriter.test.js shows each case on workerd):
 * - it misses a link in `<noscript>`, one behind XHTML's `<script/>`, and `rel="&#99;anonical"`;
 * - it takes a link in `<template>` for the head's;
 * - it has no element to insert at where `<head>` is implied, or where stray text ends the head;
 * - it aborts on some valid markup, such as `<select><style>`.
 */
import { encodeValue } from "../head/encoding.ts";

export interface TagEdit {
  /** One `<link>` or `<meta>` start tag, one character a byte. */
  markup: string;
  edit(element: Element): void;
}

/** The tags go in as one character a byte, which suits every encoding and leaves this character free. */
const SEPARATOR = "\u0100";
/** Client frameworks find their link by these. */
const KEPT_ATTRIBUTE = /^(?:id|data-[^"'<=]*)$/;
const AS_HTML = { html: true };

function keptAttributes(element: Element): string {
  return [...element.attributes]
    .filter(([name = ""]) => KEPT_ATTRIBUTE.test(name))
    .map(([name, value = ""]) => ` ${name}="${value.replaceAll('"', "&quot;")}"`)
    .join("");
}

/** Makes a link the canonical one. It is written anew, because `setAttribute` would keep the old spelling's faults. */
export function asCanonical(markup: string, url: string): TagEdit {
  return {
    markup,
    edit(link) {
      link.replace(`<link rel="canonical" href="${encodeValue(url)}"${keptAttributes(link)}/>`, AS_HTML);
    },
  };
}

/** Switches a link or meta off. If a copy of it is added elsewhere, that copy has its `id` and `data-*`. */
export function switchedOff(markup: string, isCopied = false): TagEdit {
  return {
    markup,
    edit(element) {
      const blank =
        element.tagName === "link" ? 'link rel="was-canonical"' : 'meta name="was-canonical" content=""';
      // In XHTML, the ending says whether an end tag follows.
      const ending = markup.endsWith("/>") ? "/>" : ">";
      element.replace(`<${blank}${isCopied ? "" : keptAttributes(element)}${ending}`, AS_HTML);
    },
  };
}

export function withUrl(markup: string, attribute: string, url: string): TagEdit {
  return { markup, edit: (element) => void element.setAttribute(attribute, encodeValue(url)) };
}

/** The new markup of each tag. */
export async function rewriteTags(edits: readonly TagEdit[]): Promise<string[]> {
  if (edits.length === 0) return [];
  let seen = 0;
  const rewriter = new HTMLRewriter().on("link, meta", {
    element: (element) => edits[seen++]?.edit(element),
  });
  const input = new Response(edits.map(({ markup }) => markup).join(SEPARATOR));
  const output = (await rewriter.transform(input).text()).split(SEPARATOR);
  if (seen !== edits.length || output.length !== edits.length) throw new Error("HTMLRewriter saw other tags");
  return output;
}
