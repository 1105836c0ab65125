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
  alternates: ReadonlyMap<Tag, string>;
}

function cut(bytes: Uint8Array, { start, end }: { start: number; end: number }): Splice {
  // After a bare `<`, what follows the cut would become a tag.
  return { start, end, text: bytes[start - 1] === 0x3c ? "<!---->" : "" };
}

function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

/** Removes directives and canonical links, and updates related tags. `link` is replaced, not removed. */
export async function editTags(
  bytes: Uint8Array,
  tags: readonly Tag[],
  wanted: Wanted | undefined,
  link?: Tag,
): Promise<Splice[]> {
  const splices: Splice[] = [];
  const edits: TagEdit[] = [];
  for (const tag of tags) {
    if (isDirective(tag) || (wanted && tag.kind === "canonical")) {
      if (tag.closer) splices.push(cut(bytes, tag.closer));
      if (tag !== link || !wanted) {
        splices.push(cut(bytes, tag));
        continue;
      }
      const markup = byteText(bytes, tag.start, tag.end);
      if (markup === linkMarkup(wanted.canonical))
        splices.push({ start: tag.start, end: tag.end, text: markup });
      else edits.push({ tag, url: wanted.canonical });
      continue;
    }
    const url = tag.kind === "og-url" && wanted?.ogUrl ? wanted.canonical : wanted?.alternates.get(tag);
    if (url !== undefined && encodeValue(url) !== tag.value) edits.push({ tag, url });
  }
  const rewritten = await rewriteTags(bytes, edits);
  return [
    ...splices,
    ...edits.map(({ tag }, index) => ({ start: tag.start, end: tag.end, text: rewritten[index] ?? "" })),
  ];
}

function moveTo(bytes: Uint8Array, splice: Splice, at: number): Splice[] {
  return [...(splice.end > splice.start ? [cut(bytes, splice)] : []), insertion(at, splice.text)];
}

/** Moves what grew behind `<meta charset>`, if it would push that out of a browser's sight. */
function keepCharsetInSight(
  bytes: Uint8Array,
  splices: Splice[],
  charset: Tag | undefined,
  insertAt: number,
): Splice[] | undefined {
  if (!charset || charset.end > CHARSET_WINDOW) return splices;
  const isBefore = (splice: Splice): boolean => splice.end <= charset.start;
  if (charset.end + growthOf(splices.filter(isBefore)) <= CHARSET_WINDOW) return splices;
  if (charset.end > insertAt) return undefined;
  return splices.flatMap((splice) =>
    isBefore(splice) && growthOf([splice]) > 0 ? moveTo(bytes, splice, insertAt) : splice,
  );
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
  const charset = tags.find((tag) => tag.kind === "charset");
  return keepCharsetInSight(bytes, splices, charset, insertAt);
}
