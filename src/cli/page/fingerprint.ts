/** A page's main content, as hashes of its words in their blocks. */
import { names } from "../../head/elements.ts";
import { groupBy } from "../../resolve/maps.ts";
import { attributeOf, type Element, isElement, textBelow } from "./elements.ts";
import { hashText, hashWord, mix, VOLATILE } from "./hash.ts";
import { CONTENT, isAside, isBoilerplate, mainAmong } from "./layout.ts";
import { wordsOf } from "./words.ts";

export interface Fingerprint {
  words: Uint32Array;
  /** For each block: its place in the page's layout, and where its words end. */
  blocks: Uint32Array;
  title: number;
  /** The text of every `h1`; 0 if there is none. */
  heading: number;
  /** Its pictures, videos and frames; 0 if there are none. */
  media: number;
  /** The page marks its main content, with `<main>` or its role, so the words hold few menus. */
  marked: boolean;
}

export interface Block {
  /** A hash of the nearest class or id above it, and of the elements from there down. */
  place: number;
  words: Uint32Array;
}

/** Past this, a page's words are mixed into its last hash, where any difference still shows. */
const MAX_WORDS = 6000;
/** A `data:` URL holds the whole picture, and its start is enough to tell it from another. */
const MAX_SOURCE_LENGTH = 500;

const INLINE = names(
  "a abbr b bdi cite code em font i kbd label mark q s small span strong sub sup time u wbr",
);
const MEDIA = names("img video audio source iframe embed");

function hashOfText(element: Element | undefined): number {
  return element ? wordsOf(textBelow(element)).reduce(mix, 0) : 0;
}

/** Only the first class counts, as the others often name the page or a state. */
function placeOf(element: Element, outer: number): number {
  const { tagName } = element;
  const label = tagName === "body" ? "" : attributeOf(element, "class") || attributeOf(element, "id");
  const first = /\S+/.exec(label ?? "")?.[0].replace(/\d+/g, "");
  return first ? hashText(`${tagName} ${first}`) : mix(outer, hashText(tagName));
}

/** Links carry on a visit's parameters and session, so only their paths count. */
function linkWord(element: Element): number {
  return hashWord((attributeOf(element, "href") ?? "").replace(/[?#;].*/s, ""));
}

/** A picture is content too, unless it is a tracking pixel. The query of an image file is only a size or a cache key. */
function mediaWord(element: Element): number | undefined {
  const source = attributeOf(element, "data-src") ?? attributeOf(element, "src");
  if (!source || attributeOf(element, "width") === "1") return undefined;
  const address = source
    .slice(0, MAX_SOURCE_LENGTH)
    .replace(/(\.(?:jpe?g|png|gif|webp|avif|svg))\?.*/i, "$1");
  return hashWord(address.replace(/^(?:https?:)?\/\/[^/]*/, ""));
}

class Collector {
  readonly words: number[] = [];
  readonly blocks: number[] = [];
  heading = 0;
  media = 0;
  readonly #whole: boolean;
  #text = "";

  constructor(whole: boolean) {
    this.#whole = whole;
  }

  walk(element: Element, outer: number, inContent: boolean): void {
    const { tagName } = element;
    if (isBoilerplate(element, inContent) || (!this.#whole && isAside(element))) return;
    if (tagName === "h1") this.heading = mix(this.heading, hashOfText(element));
    const inline = INLINE.has(tagName);
    const place = inline ? outer : placeOf(element, outer);
    if (!inline) this.#endBlock(outer);
    const media = MEDIA.has(tagName) ? mediaWord(element) : undefined;
    if (media !== undefined) {
      this.#addBlock(place, [media]);
      this.media = mix(this.media, media);
    }
    if (this.#whole && tagName === "a") this.#addBlock(place, [linkWord(element)]);
    for (const child of element.childNodes) {
      if (isElement(child)) this.walk(child, place, inContent || CONTENT.has(tagName));
      else if ("value" in child) this.#text += child.value;
    }
    // Links in a row are separate words even with no space between them.
    if (tagName === "a" || tagName === "span") this.#text += " ";
    if (!inline) this.#endBlock(place);
  }

  #endBlock(place: number): void {
    if (/\S/.test(this.#text)) this.#addBlock(place, wordsOf(this.#text));
    this.#text = "";
  }

  #addBlock(place: number, words: readonly number[]): void {
    const before = this.words.length;
    for (const word of words) {
      if (this.words.length < MAX_WORDS) this.words.push(word);
      else this.words[MAX_WORDS - 1] = mix(this.words[MAX_WORDS - 1] ?? 0, word);
    }
    if (this.words.length > before) this.blocks.push(place, this.words.length);
  }
}

function collect(root: Element, whole: boolean): Omit<Fingerprint, "title" | "marked"> {
  const collector = new Collector(whole);
  collector.walk(root, 0, root.tagName !== "body");
  const { words, blocks, heading, media } = collector;
  return { words: new Uint32Array(words), blocks: new Uint32Array(blocks), heading, media };
}

/** All but the marked menus: sidebars, hidden text and the targets of links too. */
export function wholeFingerprintOf(body: Element): Fingerprint {
  return { ...collect(body, true), title: 0, marked: false };
}

export function fingerprintOf(
  title: Element | undefined,
  body: Element,
  inBody: readonly Element[],
): Fingerprint {
  const main = mainAmong(inBody);
  const inMain = main && collect(main, false);
  return {
    ...(inMain?.words.length ? inMain : collect(body, false)),
    title: hashOfText(title),
    marked: Boolean(inMain?.words.length),
  };
}

export function blocksOf({ words, blocks }: Fingerprint): Block[] {
  return Array.from({ length: blocks.length / 2 }, (_, index) => ({
    place: blocks[index * 2] ?? 0,
    words: words.subarray(blocks[index * 2 - 1] ?? 0, blocks[index * 2 + 1]),
  }));
}

export function wordsIn(blocks: readonly Block[]): number {
  return blocks.reduce((sum, { words }) => sum + words.length, 0);
}

export function byPlace(blocks: readonly Block[]): Map<number, Block[]> {
  return groupBy(blocks, ({ place }) => place);
}

/** The blocks that `others` lacks, wherever they stand: a shuffled list has lost none. */
export function blocksNotIn(blocks: readonly Block[], others: readonly Block[]): Block[] {
  const known = new Set(others.map(({ words }) => words.join()));
  return blocks.filter(({ words }) => !known.has(words.join()));
}

/** The shingles: for each word, a hash of it and the two before it in its block. */
export function shinglesOf(
  blocks: readonly Block[],
  read: (word: number) => number = (word) => word,
): number[] {
  const shingles: number[] = [];
  for (const { words } of blocks) {
    let [first, second] = [1, 1];
    for (const raw of words) {
      if (raw === VOLATILE) continue;
      const word = read(raw);
      // Signed, because a Set holds a 32-bit integer without allocating only if it is signed.
      shingles.push(mix(mix(first, second), word) | 0);
      first = second;
      second = word;
    }
  }
  return shingles;
}
