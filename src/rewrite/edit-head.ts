/** A head and what it is to say in; the splices that make it so out. */
import { byteText } from "../head/bytes.ts";
import { encodeValue } from "../head/encoding.ts";
import type { Head } from "../head/head.ts";
import { growthOf, type Splice } from "../head/splice.ts";
import { isDirective, type Tag } from "../head/tags.ts";
import { asCanonical, rewriteTags, type TagEdit, withUrl } from "./rewriter.ts";

/** A browser looks no further for `<meta charset>`. */
const CHARSET_WINDOW = 1024;

/** What the head is to say. */
export interface Wanted {
  canonical: string;
  ogUrl: boolean;
  /** The hreflang links that change. */
  alternates: ReadonlyMap<Tag, string>;
  /** Markup to go right behind the link. */
  behindLink: string;
}

type Stretch = Pick<Splice, "start" | "end">;
/** A tag for the rewriter, and the stretch that its result takes the place of. */
type Change = Stretch & TagEdit;

function cut({ bytes }: Head, { start, end }: Stretch): Splice {
  // After a bare `<`, what follows the cut would become a tag.
  return { start, end, text: bytes[start - 1] === 0x3c ? "<!---->" : "" };
}

function markupOf({ bytes }: Head, { start, end }: Stretch): string {
  return byteText(bytes, start, end);
}

/** Cuts these tags, and in XHTML their end tags. Of `replaced`, only the end tag goes. */
function cutTags(head: Head, goes: (tag: Tag) => boolean, replaced?: Tag): Splice[] {
  return head.tags
    .filter(goes)
    .flatMap((tag) => [tag === replaced ? [] : tag, tag.closer ?? []].flat())
    .map((stretch) => cut(head, stretch));
}

function isUnwanted(tag: Tag): boolean {
  return isDirective(tag) || tag.kind === "canonical";
}

/** `og:url` and the hreflang links that do not say what they should. */
function relatedChanges(head: Head, wanted: Wanted): Change[] {
  return head.tags.flatMap((tag) => {
    const isOgUrl = tag.kind === "og-url";
    const url = isOgUrl && wanted.ogUrl ? wanted.canonical : wanted.alternates.get(tag);
    if (url === undefined || encodeValue(url) === tag.value) return [];
    return {
      start: tag.start,
      end: tag.end,
      ...withUrl(markupOf(head, tag), isOgUrl ? "content" : "href", url),
    };
  });
}

async function written(changes: readonly Change[]): Promise<Splice[]> {
  const texts = await rewriteTags(changes);
  return changes.map(({ start, end }, index) => ({ start, end, text: texts[index] ?? "" }));
}

/** Moves the tags that grew behind `<meta charset>`, if they would push it out of a browser's sight. */
function keepCharsetInSight(head: Head, splices: Splice[], insertAt: number): Splice[] | "charset-position" {
  const charset = head.tags.find((tag) => tag.kind === "charset");
  if (!charset || charset.end > CHARSET_WINDOW) return splices;
  const before = splices.filter((splice) => splice.end <= charset.start);
  if (charset.end + growthOf(before) <= CHARSET_WINDOW) return splices;
  if (charset.end > insertAt) return "charset-position";
  return splices.flatMap((splice) =>
    before.includes(splice) && growthOf([splice]) > 0
      ? [cut(head, splice), { start: insertAt, end: insertAt, text: splice.text }]
      : splice,
  );
}

/** The splices that leave the head one canonical link, if there is room for it before the charset. */
export async function editHead(head: Head, wanted: Wanted): Promise<Splice[] | "charset-position"> {
  const insertAt = head.insertAt ?? 0;
  const old = head.tags.find((tag) => tag.kind === "canonical" && !tag.inert);
  // The old link keeps its place, unless a browser has left the head by then.
  const replaced = old && old.end <= insertAt ? old : undefined;
  const link: Change = {
    start: replaced?.start ?? insertAt,
    end: replaced?.end ?? insertAt,
    ...asCanonical(old ? markupOf(head, old) : "<link>", wanted.canonical, wanted.behindLink),
  };
  const changed = await written([link, ...relatedChanges(head, wanted)]);
  return keepCharsetInSight(head, [...cutTags(head, isUnwanted, replaced), ...changed], insertAt);
}

/** For the tags that come after the head has gone out with its link. */
export async function editGap(gap: Head, wanted: Wanted): Promise<Splice[]> {
  return [...cutTags(gap, isUnwanted), ...(await written(relatedChanges(gap, wanted)))];
}

/** For a head that gets no canonical from us. */
export async function cutDirectives(head: Head): Promise<Splice[]> {
  return cutTags(head, isDirective);
}
