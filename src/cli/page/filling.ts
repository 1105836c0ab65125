/**
 * Guesses from a page as it was sent whether scripts will fill it. The less text a page has, the less
 * evidence is needed. In doubt it says yes, as two unfilled pages would otherwise look like duplicates.
 */
import { webUrl } from "../../head/web-url.ts";
import { attributeOf, type Element, textBelow } from "./elements.ts";
import { mainAmong } from "./layout.ts";
import type { Page } from "./page.ts";
import { type Slot, type Survey, surveyOf } from "./slots.ts";

/** Lengths of the main text, in characters: a heading, a few sentences, and a few paragraphs. */
const HEADING_LETTERS = 40;
const SENTENCES_LETTERS = 250;
export const SHORT = 2500;
/** This many links make a page a list of its own. */
const LIST_LINKS = 3;
/** A longer inline script is a library, which names all sorts of things. */
export const MAX_OWN_SCRIPT = 20_000;

const EXECUTED_TYPE = /^(?:|module|.*(?:java|ecma)script.*|text\/babel)$/i;
const READS_QUERY =
  /searchParams|location\s*\.\s*search|document\.URL|[=(]\s*(?:\w+\.)?location(?:\.href)?\s*(?:[,;)]|\.(?:split|match|indexOf)\b)/i;
const APP_ROOT =
  /^_*(?:app|root|q-app|next|nuxt|gatsby|svelte|mount|application|(?:app|react|vue)[-_]?(?:root|app))$/i;
const IS_CONTENT =
  /^(?:(?:main|page|search)[-_]?)?(?:content|main|view|output|list|listing|product|detail|result|article|item|post|profile)s?(?:[-_]?(?:details?|list|info|container))?$/i;
const HINTS_AT_CONTENT = /product|detail|result|article|listing/i;

/** The name of a file without its folder, hash and extension. */
function stemOf({ pathname }: URL): string {
  return pathname.split("/").findLast(Boolean)?.replace(/\..*/, "").toLowerCase() ?? "/";
}

function isAppRoot({ labels }: Slot): boolean {
  return labels.some((label) => APP_ROOT.test(label));
}

function isShell({ letters, links, media, slots }: Survey): boolean {
  if (letters < SENTENCES_LETTERS && slots.some(isAppRoot)) return true;
  return (
    letters < HEADING_LETTERS &&
    slots.some(({ isAwaited, id }) => isAwaited || (id && media === 0 && links < LIST_LINKS))
  );
}

/** An app's root that shows only a picture, such as a logo or a spinner, on a page without links. */
function isSplash({ letters, media }: Survey, elements: readonly Element[]): boolean {
  return (
    letters === 0 &&
    media === 1 &&
    elements.some((element) => APP_ROOT.test(attributeOf(element, "id") ?? "")) &&
    !elements.some(({ tagName }) => tagName === "a")
  );
}

function fillsFromQuery(
  { letters, links, slots }: Survey,
  scripts: readonly Element[],
  address: string,
): boolean {
  // Script files are not fetched, so any of them may read the query.
  const files = scripts
    .flatMap((script) => webUrl(attributeOf(script, "src") ?? "", address) ?? [])
    .map(stemOf);
  const readers = scripts
    .map(textBelow)
    .filter((text) => text.length < MAX_OWN_SCRIPT && READS_QUERY.test(text));
  if (files.length === 0 && readers.length === 0) return false;
  if (letters < SENTENCES_LETTERS && links < LIST_LINKS) return true;

  const quoted = new Set(
    readers.flatMap((text) => text.match(/(?<=["'`][#.]?|data-)[\w-]+(?=["'`\s\]=])/g) ?? []),
  );
  const isNamed = ({ labels, id }: Slot): boolean =>
    labels.some((label) => quoted.has(label)) ||
    (id !== undefined && (IS_CONTENT.test(id) || APP_ROOT.test(id) || files.includes(id.toLowerCase())));
  if (slots.some(isNamed)) return true;
  if (letters >= SHORT) return false;

  const hasOwnScript = readers.length > 0 || files.includes(stemOf(new URL(address)));
  return slots.some(
    (slot) =>
      slot.isAwaited ||
      isAppRoot(slot) ||
      (hasOwnScript && slot.id) ||
      slot.labels.some((label) => IS_CONTENT.test(label) || HINTS_AT_CONTENT.test(label)),
  );
}

export function fillingOf(
  body: Element,
  elements: readonly Element[],
  address: string,
): Pick<Page, "shell" | "fillsFromQuery"> {
  const scripts = elements.filter(
    (element) =>
      element.tagName === "script" && EXECUTED_TYPE.test(attributeOf(element, "type")?.trim() ?? ""),
  );
  const survey = scripts.length > 0 ? surveyOf(mainAmong(elements) ?? body) : undefined;
  if (survey && isSplash(survey, elements)) return { shell: true, fillsFromQuery: true };
  if (!survey?.slots.length) return { shell: false, fillsFromQuery: false };
  const shell = isShell(survey);
  return { shell, fillsFromQuery: shell || fillsFromQuery(survey, scripts, address) };
}
