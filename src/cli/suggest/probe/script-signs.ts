/** Signs that scripts, which were not run, make a parameter select what a page shows. It fetches nothing. */
import { decodeQueryText, type Pair } from "../../../resolve/query.ts";
import { type Element, elementsIn, textBelow } from "../../page/elements.ts";
import { MAX_OWN_SCRIPT, SHORT } from "../../page/filling.ts";
import { mainAmong } from "../../page/layout.ts";
import { surveyOf } from "../../page/slots.ts";

export interface ParsedPage {
  body: Element;
  elements: Element[];
}

const READS_QUERY = /searchParams|location\s*\.\s*search/i;
const WRITES =
  /innerHTML|innerText|textContent|insertAdjacent|document\.write|\.src\s*=|\b(?:append(?:Child)?|replaceChildren|html|text|fetch)\(/;
/** A long run with a digit. Its dashes would split it into other words on every request. */
const TOKEN = /(?<![\w-])(?=[\w-]*\d)[\w-]{20,}/g;
const GETTER = /\.get\(\s*["'`]([^"'`]+)/g;
const CALL = /\(\s*["'`]([^"'`]+)["'`]/g;

function argumentsIn(text: string, call: RegExp): string[] {
  return [...text.matchAll(call)].map(([, name = ""]) => name);
}

/** Whether the scripts read this parameter, or the whole query, and write to the page. */
export function writesFrom(scripts: readonly string[], name: string): boolean {
  const own = scripts.filter(({ length }) => length < MAX_OWN_SCRIPT);
  const doesBoth = (text: string): boolean => {
    const asked = argumentsIn(text, GETTER);
    return WRITES.test(text) && (asked.includes(name) || (asked.length === 0 && own.includes(text)));
  };
  const readers = scripts.filter((text) => READS_QUERY.test(text));
  const hasHelper = readers.some((text) => own.includes(text));
  return (
    readers.some(doesBoth) ||
    (hasHelper && own.some((text) => WRITES.test(text) && argumentsIn(text, CALL).includes(name)))
  );
}

/** Whether the page has scripts, little to say, and an empty place for them to fill. */
export function awaitsData({ body, elements }: ParsedPage): boolean {
  const { letters, slots } = surveyOf(mainAmong(elements) ?? body);
  return letters < SHORT && slots.length > 0 && elements.some(({ tagName }) => tagName === "script");
}

/**
 * What the server hands to scripts, inline or in attributes, as pairs of words. The page's own address is left
 * out. So are words with digits, which may be tokens or times, unless they are the parameter's value.
 */
export function dataIn({ body, elements }: ParsedPage, url: string, { value }: Pair): Set<string> {
  const inline = elements.filter(({ tagName }) => tagName === "script").map(textBelow);
  const attributes = elementsIn(mainAmong(elements) ?? body).flatMap(({ tagName, attrs }) =>
    attrs.flatMap(({ name, value: text }) => ((tagName + name).includes("-") ? `${name} ${text}` : [])),
  );
  const end = new URL(url).pathname.split("/").at(-1);
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const inValue = wordsOf(decodeQueryText(value));
  const words = [...inline, ...attributes]
    .map((text) => text.replace(TOKEN, (token) => (token === value ? token : "0")))
    .flatMap((text) => text.split(/[\s"'`]+/))
    .map((piece) => piece.replace(/%2F/gi, "/").replace(/%3F/gi, "?"))
    .flatMap((piece) => (piece.includes(`/${end}?`) || piece.startsWith("?") ? [] : wordsOf(piece)));
  const steady = words.filter((word) => !/\d/.test(word) || inValue.includes(word));
  return new Set(steady.map((word, at) => `${steady[at - 1]} ${word}`));
}
