/** Awkward documents, and what must hold of the Worker's answer to any of them. */
import * as fc from "fast-check";
import { serialize } from "parse5";
import { expect } from "vitest";
import { attribute, canonicalsIn, headerCanonicals, isCanonical, parsePage } from "./head.js";

const LINKS = [
  "<link rel=canonical href=/old>",
  "<LINK HREF='/o>ld' REL='Canonical'/>",
  '<link\nrel = " canonical\t" id=c data-x=\'a"b\' href="/old"media=print>',
  "<link/rel=&#99;anonical href=/old/>",
];
const HEAD_PARTS = [
  ...LINKS,
  ...[
    "<meta charset=utf-8>",
    "<meta name=a content='</head>'>",
    "<link rel=icon href=/i>",
    "<base href=/b/>",
  ],
  ...[
    `<link title="rel=canonical" rel=x rel=canonical>`,
    "<meta a=b'c d=\"e'>\" =f>",
    " ",
    "\n\t",
    "&#32;",
    "&#x0A",
  ],
  ...[
    "<!-- c -->",
    "<!-->",
    "<!--->",
    "<!-- --!>",
    "<!--!> -->",
    "<?x ?>",
    "<!x>",
    "</>",
    "</ x>",
    "</p>",
    "</link>",
  ],
  ...["<title>\x93\xfa\x96{</title>", "<title>caf\xe9 </head></titlex></title >", "<style>a>b{}</style/>"],
  ...["<script><!--<script></script></head>--></script>", "<script><!--></script>", "<script>a<b</SCRIPT\n>"],
  ...["<script><!--<script>--></script>", "<noscript><img src=/px></noscript>", "<noscript> </noscript>"],
  ...["<template><svg><title/></svg><body></template>", "<template><template></template></head></template>"],
];
const STRAYS = [
  ...[
    "oops",
    "\xef\xbb\xbf",
    "<",
    "<3",
    "&amp;",
    "&",
    "\0",
    "<div>",
    "<a href=/></a>",
    "<img>",
    "</br>",
    "</body>",
  ],
  ...[
    "<html lang=en>",
    "<head>",
    "</head>",
    "<textarea></head></textarea>",
    "<svg></svg>",
    "<!doctype html>",
  ],
];
const UNCLOSED = [
  "<!--",
  "<script>",
  "<title>",
  "<template>",
  "<noscript>",
  '<meta a="',
  "<link",
  "<plaintext>",
];
const WRAPPERS = [
  "<!--%-->",
  "<script>%</script>",
  "<noscript>%</noscript>",
  "<template>%</template>",
  "<noframes>%</noframes>",
];

const oneOf = (list) => fc.constantFrom(...list);
const part = fc.oneof(
  { weight: 30, arbitrary: oneOf(HEAD_PARTS) },
  {
    weight: 6,
    arbitrary: fc.tuple(oneOf(WRAPPERS), oneOf(LINKS)).map(([outer, link]) => outer.replace("%", link)),
  },
  { weight: 5, arbitrary: oneOf(STRAYS) },
  { weight: 1, arbitrary: oneOf(UNCLOSED) },
);
const parts = (maxLength) => fc.array(part, { maxLength }).map((list) => list.join(""));

export const documents = fc
  .tuple(
    oneOf(["", "", "\xef\xbb\xbf", "\n<!-- a -->", '<?xml version="1.0"?>']),
    oneOf(["<!doctype html>", "<!DOCTYPE html>\n", ""]),
    oneOf(["<html>", "<HTML lang='en'>", ""]),
    oneOf(["<head>", "<head >", "<HEAD id=h>", ""]),
    parts(7),
    oneOf(["</head>", "</HEAD\n>", ""]),
    parts(2),
    oneOf([
      "<body><p>x",
      "<body class=a><select><style></style></select>",
      "<p>x",
      "<frameset></frameset>",
      "",
    ]),
  )
  .map((pieces) => pieces.join(""));

export const chunkSizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 5 });

/**
 * The document as a browser builds it, without canonical links, on or off. Comments are listed apart,
 * because a link that implies the head takes the next comment into it.
 */
function restOf(text) {
  const document = parsePage(text);
  const comments = [];
  const prune = (node) => {
    for (const child of node.childNodes ?? []) if (child.data) comments.push(child.data);
    if (node.nodeName === "noscript") node.childNodes = [];
    // Likewise, white space that a browser ignores before the head is kept inside it.
    if (node.nodeName === "head")
      node.childNodes = node.childNodes.filter((child) => child.nodeName !== "#text");
    node.childNodes = node.childNodes?.filter(
      (child) =>
        !isCanonical(child) && attribute(child, "rel") !== "was-canonical" && child.nodeName !== "#comment",
    );
    for (const child of node.childNodes ?? []) prune(child);
  };
  prune(document);
  // A frameset discards the body, and a link decides whether a comment after `</body>` was in it.
  return `${document.mode} ${serialize(document)} ${text.includes("<frameset") ? "" : comments.sort()}`;
}

export function expectTaggedOrUntouched(sent, { text, headers }, canonical) {
  if (headers.link) {
    expect(headerCanonicals(headers)).toEqual([canonical]);
    expect(text).toBe(sent);
    expect(sent).not.toMatch(/^(<!doctype html>|<html>|<head>)/i);
    return;
  }
  if (text === sent) {
    // Only output before the page, and a link that a header would contradict, leave it without either.
    expect(sent).not.toMatch(/^(<!doctype html>|<html>|<head>)/i);
    // A stray end tag can end the head, but is no content: the link behind it still leads a fragment.
    const meant = sent.replaceAll(/<\/(br|body|head)\s*>/gi, "");
    const hasLinkInHead = [true, false].some((scripting) => canonicalsIn(meant, scripting).length > 0);
    if (!hasLinkInHead) expect(sent).toMatch(/.<(!doctype|html|head)/is);
    expect(sent).toMatch(/anonical/);
    return;
  }
  expect(canonicalsIn(text, true)).toEqual([canonical]);
  expect(canonicalsIn(text, false)).toEqual([canonical]);
  expect(restOf(text)).toBe(restOf(sent));
}
