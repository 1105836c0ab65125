/** Reads the elements of a parsed page. */
import type { DefaultTreeAdapterTypes } from "parse5";

export type Node = DefaultTreeAdapterTypes.ChildNode;
export type Element = DefaultTreeAdapterTypes.Element;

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

export function textBelow(node: Node): string {
  return isElement(node) ? node.childNodes.map(textBelow).join("") : "value" in node ? node.value : "";
}

export function isHidden(element: Element): boolean {
  return (
    attributeOf(element, "hidden") !== undefined ||
    /display:\s*none/.test(attributeOf(element, "style") ?? "")
  );
}
