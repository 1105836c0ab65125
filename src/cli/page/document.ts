/** A response's bytes as the tree that a browser builds. */
import { defaultTreeAdapter, parse } from "parse5";
import { encodingOf } from "../../head/encoding.ts";
import { HeadScanner } from "../../head/scanner.ts";
import type { Tag } from "../../head/tags.ts";
import { mediaOf, XHTML } from "../../http/media.ts";
import type { Fetched } from "../fetch/http.ts";
import { type Element, isElement } from "./elements.ts";

export interface Tree {
  html: Element;
  head: Element;
  /** The `body` or `frameset`. */
  body: Element;
}

/** Parsing is quadratic in depth. Browsers stop nesting at 512. */
const MAX_DEPTH = 4000;
/** Room for a server's warnings or debug output. */
const MAX_BYTES_BEFORE_DOCTYPE = 65_536;
/** The standard puts `<meta charset>` in the first 1,024 bytes, and browsers look further. */
const CHARSET_BYTES = 4096;

/** A browser heeds a `<meta charset>` behind output before the doctype too. */
function firstTags(body: Buffer): readonly Tag[] {
  const start = body.toString("latin1", 0, MAX_BYTES_BEFORE_DOCTYPE).search(/<(?:!doctype|html|head)[\s>]/i);
  const scanner = new HeadScanner(false);
  scanner.scan(body.subarray(Math.max(start, 0), start + CHARSET_BYTES));
  return scanner.tags;
}

export function textOf({ body, headers }: Fetched): string {
  const media = mediaOf(headers);
  const encoding = encodingOf(body, media.charset, media.charset === undefined ? firstTags(body) : []);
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
  return { html, head, body };
}
