/**
 * Edits tags with HTMLRewriter. It gets those tags alone, all in one call: its cost then does not
 * grow with the head, and none of the markup that makes it abort can reach it.
 */
import { byteText } from "../head/bytes.ts";
import { encodeValue } from "../head/encoding.ts";
import type { Splice } from "../head/splice.ts";
import type { Tag } from "../head/tags.ts";

export interface TagEdit {
  tag: Tag;
  /** The URL that the tag is to name. */
  url: string;
}

/** The tags go in as one character a byte, which suits every encoding and leaves this character free. */
const SEPARATOR = "\u0100";
/** Client frameworks find their link by these. */
const KEPT_ATTRIBUTE = /^(?:id|data-[^"'<=]*)$/;

export function linkMarkup(url: string, attributes = ""): string {
  return `<link rel="canonical" href="${encodeValue(url)}"${attributes}/>`;
}

function edit(element: Element, { tag, url }: TagEdit): void {
  if (tag.kind !== "canonical") {
    element.setAttribute(tag.kind === "og-url" ? "content" : "href", encodeValue(url));
    return;
  }
  let kept = "";
  for (const [name = "", value = ""] of element.attributes) {
    if (KEPT_ATTRIBUTE.test(name)) kept += ` ${name}="${value.replaceAll('"', "&quot;")}"`;
  }
  element.replace(linkMarkup(url, kept), { html: true });
}

/** One splice for each tag. */
export async function rewriteTags(bytes: Uint8Array, edits: readonly TagEdit[]): Promise<Splice[]> {
  let edited = 0;
  const rewriter = new HTMLRewriter().on("*", {
    element(element) {
      const next = edits[edited++];
      if (next) edit(element, next);
    },
  });
  const input = edits.map(({ tag }) => byteText(bytes, tag.start, tag.end)).join(SEPARATOR);
  const output = (await rewriter.transform(new Response(input)).text()).split(SEPARATOR);
  if (edited !== edits.length || output.length !== edits.length)
    throw new Error("HTMLRewriter saw other tags");
  return edits.map(({ tag: { start, end } }, index) => ({ start, end, text: output[index] ?? "" }));
}
