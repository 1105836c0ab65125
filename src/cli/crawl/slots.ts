/**
 * Guesses from a page as it was sent whether scripts will fill it. It errs towards yes: a page that is
 * wrongly held complete makes different pages pass for one.
 */
import { names } from "../../head/elements.ts";
import { webUrl } from "../../head/web-url.ts";
import { attributeOf, type Element, isElement, textBelow } from "../content/elements.ts";
import { CONTENT, isBeside, isFrame, mainAmong } from "../content/layout.ts";
import type { Page } from "./page.ts";

/** Letters in the main content, links aside. A shell has a heading at most. */
const SHELL_LETTERS = 40;
/** With fewer, any empty slot may be for the page's real content. */
const THIN_LETTERS = 250;

const CONTAINERS = names("body div main section article span p ul ol dl table tbody pre h1 h2");
const MEDIA = names("img video audio iframe embed object input textarea");
const PLACEHOLDER =
  /^(?:.{0,20}(?:loading|please wait|enable javascript).{0,60}|.{0,30}(?:…|\.\.\.)|\{\{.*\}\})$/is;
const SCRIPT_TYPE = /^(?:|module|.*(?:java|ecma)script.*|text\/babel)$/i;
const READS_QUERY =
  /URLSearchParams|searchParams|location\s*\.\s*search|document\.URL|(?:=|\()\s*(?:\w+\.)?location(?:\.href)?\s*[.,;)]/;
const APP_ROOT =
  /^_*(?:app|root|q-app|next|nuxt|gatsby|svelte|mount|application|(?:app|react|vue)[-_]?(?:root|app))$/i;
const FOR_CONTENT =
  /^(?:(?:main|page)[-_]?)?(?:content|main|view|output|list)$|product|detail|result|article|listing|^(?:item|post|profile)s?(?:$|[-_A-Z])/i;

interface Survey {
  /** Outside links. */
  letters: number;
  links: number;
  media: number;
  /** The outermost elements that hold nothing, or only a placeholder. */
  slots: Slot[];
}

interface Slot {
  /** What a script may find it by. */
  names: string[];
  /** It says that something is coming, or a page makes no sense without it. */
  isAwaited: boolean;
}

function slotOf(element: Element, hasPlaceholder: boolean): Slot | undefined {
  const { tagName, attrs } = element;
  const isCustom = tagName.includes("-");
  if (!isCustom && !CONTAINERS.has(tagName)) return undefined;
  const labels = attrs.flatMap(({ name, value }) =>
    name === "id" || name === "class" ? value.split(/\s+/) : name.startsWith("data-") ? name.slice(5) : [],
  );
  const isVital = tagName === "main" || tagName === "h1" || tagName === "body" || tagName === "article";
  if (labels.length === 0 && !isCustom && !isVital && !hasPlaceholder) return undefined;
  return {
    names: (isCustom ? [tagName, ...labels] : labels).filter(Boolean),
    isAwaited: isVital || hasPlaceholder,
  };
}

/** Adds the element to `survey`, and says whether it shows anything. */
function walk(element: Element, inContent: boolean, inLink: boolean, survey: Survey): boolean {
  const { tagName } = element;
  if (isFrame(element, inContent) || isBeside(element)) return false;
  if (MEDIA.has(tagName)) return ++survey.media > 0;
  if (tagName === "a") survey.links++;
  let [shows, hasPlaceholder] = [tagName === "a", false];
  for (const child of element.childNodes) {
    if (isElement(child)) {
      if (walk(child, inContent || CONTENT.has(tagName), inLink || tagName === "a", survey)) shows = true;
      continue;
    }
    const text = "value" in child ? child.value.trim() : "";
    if (text === "" || inLink || tagName === "a") continue;
    if (text.length < 100 && element.childNodes.length === 1 && isPlaceholder(text, element)) {
      hasPlaceholder = true;
    } else {
      shows = true;
      survey.letters += text.length;
    }
  }
  const slot = shows || inLink ? undefined : slotOf(element, hasPlaceholder);
  if (slot) survey.slots.push(slot);
  return shows;
}

/** Prose may trail off or speak of loading too, but has no id for a script to find it by. */
function isPlaceholder(text: string, element: Element): boolean {
  return /^loading\W*$/i.test(text) || (attributeOf(element, "id") !== undefined && PLACEHOLDER.test(text));
}

/** The name of a file without its folder, hash and extension. */
function stemOf(path: string): string {
  return /([^/.]*)[^/]*\/?$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

export function fillingOf(
  body: Element,
  elements: readonly Element[],
  address: string,
): Pick<Page, "shell" | "fillsFromQuery"> {
  const scripts = elements.filter(
    (element) => element.tagName === "script" && SCRIPT_TYPE.test(attributeOf(element, "type")?.trim() ?? ""),
  );
  if (scripts.length === 0) return { shell: false, fillsFromQuery: false };
  const main = mainAmong(elements);
  const survey: Survey = { letters: 0, links: 0, media: 0, slots: [] };
  walk(main ?? body, main !== undefined, false, survey);
  const { letters, links, media, slots } = survey;

  const hasRoot = slots.some((slot) => slot.names.some((name) => APP_ROOT.test(name)));
  const isBare =
    letters < SHELL_LETTERS && media === 0 && (links < 3 || slots.some((slot) => slot.isAwaited));
  const shell = (isBare && slots.length > 0) || (hasRoot && letters < THIN_LETTERS);

  const files = scripts.flatMap((script) => webUrl(attributeOf(script, "src") ?? "", address) ?? []);
  const stems = files.map(({ pathname }) => stemOf(pathname));
  const readers = scripts.map(textBelow).filter((text) => READS_QUERY.test(text));
  const isMeant = (name: string): boolean =>
    readers.some((text) =>
      new RegExp(
        `["'\`#.-]${name.replace(/\W/g, ".")}["'\`\\s\\]=]|\\b${name.replace(/\W/g, ".")}\\.(?:inner|text|append)`,
      ).test(text),
    ) || stems.includes(name.toLowerCase());
  const mayRead = readers.length > 0 || files.length > 0;
  const isPagesOwn = stems.includes(stemOf(new URL(address).pathname) || "/");
  const isForContent = ({ names, isAwaited }: Slot): boolean =>
    isAwaited || names.some((name) => APP_ROOT.test(name) || FOR_CONTENT.test(name) || isMeant(name));
  const hasSlot =
    slots.some(isForContent) || (slots.length > 0 && (isPagesOwn || (letters < THIN_LETTERS && links < 3)));
  return { shell, fillsFromQuery: shell || (mayRead && hasSlot) };
}
