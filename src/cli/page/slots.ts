/** The empty places in a page's main content, and how much stands around them. */
import { names } from "../../head/elements.ts";
import { attributeOf, type Element, isElement } from "./elements.ts";
import { CONTENT, isAside, isBoilerplate } from "./layout.ts";

export interface Slot {
  /** What a script may find it by: its id, classes, data attributes, or the name of a custom element. */
  labels: string[];
  id: string | undefined;
  /** It shows a placeholder such as "Loading", or it is an element that no page leaves empty, such as `main`. */
  isAwaited: boolean;
}

export interface Survey {
  /** The length of its text, links and placeholders aside. */
  letters: number;
  links: number;
  media: number;
  /** The elements that show nothing, or only a placeholder. */
  slots: Slot[];
}

const CONTAINERS = names("body div main section article span p ul ol dl table tbody pre h1 h2");
const VITAL = names("body main article h1");
const MEDIA = names("img video audio iframe embed object input textarea");
/** One sentence. Longer text is content, and is spared the patterns below. */
const MAX_PLACEHOLDER_LENGTH = 100;
const PLAIN_PLACEHOLDER = /^(?:loading(?: \w+)?\W*|(?:loading(?: \w+)?\W+)?please wait\W*|\{\{.*\}\})$/i;
const PLACEHOLDER = /^(?:.{0,20}(?:loading|please wait|enable javascript).{0,60}|.{0,30}(?:…|\.\.\.))$/is;

/** Normal text may also end in "…" or mention loading, but it has no id for a script to find it by. */
function isPlaceholder(text: string, element: Element): boolean {
  if (text.length > MAX_PLACEHOLDER_LENGTH) return false;
  if (PLAIN_PLACEHOLDER.test(text)) return true;
  return (
    element.childNodes.length === 1 && attributeOf(element, "id") !== undefined && PLACEHOLDER.test(text)
  );
}

function slotOf(element: Element, hasPlaceholder: boolean): Slot | undefined {
  const { tagName, attrs } = element;
  const isCustom = tagName.includes("-");
  if (!isCustom && !CONTAINERS.has(tagName)) return undefined;
  const labels = attrs.flatMap(({ name, value }) => {
    if (name === "id" || name === "class") return value.match(/\S+/g) ?? [];
    return name.startsWith("data-") ? name.slice("data-".length) : [];
  });
  if (isCustom) labels.push(tagName);
  const isAwaited = hasPlaceholder || VITAL.has(tagName);
  return labels.length > 0 || isAwaited ? { labels, id: attributeOf(element, "id"), isAwaited } : undefined;
}

/** Adds the element to `survey`, and says whether it shows anything. */
function walk(element: Element, inContent: boolean, survey: Survey): boolean {
  const { tagName } = element;
  if (isBoilerplate(element, inContent) || isAside(element)) return false;
  const isLink = tagName === "a" && attributeOf(element, "href") !== undefined;
  if (isLink || MEDIA.has(tagName)) {
    survey[isLink ? "links" : "media"]++;
    return true;
  }
  let [shows, hasPlaceholder] = [false, false];
  for (const child of element.childNodes) {
    if (isElement(child) && walk(child, inContent || CONTENT.has(tagName), survey)) shows = true;
    const text = "value" in child ? child.value.trim() : "";
    if (text === "") continue;
    if (isPlaceholder(text, element)) {
      hasPlaceholder = true;
    } else {
      shows = true;
      survey.letters += text.length;
    }
  }
  const slot = shows ? undefined : slotOf(element, hasPlaceholder);
  if (slot) survey.slots.push(slot);
  return shows;
}

/** `root` is the page's `<main>`, or else its body. */
export function surveyOf(root: Element): Survey {
  const survey: Survey = { letters: 0, links: 0, media: 0, slots: [] };
  walk(root, root.tagName !== "body", survey);
  return survey;
}
