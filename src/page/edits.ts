/** Works out what changes in a head, and where the canonical link goes. */
import { byteText } from "../head/bytes.ts";
import { encodeValue } from "../head/encoding.ts";
import { growthOf, type Splice } from "../head/splice.ts";
import { isDirective, type Tag } from "../head/tags.ts";
import { linkMarkup, rewriteTags, type TagEdit } from "./rewriter.ts";

/** A browser looks no further for `<meta charset>`. */
const CHARSET_WINDOW = 1024;

/** What the head is to say. Without it, only directives are removed. */
export interface Wanted {
  canonical: string;
  ogUrl: boolean;
  /** The hreflang links that change. */
  alternates: ReadonlyMap<Tag, string> | undefined;
}

function cut(bytes: Uint8Array, { start, end }: { start: number; end: number }): Splice {
  // After a bare `<`, what follows the cut would become a tag.
  return { start, end, text: bytes[start - 1] === 0x3c ? "<!---->" : "" };
}

function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

/** The edit as a splice, where no attribute has to be sorted out. A rewriter costs more than the whole scan. */
function simpleSplice({ tag, url }: TagEdit): Splice | undefined {
  const { kind, start, end, quotedAt, value } = tag;
  if (kind === "canonical") {
    return tag.attributeCount === 2 && value !== "" ? { start, end, text: linkMarkup(url) } : undefined;
  }
  return quotedAt === undefined
    ? undefined
    : { start: quotedAt, end: quotedAt + value.length, text: encodeValue(url) };
}

/** Removes directives and canonical links, and updates related tags. `link` is replaced, not removed. */
export async function editTags(
  bytes: Uint8Array,
  tags: readonly Tag[],
  wanted: Wanted | undefined,
  link?: Tag,
): Promise<Splice[]> {
  const splices: Splice[] = [];
  const hard: TagEdit[] = [];
  for (const tag of tags) {
    const goes = isDirective(tag) || (wanted && tag.kind === "canonical");
    if (goes && tag.closer) splices.push(cut(bytes, tag.closer));
    if (goes && tag !== link) splices.push(cut(bytes, tag));
    const namesPage = tag === link || (tag.kind === "og-url" && wanted?.ogUrl);
    const url = namesPage ? wanted?.canonical : wanted?.alternates?.get(tag);
    if (url === undefined || (tag !== link && encodeValue(url) === tag.value)) continue;
    const simple = simpleSplice({ tag, url });
    if (simple) splices.push(simple);
    else hard.push({ tag, url });
  }
  return hard.length > 0 ? [...splices, ...(await rewriteTags(bytes, hard))] : splices;
}

function moveTo(bytes: Uint8Array, splice: Splice, at: number): Splice[] {
  return [cut(bytes, splice), insertion(at, splice.text)];
}

/** Moves the tags that grew behind `<meta charset>`, if they would push it out of a browser's sight. */
function keepCharsetInSight(
  bytes: Uint8Array,
  splices: Splice[],
  tags: readonly Tag[],
  insertAt: number,
): Splice[] | undefined {
  const charset = tags.find((tag) => tag.kind === "charset");
  if (!charset || charset.end > CHARSET_WINDOW) return splices;
  const isBefore = (splice: Splice): boolean => splice.end <= charset.start;
  if (charset.end + growthOf(splices.filter(isBefore)) <= CHARSET_WINDOW) return splices;
  if (charset.end > insertAt) return undefined;
  return splices.flatMap((splice) => {
    const tag =
      isBefore(splice) && tags.find(({ start, end }) => start <= splice.start && splice.start < end);
    if (!tag || growthOf([splice]) <= 0) return splice;
    const text =
      byteText(bytes, tag.start, splice.start) + splice.text + byteText(bytes, splice.end, tag.end);
    return moveTo(bytes, { start: tag.start, end: tag.end, text }, insertAt);
  });
}

/** The splices that leave the head one canonical link, or `undefined` if there is no room before the charset. */
export async function editHead(
  bytes: Uint8Array,
  tags: readonly Tag[],
  insertAt: number,
  wanted: Wanted,
): Promise<Splice[] | undefined> {
  const link = tags.find((tag) => tag.kind === "canonical" && !tag.inert);
  const splices = (await editTags(bytes, tags, wanted, link)).flatMap((splice) =>
    splice.start === link?.start && link.end > insertAt ? moveTo(bytes, splice, insertAt) : splice,
  );
  if (!link) splices.push(insertion(insertAt, linkMarkup(wanted.canonical)));
  return keepCharsetInSight(bytes, splices, tags, insertAt);
}
