/** Copies the live document node by node. Its HTML, parsed again, could end the head in another place. */
import { defaultTreeAdapter as adapter, html as names } from "parse5";
import type { CDPSession } from "playwright-core";
import type { Tree } from "../page/document.ts";
import { type Element, isElement } from "../page/elements.ts";

export interface DomCapture {
  tree: Tree;
  /** The document's URL, which scripts may have changed. */
  address: string;
}

const ELEMENT = 1;
const TEXTS = [3, 4];
/** Scripts may nest without limit, and the readers of a tree recurse. */
const MAX_DEPTH = 2000;

function childNamed(parent: Element, ...tagNames: string[]): Element {
  const child = parent.childNodes.filter(isElement).find(({ tagName }) => tagNames.includes(tagName));
  return child ?? adapter.createElement(tagNames[0] ?? "", names.NS.HTML, []);
}

/** Shadow trees are flattened into it, as search engines do. It runs none of the page's code. */
export async function captureDom(session: CDPSession): Promise<DomCapture> {
  const { documents, strings } = await session.send("DOMSnapshot.captureSnapshot", { computedStyles: [] });
  const text = (index: number | undefined): string => strings[index ?? -1] ?? "";
  const {
    parentIndex = [],
    nodeType = [],
    nodeName = [],
    nodeValue = [],
    attributes = [],
  } = documents[0]?.nodes ?? {};

  const root = adapter.createElement("#document", names.NS.HTML, []);
  const copies = new Map([[0, { element: root, depth: 0 }]]);
  for (const [at, type] of nodeType.entries()) {
    const parent = copies.get(parentIndex[at] ?? -1);
    const tagName = text(nodeName[at]).toLowerCase();
    if (!parent || tagName.startsWith("::")) continue;
    if (TEXTS.includes(type)) adapter.insertText(parent.element, text(nodeValue[at]));
    if (type !== ELEMENT) continue;
    if (parent.depth === MAX_DEPTH) throw new Error(`its elements are nested over ${MAX_DEPTH} deep`);
    const pairs = attributes[at] ?? [];
    const attrs = pairs.flatMap((name, n) => (n % 2 ? [] : { name: text(name), value: text(pairs[n + 1]) }));
    const outer = parent.element.tagName === "foreignobject" ? names.NS.HTML : parent.element.namespaceURI;
    const element = adapter.createElement(tagName, tagName === "svg" ? names.NS.SVG : outer, attrs);
    adapter.appendChild(parent.element, element);
    copies.set(at, { element, depth: parent.depth + 1 });
  }
  const html = childNamed(root, "html");
  const tree = { html, head: childNamed(html, "head"), body: childNamed(html, "body", "frameset") };
  return { tree, address: text(documents[0]?.documentURL) };
}
