/** A response's bytes as the tree that a browser builds. */
import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parse } from "parse5";
import { encodingOf } from "../../head/encoding.ts";
import { HeadScanner } from "../../head/scanner.ts";
import { mediaOf, XHTML } from "../../http/media.ts";
import type { Fetched } from "./http.ts";

export type Node = DefaultTreeAdapterTypes.ChildNode;
export type Element = DefaultTreeAdapterTypes.Element;

export interface Tree {
  head: Element;
  /** The `body` or `frameset`. */
  body: Element;
}

/** Parsing is quadratic in depth. Browsers stop nesting at 512. */
const MAX_DEPTH = 4000;

export function isElement(node: Node): node is Element {
  return "tagName" in node;
}

export function attributeOf(element: Element, name: string): string | undefined {
  return element.attrs.find((attribute) => attribute.name === name)?.value;
}

/** Every element below `root`, in the order of the page. */
export function elementsIn(root: Element): Element[] {
  const found: Element[] = [];
  const waiting = [...root.childNodes].reverse();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (!isElement(node)) continue;
    found.push(node);
    for (let at = node.childNodes.length - 1; at >= 0; at--) waiting.push(node.childNodes[at] as Node);
  }
  return found;
}

export function textOf({ body, headers }: Fetched): string {
  const media = mediaOf(headers);
  const scanner = new HeadScanner(false);
  if (media.charset === undefined) scanner.scan(body.subarray(0, 4096));
  const encoding = encodingOf(body, media.charset, scanner.tags);
  let text: string;
  try {
    text = new TextDecoder(body[0] === 0xfe && body[1] === 0xff ? "utf-16be" : encoding).decode(body);
  } catch {
    text = body.toString();
  }
  // In XHTML, `<script/>` is closed. An HTML parser would take the rest of the page for its text.
  return media.type === XHTML
    ? text.replace(/<(script|title|style|textarea|iframe)(\s[^<>]*)?\/>/g, "<$1$2></$1>")
    : text;
}

export function parseTree(
  text: string,
  options: { scriptingEnabled?: boolean; sourceCodeLocationInfo?: boolean } = {},
): Tree {
  let depth = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > MAX_DEPTH) throw new Error(`its elements are nested over ${MAX_DEPTH} deep`);
    },
    onItemPop(): void {
      depth--;
    },
  };
  const html = parse(text, { ...options, treeAdapter }).childNodes.find(isElement) as Element;
  // The parser makes both, whatever the text.
  const [head, body] = html.childNodes.filter(isElement) as [Element, Element];
  return { head, body };
}
